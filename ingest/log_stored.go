package ingest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/table"
)

// A storedLog is an input that has been ingested before.
type storedLog struct {
	path   string
	period time.Duration
	labels []string
}

// addStored refuses settings that would have had to apply when the log was ingested.
func (j *logJob) addStored(path string) error {
	log, err := table.OpenLog(path)
	if err != nil {
		return err
	}
	if err := log.Close(); err != nil {
		return err
	}
	defaults := DefaultLogOptions()
	given, usual := j.options.parameters(), defaults.parameters()
	for _, key := range []string{"max_gap", "seq_bits", "stream", "receiver_at", "own"} {
		if value := given[key]; value != usual[key] && value != log.Meta.Parameters[key] {
			return fault.Usage("%s: already ingested, and not with %s %s; give the raw logs to change that", path, key, value)
		}
	}
	if len(j.options.TransmitLog)+len(j.options.ReceiverTrack)+len(j.options.SenderTrack) > 0 {
		return fault.Usage("%s: already ingested, so a transmit log or a track cannot apply; give the raw logs", path)
	}
	if len(j.meta.Inputs) == 0 {
		maps.Copy(j.meta.Parameters, log.Meta.Parameters)
	} else if cut := log.Meta.Parameters["max_gap"]; cut != j.meta.Parameters["max_gap"] {
		j.warn(fmt.Sprintf("%s: its gaps were cut at %s, and those of the logs before it at %s", path, cut, j.meta.Parameters["max_gap"]))
	}
	for _, input := range log.Meta.Inputs {
		j.addInput(input, true)
	}
	j.meta.Synthetic = j.meta.Synthetic || log.Meta.Synthetic
	j.meta.Notes = appendLogText(j.meta.Notes, log.Meta.Notes...)
	j.warn(log.Meta.Warnings...)
	j.stored = append(j.stored, storedLog{path, log.Detail.Period, log.Labels})
	j.report.Formats = appendLogText(j.report.Formats, "ingested")
	return nil
}

func (j *logJob) copyStored(ctx context.Context, s storedLog, labels []string, w *table.LogWriter) error {
	r := j.report
	if r.Period == 0 {
		r.Period, r.PeriodOrigin = s.period, "stored"
	}
	for _, period := range []time.Duration{r.Period, j.options.Period} {
		if period != 0 && (period-s.period).Abs() > period/100 {
			return fault.Usage("%s: its beacons came every %v, not every %v; a log has one period", s.path, s.period, period)
		}
	}
	log, err := table.OpenLog(s.path)
	if err != nil {
		return err
	}
	at := make([]int, len(s.labels))
	for i, name := range s.labels {
		at[i] = slices.Index(labels, name)
	}
	padded, number, last := make([]string, len(labels)), -1, table.Burst{Number: -1}
	return errors.Join(log.Each(func(b *table.Burst) error {
		if b.Number != number {
			number, j.numbers = b.Number, j.numbers+1
		}
		if b.Number != last.Number && b.Cut == 0 {
			if r.Contacts++; b.Contact != last.Contact {
				r.Links++
			}
			last = *b
		}
		for i, value := range b.Labels {
			padded[at[i]] = value
		}
		row := *b
		row.Number, row.Labels = j.numbers-1, padded
		r.Received, r.Slots = r.Received+b.Received, r.Slots+b.Received+b.Lost
		if err := w.Write(&row); err != nil {
			return err
		}
		return ctx.Err()
	}), log.Close())
}
