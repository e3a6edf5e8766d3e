package campaign

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconry/analysis"
	"beaconry/pipeline/internal/cache"
	"beaconry/pipeline/internal/plan"
	"beaconry/table"
)

// whole returns the runs that have all their replications. One that lacks any
// has no rows: those that happened to succeed would be a biased sample.
func (c *Campaign) whole() []*run {
	return slices.DeleteFunc(slices.Clone(c.runs), func(r *run) bool { return r.work.lost() })
}

// pool turns the cached replications into tables, and notes each run's warnings.
func (c *Campaign) pool(ctx context.Context, runs []*run) ([]*table.Table, error) {
	pooled := make([]*analysis.Run, len(runs))
	of := make(map[*plan.Run]*analysis.Run, len(runs))
	for i, r := range runs {
		pooled[i] = &analysis.Run{Labels: r.Labels(), Replications: r.replications, Tallies: c.talliesOf(r),
			BaselineName: r.Experiment.Baseline, EachReplication: r.Experiment.EachReplication}
		of[r.Run] = pooled[i]
	}
	for i, r := range runs {
		pooled[i].Baseline = of[r.Baseline]
	}
	tables, err := analysis.Tables(ctx, pooled)
	for _, t := range tables {
		name := t.Meta.Name
		t.Meta = c.metaOf(slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return !r.hasRowsIn(name) }))
		t.Meta.Name = name
	}
	return tables, err
}

func (c *Campaign) talliesOf(r *run) func(int) ([]*table.Tally, error) {
	return func(replication int) ([]*table.Tally, error) {
		result, err := c.cache.Get(cache.ID{Key: r.work.key, Replication: replication})
		r.warnings = appendNew(r.warnings, result.Warnings...)
		for _, t := range result.Tallies {
			r.tallies = appendNew(r.tallies, t.Name)
		}
		return result.Tallies, err
	}
}

func (r *run) hasRowsIn(name string) bool {
	if name == "comparison" {
		return r.Experiment.Baseline != ""
	}
	name, each := strings.CutSuffix(name, "_by_replication")
	return slices.Contains(r.tallies, name) && (!each || r.Experiment.EachReplication)
}

// metaOf says what the figures of some runs were made from.
func (c *Campaign) metaOf(runs []*run) table.Meta {
	m := newMerger()
	m.Parameters["seed"] = strconv.FormatInt(c.plan.Seed, 10)
	seen := map[any]bool{}
	for _, r := range runs {
		for _, s := range []*source{r.trace, r.channel} {
			if !seen[s] {
				seen[s] = true
				m.addSource(s, c.plan.Files)
			}
		}
		if e := r.Experiment; !seen[e] {
			seen[e] = true
			m.addParameters("experiments."+e.Name, c.plan.Files.Parameters(&e.Design))
		}
		m.add(table.Meta{Inputs: r.Protocol.Inputs, Warnings: r.Protocol.Warnings("protocol")})
	}
	m.add(table.Meta{Warnings: runWarnings(runs)})
	if missing := len(c.runs) - len(c.whole()); missing > 0 {
		m.add(table.Meta{Warnings: []string{fmt.Sprintf("%d of %s failed, and no table has their rows", missing, count(len(c.runs), "run"))}})
	}
	return m.Meta
}

// runWarnings words each warning once for an experiment, with the first run that it concerns.
func runWarnings(runs []*run) []string {
	type said struct {
		experiment *plan.Experiment
		text       string
	}
	var order []said
	concerned := map[said][]*run{}
	for _, r := range runs {
		for _, text := range r.warnings {
			s := said{r.Experiment, text}
			if concerned[s] = append(concerned[s], r); len(concerned[s]) == 1 {
				order = append(order, s)
			}
		}
	}
	warnings := make([]string, len(order))
	for i, s := range order {
		subject := concerned[s][0].String()
		if n := len(concerned[s]); n == len(s.experiment.Runs) {
			subject = s.experiment.Name
		} else if n > 1 {
			subject += " and " + count(n-1, "other run")
		}
		warnings[i] = "experiment " + subject + ": " + s.text
	}
	return warnings
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// A merger joins descriptions, and says nothing twice.
type merger struct {
	table.Meta
	said map[any]bool
}

func newMerger() *merger {
	return &merger{table.Meta{Parameters: map[string]string{}}, map[any]bool{}}
}

func (m *merger) add(other table.Meta) {
	m.Synthetic = m.Synthetic || other.Synthetic
	m.Inputs = merge(m.said, m.Inputs, other.Inputs)
	m.Notes = merge(m.said, m.Notes, other.Notes)
	m.Warnings = merge(m.said, m.Warnings, other.Warnings)
}

func merge[T comparable](said map[any]bool, list, items []T) []T {
	for _, item := range items {
		if !said[item] {
			said[item], list = true, append(list, item)
		}
	}
	return list
}

// addSource adds a source's description and its settings as defined. What `with` changes is in the columns.
func (m *merger) addSource(s *source, files *plan.Files) {
	m.add(s.meta)
	if defined := s.Defined(); !m.said[defined] {
		m.said[defined] = true
		m.addParameters(s.role+"s."+s.Name+"."+s.Kind, files.Parameters(defined.Config))
	}
}

func (m *merger) addParameters(prefix string, parameters map[string]string) {
	for key, value := range parameters {
		m.Parameters[prefix+"."+key] = value
	}
}
