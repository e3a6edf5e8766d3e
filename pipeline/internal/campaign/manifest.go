package campaign

import (
	"path/filepath"

	"beaconry/analysis"
	"beaconry/pipeline/internal/plan"
	"beaconry/table"
)

func (c *Campaign) pipelineName() string { return filepath.Base(c.plan.Path) }

func (c *Campaign) manifest(sources []*source, runs []*run) *table.Manifest {
	manifest := &table.Manifest{Seed: c.plan.Seed, Pipeline: c.plan.Text, Failures: c.failures(),
		Traces: []table.ManifestPart{}, Channels: []table.ManifestPart{}, Experiments: c.experiments(runs), Tables: []string{}}
	m, listed := newMerger(), map[string]bool{}
	for _, s := range sources {
		if listed[s.String()] {
			continue
		}
		listed[s.String()] = true
		m.add(s.meta)
		part := table.ManifestPart{Name: s.Name, Kind: s.Kind, Values: values(s.Labels()),
			Parameters: c.plan.Files.Parameters(s.Config), Synthetic: s.meta.Synthetic, Files: s.files}
		for _, u := range s.Units {
			part.Units = append(part.Units, table.ManifestUnit(u))
		}
		if s.role == "trace" {
			manifest.Traces = append(manifest.Traces, part)
		} else {
			manifest.Channels = append(manifest.Channels, part)
		}
	}
	m.add(c.metaOf(runs))
	m.Name = c.pipelineName()
	manifest.Meta = m.Meta
	return manifest
}

func (c *Campaign) experiments(runs []*run) []table.ManifestExperiment {
	listed := make([]table.ManifestExperiment, len(c.plan.Experiments))
	of := map[*plan.Experiment]*table.ManifestExperiment{}
	for i, e := range c.plan.Experiments {
		listed[i] = table.ManifestExperiment{Name: e.Name, Parameters: c.plan.Parameters(e),
			Swept: append([]string{}, e.Swept...), Baseline: e.Baseline, Runs: []table.ManifestRun{}}
		of[e] = &listed[i]
	}
	for _, r := range runs {
		e := of[r.Experiment]
		e.Synthetic = e.Synthetic || r.trace.meta.Synthetic || r.channel.meta.Synthetic
		e.Runs = append(e.Runs, table.ManifestRun{Trace: r.Trace.Name, Channel: r.Channel.Name, Protocol: r.Protocol.Name,
			Values: values(r.Swept()), Replications: r.replications, Log: r.logFile})
	}
	return listed
}

func values(labels []analysis.Label) map[string]any {
	byName := make(map[string]any, len(labels))
	for _, l := range labels {
		byName[l.Name] = l.Value
	}
	return byName
}
