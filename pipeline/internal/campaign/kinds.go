package campaign

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"
	"time"

	"beaconry/ingest"
	"beaconry/internal/param"
	"beaconry/pipeline/internal/plan"
	"beaconry/replay"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/channel/markov"
	"beaconry/replay/channel/sidelink"
	"beaconry/replay/mobility"
	"beaconry/table"
)

// Traces returns the kinds of trace that are made from files.
func Traces() []plan.Kind {
	return []plan.Kind{
		{Name: "path", Doc: "a recorded trace", Main: "path", Bare: []string{},
			New: func() any { return &recordedTrace{TraceOptions: ingest.DefaultTraceOptions()} }},
		{Name: plan.JoinKind, Doc: "one recorded trace from several files, such as one for each vehicle", Main: plan.JoinKind, Bare: []string{},
			New: func() any { return &joinedTrace{TraceOptions: ingest.DefaultTraceOptions()} }},
	}
}

// Channels returns the kinds of channel that may be made from files. Without
// a prefix, `with` cannot reach the keys that say how a log is read: `period`
// there would look like the protocol's.
func Channels() []plan.Kind {
	bare := []string{"range", "label", "order", "tail"}
	return []plan.Kind{
		{Name: "dot11p", Doc: "packet-level IEEE 802.11p, which reacts to load", New: func() any { return &dot11pRadio{Channel: dot11p.Default()} }},
		{Name: "sidelink", Doc: "packet-level C-V2X: LTE-V2X mode 4 or NR-V2X mode 2", New: func() any { return &sidelinkRadio{Channel: sidelink.Default()} }},
		{Name: "fit", Doc: "a Markov chain fitted to beacon logs", Main: "logs", Bare: bare, New: newFittedLogs},
		{Name: "recorded", Doc: "the receptions of beacon logs, played as they were measured", Main: "logs", Bare: bare, New: newRecordedLogs},
		{Name: "model", Doc: "a model that `beaconry fit` has saved", Main: "model", Bare: bare, New: func() any { return new(storedModel) }},
		{Name: "builtin", Doc: "a model that comes with Beaconry", Main: "builtin", Bare: bare, New: func() any { return new(builtinModel) }},
		{Name: "markov", Doc: "a Markov chain given by hand", Bare: bare, New: func() any { return &chainByHand{By: "none"} }},
	}
}

type recordedTrace struct {
	Path string `key:"path" path:"file" required:"true" doc:"the trace's file; a pattern or a list makes one trace of each file"`
	ingest.TraceOptions
}

func (t *recordedTrace) IsOneVehicle(ctx context.Context) bool {
	return ingest.IsOneVehicle(ctx, t.Path, t.TraceOptions)
}

func (t *recordedTrace) prepare(c *Campaign, s *source) {
	c.ingestTrace(s, t, []string{t.Path}, t.TraceOptions)
}

type joinedTrace struct {
	Paths []string `key:"join" path:"glob" required:"true" doc:"the GPS logs or tables: files or patterns; a file without ids is a vehicle that is named after it"`
	ingest.TraceOptions
}

func (t *joinedTrace) prepare(c *Campaign, s *source) { c.ingestTrace(s, t, t.Paths, t.TraceOptions) }

func (c *Campaign) ingestTrace(s *source, settings any, paths []string, o ingest.TraceOptions) {
	o.Join = paths[1:]
	w := c.addEntry(s, ingestStage, settings, func(ctx context.Context, dir string) (table.Meta, error) {
		out := filepath.Join(dir, traceFile)
		if _, err := ingest.Trace(ctx, paths[0], out, o); err != nil {
			return table.Meta{}, err
		}
		return metaOf(out)
	})
	s.load = func(context.Context) (any, error) {
		return mobility.Recorded{Path: c.cache.Path(w.key, traceFile)}, nil
	}
}

// A readyModel is a channel whose model is at hand when its settings are checked.
type readyModel struct {
	markov.ChannelOptions
	replay.Channel
	meta table.Meta
	err  error
}

// use makes the channel. A missing label is no error yet, since `with` may give it.
func (r *readyModel) use(m *markov.Model) error {
	r.meta = m.Meta
	if r.Channel, r.err = m.Channel(r.ChannelOptions); r.err == nil || r.Label == "" && len(m.Labels()) > 1 {
		return nil
	}
	if reason, ok := strings.CutPrefix(r.err.Error(), "label: "); ok {
		return param.Errorf("label", "%s", reason)
	}
	return r.err
}

func (r *readyModel) Accepts(t replay.Traffic) error {
	if r.err != nil {
		return r.err
	}
	return r.Channel.Accepts(t)
}

func (r *readyModel) Refit(number int) replay.Channel { return r.Channel.(refittable).Refit(number) }

func (r *readyModel) Meta() table.Meta { return r.meta }

type storedModel struct {
	Path string `key:"model" path:"file" required:"true" doc:"the model's file"`
	readyModel
}

func (s *storedModel) Check() error {
	m, err := markov.Load(s.Path)
	if err != nil {
		return param.Errorf("model", "%v", err)
	}
	return s.use(m)
}

type builtinModel struct {
	Name string `key:"builtin" required:"true" doc:"the model's name, as 'beaconry models' lists it"`
	readyModel
}

func (b *builtinModel) Check() error {
	m, err := markov.Builtin(b.Name)
	if err != nil {
		return param.Errorf("builtin", "%v", err)
	}
	return b.use(m)
}

type chainByHand struct {
	By      string               `key:"by" oneof:"none|hop|distance" doc:"what divides the links into classes"`
	Classes map[string][]float64 `key:"classes" unit:"%" min:"0" max:"1" required:"true" doc:"for each hop, or upper edge of distance, the chance of a reception by history: 1, 2, 4, ... values"`
	Period  *time.Duration       `key:"period" above:"0" doc:"refuse protocols that send at another period (default: accept any)"`
	readyModel
}

func (h *chainByHand) Check() error {
	m, err := markov.ByHand(h.By, h.Classes, *cmp.Or(h.Period, new(time.Duration)))
	if err != nil {
		return param.Errorf("classes", "%v", err)
	}
	return h.use(m)
}
