package campaign

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strconv"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/replay"
	"beaconry/replay/channel/markov"
	"beaconry/table"
)

// logFiles are the settings that a log's ingest depends on.
type logFiles struct {
	Logs []string `key:"logs" path:"glob" required:"true" doc:"the beacon logs, raw or ingested: files or patterns"`
	ingest.LogOptions
}

// ingest adds the work of ingesting the logs with a column kept, and returns the path of its result.
func (l logFiles) ingest(c *Campaign, s *source, column string) string {
	if column != "" {
		l.Keep = append(slices.Clip(l.Keep), column)
	}
	w := c.addEntry(s, ingestStage, &l, func(ctx context.Context, dir string) (table.Meta, error) {
		out := filepath.Join(dir, logFile)
		if _, err := ingest.Logs(ctx, l.Logs, out, l.LogOptions); err != nil {
			return table.Meta{}, err
		}
		return metaOf(out)
	})
	return c.cache.Path(w.key, logFile)
}

// accepts refuses the traffic that no channel with a memory of these logs could carry.
func (l logFiles) accepts(t replay.Traffic) error {
	m, err := markov.ByHand("", map[string][]float64{"any": {0.1, 0.9}}, l.Period)
	if err != nil {
		return err
	}
	like, err := m.Channel(markov.ChannelOptions{})
	if err != nil {
		return err
	}
	return like.Accepts(t)
}

type fittedLogs struct {
	logFiles
	fit.ChainOptions
	markov.ChannelOptions
}

func newFittedLogs() any {
	return &fittedLogs{logFiles: logFiles{LogOptions: ingest.DefaultLogOptions()}, ChainOptions: fit.DefaultChainOptions()}
}

func (f *fittedLogs) Check() error { return cmp.Or(f.LogOptions.Check(), f.ChainOptions.Check()) }

func (f *fittedLogs) Accepts(t replay.Traffic) error {
	if order, _ := strconv.Atoi(f.Order); order == 0 { // also auto, for which only the fit can tell
		return nil
	}
	return f.accepts(t)
}

func (f *fittedLogs) prepare(c *Campaign, s *source) {
	log := f.ingest(c, s, f.Column())
	w := c.addEntry(s, fitStage, &f.ChainOptions, func(ctx context.Context, dir string) (table.Meta, error) {
		model, tables, err := fit.Chain(ctx, log, f.ChainOptions)
		if err != nil {
			return table.Meta{}, err
		}
		return model.Meta, cmp.Or(writeFitTables(dir, tables), model.Write(filepath.Join(dir, modelFile)))
	})
	s.load = func(context.Context) (any, error) {
		model, err := markov.Load(c.cache.Path(w.key, modelFile))
		if err != nil {
			return nil, err
		}
		return model.Channel(f.ChannelOptions)
	}
}

type recordedLogs struct {
	logFiles
	fit.ClassOptions
	markov.ChannelOptions
}

func newRecordedLogs() any {
	return &recordedLogs{logFiles: logFiles{LogOptions: ingest.DefaultLogOptions()}, ClassOptions: fit.DefaultChainOptions().ClassOptions}
}

func (r *recordedLogs) Check() error { return cmp.Or(r.LogOptions.Check(), r.ClassOptions.Check()) }

func (r *recordedLogs) Accepts(t replay.Traffic) error { return r.accepts(t) }

func (r *recordedLogs) prepare(c *Campaign, s *source) {
	log := r.ingest(c, s, r.Column())
	s.load = func(ctx context.Context) (any, error) {
		recording, err := markov.LoadRecording(ctx, log, r.ClassOptions)
		if err != nil {
			return nil, err
		}
		return recording.Channel(r.ChannelOptions)
	}
}
