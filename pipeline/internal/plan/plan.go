// Package plan turns a pipeline file into the runs that it asks for, and
// refuses what can be known to be wrong before any work.
package plan

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"beaconry/analysis"
	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/internal/text"
	"beaconry/pipeline/internal/node"
	"beaconry/pipeline/internal/slurm"
	"beaconry/replay"
)

// A Source is all that a plan is made from. A worker on another machine makes
// the same plan from it, whatever has happened to the pipeline file since.
type Source struct {
	Path  string
	Text  string
	Files *Files
}

// A Plan is a checked pipeline file.
type Plan struct {
	Source
	Settings
	Traces, Channels []*Part // as defined, before any sweep
	Experiments      []*Experiment
	Warnings         []string

	root *node.Node
}

// Blame places an error at a key of the file, such as slurm.options.
func (p *Plan) Blame(key string, err error) error { return p.root.Blame(param.Errorf(key, "%v", err)) }

// Settings are the keys at the top of a pipeline file, beside its sections.
type Settings struct {
	Seed   int64         `key:"seed" doc:"the root of every random stream"`
	SI     bool          `key:"si" doc:"a number without a unit is in SI units, or in dB or dBm"`
	Folder string        `key:"folder" doc:"where relative paths start (default: the pipeline file's folder)"`
	Slurm  slurm.Options `key:"slurm" doc:"how --executor slurm asks for resources"`
}

// DefaultSettings returns the settings that apply when none is given.
func DefaultSettings() Settings { return Settings{Seed: 1, Slurm: slurm.DefaultOptions()} }

// A Run is one combination of settings, which is replicated.
type Run struct {
	Experiment               *Experiment
	Trace, Channel, Protocol *Part
	Baseline                 *Run // nil if it is compared with none
}

// Labels returns the columns that start each of the run's rows.
func (r *Run) Labels() []analysis.Label {
	names := []analysis.Label{named("experiment", r.Experiment.Name),
		named("trace", r.Trace.Name), named("channel", r.Channel.Name), named("protocol", r.Protocol.Name)}
	return slices.Concat(names, r.Protocol.Labels(), r.Channel.Labels(), r.Trace.Labels())
}

// Swept returns the values that tell the run from the others of its experiment.
func (r *Run) Swept() []analysis.Label {
	return slices.DeleteFunc(r.Labels(), func(l analysis.Label) bool {
		return l.Value == nil || !slices.Contains(r.Experiment.Swept, l.Name)
	})
}

// OnRadio reports whether the run's channel is a built-in one on which frames collide.
func (r *Run) OnRadio() bool {
	return slices.Contains([]string{"dot11p", "sidelink", "disk"}, r.Channel.Kind)
}

// Independent reports whether the run's senders can be played apart, as far as the settings tell.
func (r *Run) Independent() bool {
	return r.Protocol.Config.(replay.Protocol).Traffic().Independent && !r.OnRadio() && !r.Experiment.needsAllSenders()
}

// String names the run for people.
func (r *Run) String() string { return Describe(r.Experiment.Name, r.Swept()) }

// Read loads and checks a pipeline file.
func Read(ctx context.Context, path string, catalog *Catalog) (*Plan, error) {
	data, warnings, err := text.ReadFile(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Usage("there is no pipeline file %s; name one, or make one with 'beaconry init'", path)
	}
	if err != nil {
		return nil, fault.Usage("%w", err)
	}
	p, err := Make(ctx, Source{path, string(data), newFiles(filepath.Dir(path))}, catalog)
	if err != nil {
		return nil, err
	}
	p.Warnings = append(warnings, p.Warnings...)
	return p, nil
}

// A maker holds what the making of one plan needs.
type maker struct {
	*Plan
	ctx          context.Context
	catalog      *Catalog
	defined      [roles][]*definition
	labels       map[analysis.Label]*analysis.Label // the parts share them
	warned       map[string]bool
	combinations int // of the sweeps read so far
}

// Make checks a source.
func Make(ctx context.Context, source Source, catalog *Catalog) (*Plan, error) {
	root, err := node.Parse(source.Path, source.Text)
	if err != nil {
		return nil, err
	}
	m := &maker{Plan: &Plan{Source: source, Settings: DefaultSettings(), root: root}, ctx: ctx, catalog: catalog,
		labels: map[analysis.Label]*analysis.Label{}, warned: map[string]bool{}}
	if err := m.readSettings(); err != nil {
		return nil, err
	}
	if m.Traces, err = m.section(traceRole, root.Get("traces")); err != nil {
		return nil, err
	}
	if m.Channels, err = m.section(channelRole, root.Get("channels")); err != nil {
		return nil, err
	}
	for _, kind := range catalog.Protocols {
		m.defined[protocolRole] = append(m.defined[protocolRole], &definition{name: kind.Name, kind: kind})
	}
	experiments, err := root.Get("experiments").Entries("experiments")
	if err != nil {
		return nil, err
	}
	if len(experiments)+len(m.Traces)+len(m.Channels) == 0 {
		return nil, root.Errorf("there is nothing to do; define traces, channels and experiments ('beaconry init' writes an example)")
	}
	if err := m.experiments(experiments); err != nil {
		return nil, err
	}
	m.unifyColumns()
	return m.Plan, nil
}

func (m *maker) readSettings() error {
	decode := func(n *node.Node) error {
		return n.Decode("a pipeline file", &m.Settings, "traces", "channels", "experiments")
	}
	if si := m.root.Get("si"); si != nil && decode(new(node.Node).With([]string{"si"}, si)) == nil && m.SI {
		m.root.TakeAsSI()
	}
	err := decode(m.root)
	if m.Folder != "" {
		m.Files.Base = newFiles(filepath.Dir(m.Path)).join(m.Folder)
	}
	return err
}

// experiments reads all sweeps before it expands any, so that one that is too large is refused at once.
func (m *maker) experiments(entries []node.Pair) (err error) {
	sweeps := make([]*sweep, len(entries))
	for i, entry := range entries {
		if sweeps[i], err = m.experiment(entry); err != nil {
			return err
		}
	}
	for i, s := range sweeps {
		if err := s.expand(); err != nil {
			return err
		}
		if err := s.pair(); err != nil {
			return err
		}
		m.Experiments, sweeps[i] = append(m.Experiments, s.experiment), nil
	}
	return nil
}

func (m *maker) warn(warnings []string) {
	for _, w := range warnings {
		if !m.warned[w] {
			m.warned[w], m.Warnings = true, append(m.Warnings, w)
		}
	}
}
