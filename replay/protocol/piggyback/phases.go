package piggyback

import (
	"context"
	"errors"
	"time"

	"beaconry/internal/text"
)

// readPhases returns each vehicle's phase by its id, and nil if path is empty.
func readPhases(path string) (phases map[string]time.Duration, err error) {
	if path == "" {
		return nil, nil
	}
	f, err := text.Open(context.Background(), path, text.Options{})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	t, err := f.Table(text.Layout{Known: func(key string) bool { return key == "id" || key == "phase_s" }})
	if err != nil {
		return nil, err
	}
	id, phase := t.Index("id"), t.Index("phase_s")
	if id < 0 || phase < 0 {
		return nil, f.Errorf(max(1, t.Header), "a file of phases needs a header with the columns id and phase_s")
	}
	phases = map[string]time.Duration{}
	for t.Next() {
		name := string(t.Cell(id))
		value, form, err := t.Time(phase, time.Second)
		if err != nil {
			return nil, err
		}
		if form != text.Plain || value < 0 {
			return nil, t.Errorf("%q is no phase; give seconds from 0 upward", t.Cell(phase))
		}
		if old, ok := phases[name]; ok && old != value {
			return nil, t.Errorf("vehicle %q has a second phase; keep one", name)
		}
		phases[name] = value
	}
	return phases, t.Err()
}
