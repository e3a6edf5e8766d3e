// Package markov fits Markov chains of beacon reception to a log, says how far
// they can be trusted, and replays them, or the log itself, as a channel.
package markov

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"beaconry/internal/atomicfile"
	"beaconry/internal/build"
	"beaconry/replay/channel/markov/internal/chain"
	"beaconry/table"
)

const (
	modelKind    = "model"
	modelVersion = 1
)

// The values of By.
const (
	byNone     = "none"
	byHop      = "hop"
	byDistance = "distance"
)

// A Model is a chain for each class of link. It is the content of a model file.
type Model struct {
	table.Meta
	Period  float64 `json:"period_s,omitempty"` // 0 if the model holds at any period
	Order   int     `json:"order"`
	By      string  `json:"by"`              // none, hop or distance
	Label   string  `json:"label,omitempty"` // the column whose values divide the classes further
	Classes []Class `json:"classes"`         // for each label, nearest first
}

// A Class is the chain of one kind of link.
type Class struct {
	Name  string  `json:"name"`
	Label string  `json:"label,omitempty"`
	Hop   int     `json:"hop,omitempty"`
	UpTo  float64 `json:"to_m,omitempty"` // the upper edge, which belongs to the class

	Slots    int `json:"slots,omitempty"` // beacons in the log
	Received int `json:"received,omitempty"`

	// P is the probability of a reception by history: a binary number of Order
	// bits in which 1 is a reception and the newest bit is the lowest.
	P []float64 `json:"p"`
	// Tail, if there is one, replaces P[0]: Tail[j] holds after Order+j losses in
	// a row, and the last entry holds from then on.
	Tail []float64 `json:"tail,omitempty"`
}

func (c Class) chain() chain.Chain { return chain.Chain{P: c.P, Tail: c.Tail} }

func (m *Model) period() time.Duration { return time.Duration(m.Period*1e9 + 0.5) }

// Labels lists the values that ChannelOptions.Label may take.
func (m *Model) Labels() []string { return labelsOf(m.Classes) }

func labelsOf(classes []Class) (labels []string) {
	for _, c := range classes {
		if c.Label != "" && !slices.Contains(labels, c.Label) {
			labels = append(labels, c.Label)
		}
	}
	return labels
}

func (m *Model) check() error {
	switch {
	case !slices.Contains([]string{byNone, byHop, byDistance}, m.By):
		return fmt.Errorf("by is %q; it must be none, hop or distance", m.By)
	case !(m.Period >= 0 && m.Period < 1e6):
		return fmt.Errorf("a period of %v s is impossible", m.Period)
	case len(m.Classes) == 0:
		return errors.New("it has no class")
	}
	nearer := map[string]float64{}
	for _, c := range m.Classes {
		edge := map[string]float64{byNone: 1, byHop: float64(c.Hop), byDistance: c.UpTo}[m.By]
		err := c.chain().Check()
		switch {
		case err != nil:
		case c.chain().Order() != m.Order:
			err = fmt.Errorf("%d probabilities do not make a chain of order %d", len(c.P), m.Order)
		case (c.Label == "") != (m.Label == ""):
			err = errors.New("either the model and all its classes have a label, or none has")
		case edge <= nearer[c.Label]:
			err = errors.New("it repeats a class or is out of order; each needs a hop or a distance above 0 and above that of the one before")
		}
		if err != nil {
			return fmt.Errorf("class %s: %w", c.Name, err)
		}
		nearer[c.Label] = edge
	}
	return nil
}

// numberList matches an indented JSON array of numbers. A line end cannot stand inside a JSON string.
var numberList = regexp.MustCompile(`\[\n[-+\de.,\s]+\]`)

// Save writes the model as JSON. The file appears whole or not at all.
func (m *Model) Save(path string) error {
	stored := *m
	stored.Kind, stored.Version, stored.Program = modelKind, modelVersion, "beaconry "+build.Version
	text, err := json.MarshalIndent(stored, "", "  ")
	if err != nil {
		return err
	}
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte { return []byte(strings.Join(strings.Fields(string(list)), "")) })
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(append(text, '\n'))
		return err
	})
}

// Load reads a model that this or an earlier release saved.
func Load(path string) (*Model, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return decode(path, text)
}

func decode(name string, text []byte) (*Model, error) {
	text = []byte(strings.TrimPrefix(string(text), "\ufeff"))
	var head table.Meta
	m := new(Model)
	err := json.Unmarshal(text, &head)
	if head.Kind == modelKind && head.Version > modelVersion {
		return nil, fmt.Errorf("%s: %s wrote this model in format version %d, and this release reads up to version %d; upgrade Beaconry",
			name, head.Program, head.Version, modelVersion)
	}
	if err == nil {
		err = json.Unmarshal(text, m)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: not a model file (%w); 'beaconry fit' makes one from a log", placeOf(name, text, err), err)
	}
	if m.Kind != modelKind || m.Version < 1 {
		return nil, fmt.Errorf(`%s: not a model file, which has "kind": "model" and a format_version; 'beaconry fit' makes one from a log`, name)
	}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

// placeOf adds the line of a JSON error to a file's name.
func placeOf(name string, text []byte, err error) string {
	var offset int64
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = e.Offset
	} else if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = e.Offset
	}
	return fmt.Sprintf("%s:%d", name, 1+strings.Count(string(text[:min(int(offset), len(text))]), "\n"))
}
