package mobility

import (
	"beaconry/replay"
	"beaconry/table"
)

// Recorded is an ingested trace.
type Recorded struct{ Path string }

// Open starts to read the file.
func (r Recorded) Open(replay.Seed) (replay.Mobility, error) { return orient(r.legs) }

func (r Recorded) legs() (*legs, error) {
	file, err := table.OpenTrace(r.Path)
	if err != nil {
		return nil, err
	}
	return newLegs(file, file.Detail, r.Path), nil
}
