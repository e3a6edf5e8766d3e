package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconry/internal/fault"
	"beaconry/internal/memory"
	"beaconry/internal/param"
	"beaconry/pipeline/internal/node"
	"beaconry/replay"
)

// An Experiment is a set of runs that are measured alike.
type Experiment struct {
	Name  string
	Place node.Place
	Design
	Metrics  []*Part // that measure names, beside the default ones
	Runs     []*Run
	Swept    []string // the columns in which its runs differ
	Baseline string   // as in "strategy=random"; empty without one
}

func (e *Experiment) needsAllSenders() bool {
	return e.Measure.EmergencyStop || e.Measure.Junctions || e.Measure.Playback > 0 || e.Metrics != nil
}

// Stopped returns the error for work on the experiment whose context has ended. It blames the experiment if the memory is full.
func (e *Experiment) Stopped(ctx context.Context) error {
	if cause := context.Cause(ctx); errors.Is(cause, memory.ErrFull) {
		return fmt.Errorf("%s:%d: experiment %s: %w", e.Place.File, e.Place.Line, e.Name, cause)
	}
	return ctx.Err()
}

// A Design holds the keys of an experiment, but for `with` and `baseline`.
type Design struct {
	Trace           []string       `key:"trace" required:"true" doc:"the name of a trace, or a list of them"`
	Channel         []string       `key:"channel" required:"true" doc:"the name of a channel, or a list of them"`
	Protocol        []string       `key:"protocol" required:"true" doc:"a protocol, or a list of them"`
	Replications    int            `key:"replications" min:"1" max:"10000000" doc:"how often each run is repeated with other random draws; intervals need two or more"`
	Warmup          time.Duration  `key:"warmup" min:"0" doc:"the part of the trace that is run but not counted"`
	Measure         replay.Measure `key:"measure" doc:"what is counted"`
	Until           *Precision     `key:"until" doc:"go on replicating until an interval is narrow enough"`
	Refits          int            `key:"refits" min:"0" max:"40" doc:"repeat the replications on this many refits of a fitted channel, and add the fit's uncertainty to the intervals; 10 is a good start"`
	Shards          int            `key:"shards" min:"1" max:"1000" doc:"split each replication by sender into so many tasks; it needs single-hop beacons on a chain"`
	EachReplication bool           `key:"each_replication" doc:"write NAME_by_replication beside each table"`
	WriteLog        bool           `key:"write_log" doc:"store the receptions of each run's first replication as a beacon log in DIR/logs"`
}

// DefaultDesign returns the settings that apply when none is given.
func DefaultDesign() Design {
	return Design{Replications: 1, Shards: 1, Measure: replay.DefaultMeasure()}
}

// Check refuses settings that contradict each other.
func (d *Design) Check() error {
	if d.Refits > 0 && d.Replications < 2 && d.Until == nil {
		return param.Errorf("refits", "they widen intervals, which need two or more replications; raise replications")
	}
	if d.Until != nil && d.Until.MaxReplications < d.Replications {
		return param.Errorf("until.max_replications", "%d is below the %d replications to start with; raise it", d.Until.MaxReplications, d.Replications)
	}
	return nil
}

// A Precision says how narrow the intervals of a figure have to be.
type Precision struct {
	Table           string            `key:"table" required:"true" doc:"the table that holds the figure"`
	Figure          string            `key:"figure" required:"true" doc:"the figure, such as mean_age_s"`
	Where           map[string]string `key:"where" doc:"heed only the rows with these keys, such as {hop: 4}"`
	Relative        *float64          `key:"relative" unit:"%" above:"0" max:"1" doc:"half the interval may be this share of the figure"`
	Absolute        *float64          `key:"absolute" above:"0" doc:"or it may be this much, in the figure's unit"`
	MaxReplications int               `key:"max_replications" min:"2" max:"10000000" doc:"stop here, with a warning, if it is still wider"`
}

// SetDefaults sets what applies when it is not given.
func (p *Precision) SetDefaults() { p.MaxReplications = 1000 }

// Check refuses a precision without a target.
func (p *Precision) Check() error {
	if p.Relative == nil && p.Absolute == nil {
		return param.Errorf("until", "give relative or absolute, such as relative: 5%%")
	}
	return nil
}

func (m *maker) experiment(entry node.Pair) (*sweep, error) {
	e := &Experiment{Name: entry.Key, Place: entry.Place, Design: DefaultDesign()}
	keys := *entry.Value
	keys.Place = entry.Place
	others, measure := &keys, keys.Get("measure")
	if measure != nil {
		others = keys.With([]string{"measure"}, &node.Node{Place: measure.Place})
	}
	if err := others.Decode("experiment "+e.Name, &e.Design, "with", "baseline"); err != nil {
		return nil, err
	}
	if err := m.measure(e, measure); err != nil {
		return nil, err
	}
	if e.Until != nil && !e.Measure.Wants(e.Until.Table) {
		return nil, keys.Get("until").Errorf("until: measure.tables leaves out %s; add it there", e.Until.Table)
	}
	if e.Shards > 1 && e.needsAllSenders() {
		return nil, keys.Get("shards").Errorf("shards: emergency_stop, junctions, playback and your own metrics need all senders at once; move them to an experiment without shards")
	}
	for i, name := range e.Protocol {
		e.Protocol[i] = strings.ToLower(name)
	}
	s := &sweep{maker: m, experiment: e, keys: &keys}
	for r := range roles {
		if err := s.choose(r, keys.Get(r.String())); err != nil {
			return nil, err
		}
	}
	if err := s.readWith(); err != nil {
		return nil, err
	}
	return s, s.checkSize()
}

// lookUp returns the definitions that a name stands for.
func (m *maker) lookUp(r role, name *node.Node) ([]*definition, error) {
	var found []*definition
	var names []string
	for _, d := range m.defined[r] {
		if d.name == name.Text || d.group != "" && d.group == name.Text || r == protocolRole && strings.EqualFold(d.name, name.Text) {
			found = append(found, d)
		}
		if names = append(names, d.name); d.group != "" {
			names[len(names)-1] = d.group
		}
	}
	if found == nil {
		return nil, name.Errorf("unknown %s %q; %s", r, name.Text, fault.Suggest(name.Text, slices.Compact(names)))
	}
	return found, nil
}
