package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/capture"
	"beaconry/ingest/internal/links"
	"beaconry/ingest/internal/logcsv"
	"beaconry/ingest/internal/logjson"
	"beaconry/ingest/internal/logparquet"
	"beaconry/ingest/internal/ns3ascii"
	"beaconry/internal/atomicfile"
	"beaconry/internal/fault"
	"beaconry/internal/text"
	"beaconry/table"
)

// logFormats are tried in order.
var logFormats = []beacon.Format{capture.Format, logparquet.Format, ns3ascii.Format, logjson.Format, logcsv.Format}

// Logs reads beacon logs, works out which beacons were lost, and stores the result
// at out. Each file is a recording of its own; it may be one that Logs wrote.
// The file appears whole or not at all, and carries the report's warnings.
func Logs(ctx context.Context, paths []string, out string, o LogOptions) (*LogReport, error) {
	if err := o.Check(); err != nil {
		return nil, fault.Usage("%w", err)
	}
	if len(paths) == 0 {
		return nil, fault.Usage("no log is named")
	}
	for _, list := range []*[]string{&paths, &o.TransmitLog, &o.ReceiverTrack, &o.SenderTrack} {
		*list = expandPatterns(*list)
	}
	all := slices.Concat(paths, o.TransmitLog)
	if err := refuseOverwrite(out, slices.Concat(all, o.ReceiverTrack, o.SenderTrack, []string{o.Buildings})...); err != nil {
		return nil, err
	}
	j := newLogJob(o)
	for i, name := range logNames(all) {
		var err error
		if i < len(paths) && isStoredLog(all[i]) {
			err = j.addStored(all[i])
		} else {
			err = j.read(ctx, all[i], name, i >= len(paths))
		}
		if err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(j.readTracks(ctx, filepath.Dir(out)), j.readTown(ctx)); err != nil {
		return nil, err
	}
	err := atomicfile.Write(out, func(file io.Writer) error { return j.write(ctx, file) })
	if err != nil {
		return nil, err
	}
	return j.report, nil
}

// expandPatterns replaces each name that is no file by the files that it matches, if there are any.
func expandPatterns(names []string) (paths []string) {
	for _, name := range names {
		matches, _ := filepath.Glob(name) // a malformed pattern matches nothing
		if _, err := os.Stat(name); err == nil || matches == nil {
			matches = []string{name}
		}
		paths = append(paths, matches...)
	}
	return paths
}

// A logJob is one call of Logs.
type logJob struct {
	options LogOptions
	set     links.Set
	stored  []storedLog
	meta    table.Meta
	report  *LogReport
	town    *logTown

	numbers  int               // given to contacts so far
	raw      int               // logs read, transmit logs apart
	absent   map[string]int    // by role, the logs that lack the column named for it
	columns  []string          // of the last log
	headers  map[string]string // for each set of columns, a log that has it
	unplaced []string          // logs for which receiver_at has no place
}

func newLogJob(o LogOptions) *logJob {
	j := &logJob{options: o, report: &LogReport{}, absent: map[string]int{}, headers: map[string]string{}}
	j.set.Options = links.Options{Period: o.Period, MaxGap: o.MaxGap, CounterBits: o.SeqBits, Streams: o.Stream,
		AssumePeriodic: o.AssumePeriodic, OnlyKept: o.OnlyKept, OnlyLosses: o.OnlyLosses, DistanceStep: o.DistanceStep}
	for _, name := range o.Keep {
		j.set.Keep = append(j.set.Keep, text.Key(name))
	}
	j.meta = table.Meta{Parameters: o.parameters(), Synthetic: o.Synthetic}
	if o.Note != "" {
		j.meta.Notes = []string{o.Note}
	}
	return j
}

// logNames returns the files' names, with as many folders as tell them apart.
func logNames(paths []string) []string {
	names := make([]string, len(paths))
	for depth := 1; ; depth++ {
		distinct, whole := map[string]bool{}, true
		for i, path := range paths {
			parts := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
			names[i], whole = strings.Join(parts[max(len(parts)-depth, 0):], "/"), whole && depth >= len(parts)
			distinct[names[i]] = true
		}
		if whole || len(distinct) == len(paths) {
			return names
		}
	}
}

func isStoredLog(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	r, err := table.Open(path)
	return err == nil && r.Close() == nil && r.Meta.Kind == table.KindLog
}

func (j *logJob) read(ctx context.Context, path, name string, transmitLog bool) (err error) {
	f, err := text.Open(ctx, path, j.options.Options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	in := &beacon.Input{File: f, Path: path, Settings: j.options.settings(path, transmitLog), TransmitLog: transmitLog}
	recording := j.set.Open(name, in)
	format := logFormats[slices.IndexFunc(logFormats, func(format beacon.Format) bool { return format.Detect(f) })]
	if err := format.Read(in); errors.Is(err, text.ErrCut) && ctx.Err() == nil {
		j.warn(err.Error() + "; what stands before is used")
	} else if err != nil {
		return err
	}
	if own, found := logSetting(j.options.Own, path); found {
		in.Own = append(in.Own, own)
	}
	rows, err := recording.Close()
	if err == nil {
		err = j.judge(in, rows)
	}
	if err != nil {
		return err
	}
	hash, err := f.SHA256()
	if err != nil {
		return err
	}
	header := strings.Join(in.Names, "\x00")
	if j.report.noteColumns(in); !transmitLog {
		j.count(in, format.Name)
		j.headers[header] = path
	} else if twin := j.headers[header]; twin != "" && header != "" && len(j.headers) > 1 {
		return fault.Usage("%s is given as a log of receptions, but has the columns of the transmit log %s and not those of the other logs; "+
			"repeat --transmit-log for each file, or quote its pattern", twin, path)
	}
	j.meta.Synthetic = j.meta.Synthetic || in.Synthetic
	j.meta.Notes = appendLogText(j.meta.Notes, in.Notes...)
	j.warn(slices.Concat(f.Warnings(), in.Warnings)...)
	j.addInput(table.Input{Name: name, SHA256: hash}, rows > 0 && !transmitLog)
	return nil
}

// judge tells a log with some garbage from one that is being misread.
func (j *logJob) judge(in *beacon.Input, rows int) error {
	all := rows + in.Garbage + in.Skipped
	switch {
	case float64(in.Garbage) > j.options.MaxGarbage*float64(all):
		return fmt.Errorf("%w (%d of %d rows are unreadable; --max-garbage allows more)", in.FirstGarbage, in.Garbage, all)
	case in.Garbage > 0:
		j.warn(fmt.Sprintf("%v (skipped %d unreadable of %d rows)", in.FirstGarbage, in.Garbage, all))
	case rows == 0 && in.TransmitLog:
		return in.File.Errorf(0, "the transmit log has no beacon")
	case rows == 0:
		j.warn(in.File.Name + ": it has no beacon")
	}
	return nil
}

func (j *logJob) count(in *beacon.Input, format string) {
	j.raw, j.columns = j.raw+1, in.Names
	j.report.Formats = appendLogText(j.report.Formats, format)
	for _, role := range in.Absent {
		j.absent[role]++
	}
	if len(j.options.ReceiverAt) > 0 && in.Receiver == nil {
		j.unplaced = append(j.unplaced, in.File.Name)
	}
}

func (j *logJob) addInput(input table.Input, counts bool) {
	if i := slices.IndexFunc(j.meta.Inputs, func(other table.Input) bool { return other.SHA256 == input.SHA256 }); i >= 0 && counts {
		j.warn(fmt.Sprintf("%s is the same as %s and counts twice, which makes the intervals too narrow", input.Name, j.meta.Inputs[i].Name))
	}
	j.meta.Inputs = append(j.meta.Inputs, input)
}

func (j *logJob) warn(warnings ...string) {
	j.meta.Warnings = appendLogText(j.meta.Warnings, warnings...)
}

// appendLogText adds the items that the list lacks.
func appendLogText(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func (j *logJob) write(ctx context.Context, file io.Writer) error {
	labels := j.set.Labels()
	for _, s := range j.stored {
		labels = appendLogText(labels, s.labels...)
	}
	valid := slices.Concat([]string{"hop", "distance", "recording", "sender", "receiver", "stream"}, j.set.Columns(), labels)
	for _, name := range j.set.Keep {
		if !slices.Contains(valid, name) && len(j.stored) == 0 {
			return fault.Usage("no log has a column %q to divide the links by; %s", name, fault.Suggest(name, valid))
		}
	}
	w, err := table.NewLogWriter(file, labels)
	if err != nil {
		return err
	}
	if j.raw > 0 {
		padded := make([]string, len(labels))
		err := j.set.Resolve(ctx, func(b *table.Burst) error {
			row := *b
			j.numbers = b.Number + 1
			row.Labels = padded
			copy(padded, b.Labels)
			return w.Write(&row)
		})
		if r := j.report; err != nil && ctx.Err() == nil && len(r.Unused) > 0 { // the report is not printed, and the remedy is often among these
			return fmt.Errorf("%w (taken: %s; unused: %s)", err, r.Columns[0], r.Unused[0])
		} else if err != nil {
			return err
		}
		if err := j.town.check(j); err != nil {
			return err
		}
		j.reportRaw()
	}
	for _, s := range j.stored {
		if err := j.copyStored(ctx, s, labels, w); err != nil {
			return err
		}
	}
	j.report.Files, j.report.Labels = j.raw+len(j.stored), labels
	j.report.Warnings, j.report.Notes, j.report.Synthetic = j.meta.Warnings, j.meta.Notes, j.meta.Synthetic
	return w.Close(j.meta, table.LogDetail{Period: j.report.Period})
}
