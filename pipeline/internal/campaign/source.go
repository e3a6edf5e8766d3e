package campaign

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/plan"
	"beaconry/table"
)

// A source is a trace or a channel, with the work that makes it ready.
type source struct {
	*plan.Part
	role  string
	works []*work // each needs the one before
	// load returns the replay.Trace or replay.Channel once the works are done. Without it, Config is one.
	load func(ctx context.Context) (any, error)

	scale scale // of a trace

	once   sync.Once
	loaded any
	err    error
	refits sync.Map // by number

	meta  table.Meta // set by describe
	files []string   // in the results folder
}

// A preparer is the settings of a source that is made from files.
type preparer interface{ prepare(c *Campaign, s *source) }

// The files of an entry.
const (
	metaFile   = "meta.json"
	traceFile  = "trace.parquet"
	logFile    = "log.parquet"
	modelFile  = "model.json"
	beaconFile = "beacons.csv.gz"
)

func (c *Campaign) source(role string, part *plan.Part) *source {
	if c.sourceOf[part] == nil {
		s := &source{Part: part, role: role}
		if p, ok := part.Config.(preparer); ok {
			p.prepare(c, s)
		} else if part.Inputs != nil { // a worker has read them later than the plan has
			s.load = func(ctx context.Context) (any, error) { return s.Config, c.plan.Files.Unchanged(ctx, s.Config) }
		}
		if role == "trace" {
			s.scale = scaleOf(s)
		}
		c.sourceOf[part], c.sources = s, append(c.sources, s)
	}
	return c.sourceOf[part]
}

func (s *source) String() string { return s.role + " " + plan.Describe(s.Name, s.Labels()) }

func (s *source) open(ctx context.Context) (any, error) {
	if s.load == nil {
		return s.Config, nil
	}
	s.once.Do(func() { s.loaded, s.err = s.load(ctx) })
	return s.loaded, s.err
}

// addEntry adds to a source the work of filling a folder, which depends on
// settings and on the source's earlier works. Fill describes what it has made.
func (c *Campaign) addEntry(s *source, at stage, settings any, fill func(ctx context.Context, dir string) (table.Meta, error)) *work {
	files := c.plan.Files
	w := &work{name: text(at.String() + " of " + s.String()), place: s.Place, stage: at, needs: slices.Clone(s.works), bytes: plainBytes(settings)}
	identity := []string{c.program, s.role, at.String(), files.Key(settings).String()}
	for _, path := range plan.Paths(settings) {
		identity = append(identity, files.Inputs[path].Name) // stored files name their inputs
	}
	for _, need := range w.needs {
		identity = append(identity, need.key.String())
	}
	w.key = digest.Of(identity...)
	w.make = func(ctx context.Context, dir string) error {
		meta, err := fill(ctx, dir)
		if err != nil {
			return withKeyHint(err, s.role)
		}
		if err := files.Unchanged(ctx, settings); err != nil {
			return err
		}
		return c.writeMeta(meta, dir)
	}
	s.works = append(s.works, c.add(w))
	return c.workOf[w.key]
}

func (c *Campaign) writeMeta(meta table.Meta, dir string) error {
	kept := table.Meta{Synthetic: meta.Synthetic}
	for _, w := range meta.Warnings {
		kept.Warnings = append(kept.Warnings, c.plan.Files.Portable(w))
	}
	for _, n := range meta.Notes {
		kept.Notes = append(kept.Notes, c.plan.Files.Portable(n))
	}
	data, err := json.Marshal(kept)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, metaFile), data, 0o666)
}

func metaOf(path string) (table.Meta, error) {
	r, err := table.Open(path)
	if err != nil {
		return table.Meta{}, err
	}
	return r.Meta, r.Close()
}

// describe sets what the tables have to say of a source whose works are done.
func (c *Campaign) describe(s *source) error {
	var own table.Meta
	switch config, described := s.Config.(interface{ Meta() table.Meta }); {
	case len(s.works) > 0:
		data, err := os.ReadFile(c.cache.Path(s.works[len(s.works)-1].key, metaFile))
		if err == nil {
			err = json.Unmarshal(data, &own)
		}
		if err != nil {
			return err
		}
	case described:
		own = config.Meta()
	default:
		own.Synthetic = s.role == "trace" // it is generated
	}
	s.meta = table.Meta{Synthetic: own.Synthetic, Inputs: s.Inputs, Warnings: slices.Clone(s.Warnings)}
	name := s.role + " " + s.Name
	if own.Synthetic {
		s.meta.Notes = []string{name + " is synthetic"}
	}
	for _, note := range own.Notes {
		s.meta.Notes = append(s.meta.Notes, name+": "+note)
	}
	for _, warning := range own.Warnings {
		s.meta.Warnings = append(s.meta.Warnings, name+": "+warning)
	}
	return nil
}
