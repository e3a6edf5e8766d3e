package ingest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/fault"
)

// A LogReport says what some logs hold and what became of their rows.
type LogReport struct {
	Files   int
	Formats []string
	// Columns and TransmitColumns say which column was taken for what, and Unused names others that look
	// like an id, a counter or a speed. Each has an item for each layout among the files.
	Columns, TransmitColumns, Unused []string

	Period       time.Duration
	PeriodOrigin string // given, detected, assumed or stored

	// Rows counts those of the raw logs. Each is a reception or was Dropped, which is keyed by the reason.
	Rows     int
	Dropped  map[string]int
	Repaired map[string]int // by the kind of fault

	Links, Contacts int
	Slots, Received int      // beacons
	Cuts            int      // silences longer than MaxGap, at an unknown distance
	CutSeconds      float64  // their total length
	OffSeconds      float64  // of silence that is left out because a radio was plainly off
	Labels          []string // the columns that classes can go by

	Synthetic bool
	Notes     []string
	Warnings  []string

	maxGap time.Duration
}

// reportRaw takes over the account of the raw logs, and warns of what stands out in it.
func (j *logJob) reportRaw() {
	s, r := &j.set.Report, j.report
	fixed, garbage := s.Repaired, s.Garbage+s.Repaired.Garbage
	r.Period, r.PeriodOrigin, r.Rows, r.maxGap = s.Period, s.PeriodOrigin, s.Rows, j.options.MaxGap
	r.Links, r.Contacts, r.Slots, r.Received, r.Cuts, r.CutSeconds = s.Links, s.Contacts, s.Slots, s.Received, s.Cuts, s.CutSeconds
	r.OffSeconds = s.OffSeconds
	r.Dropped = map[string]int{"duplicates": fixed.Duplicates, "garbage": garbage, "own messages": s.Own,
		"not beacons": s.Other, "other streams": s.LeftOut, "stated losses": s.Missed}
	r.Repaired = map[string]int{"out of order": fixed.Reordered, "late stamps": fixed.Late, "counter jumps": fixed.CounterJumps,
		"clock steps": fixed.ClockSteps, "uncountable gaps": fixed.Breaks}
	for _, counts := range []map[string]int{r.Dropped, r.Repaired} {
		maps.DeleteFunc(counts, func(_ string, n int) bool { return n == 0 })
	}
	for _, role := range slices.Sorted(maps.Keys(j.absent)) {
		if name := j.options.Columns[role]; j.absent[role] == j.raw {
			j.warn(fmt.Sprintf("no log has a column %q, so each is taken to have one %s; if that is wrong, %s", name, role, fault.Suggest(name, j.columns)))
		}
	}
	if len(j.unplaced) > 0 {
		j.warn(fmt.Sprintf("receiver_at gives no place for %d logs, such as %s", len(j.unplaced), j.unplaced[0]))
	}
	j.warn(s.Warnings...)
	if fixed.Duplicates > max(s.Received/5, 10) || s.GuessedCopies > max(s.Received/50, 10) {
		j.warn(fmt.Sprintf("%d rows repeat a beacon; if they are from several receivers or another stream, name that column with --columns sender=NAME, receiver=NAME or stream=NAME, or the losses are understated; if they are stamped in pairs or the clock is too coarse, give --period", fixed.Duplicates))
	}
	if fixed.Late > max(s.Received/100, 10) {
		j.warn(fmt.Sprintf("%d rows were stamped late, in batches, and have no counter, so a repeated row, or one of another stream, may pass for a beacon and hide a loss; if the log has a counter, name it with --columns seq=NAME", fixed.Late))
	}
	if faults := fixed.CounterJumps + fixed.ClockSteps + fixed.Breaks + garbage; faults > max(s.Received/20, 10) {
		j.warn(fmt.Sprintf("%d rows are garbage or out of line with their counter or clock; check that no link mixes senders or streams, and --seq-bits", faults))
	} else if fixed.Garbage > max(s.Received/200, 5) {
		j.warn(fmt.Sprintf("%d rows were dropped because their counter or time is missing or out of line, so their beacons count as lost; if they did arrive, mend the rows", fixed.Garbage))
	}
	if s.Cuts > 0 {
		j.warn(fmt.Sprintf("max-gap %v cut away %.1f s of silence in %d gaps, beside %.1f s kept; with them the delivery ratio would be %.3f, not %.3f",
			r.maxGap, s.CutSeconds, s.Cuts, float64(s.Slots)*s.Period.Seconds(), float64(s.Received)/float64(s.Slots+s.CutSlots), float64(s.Received)/float64(s.Slots)))
	}
}

func (r *LogReport) noteColumns(in *beacon.Input) {
	switch {
	case in.Taken == "":
	case in.TransmitLog:
		r.TransmitColumns = appendLogText(r.TransmitColumns, in.Taken)
	case in.Unused != "":
		r.Unused = appendLogText(r.Unused, in.Unused)
		fallthrough
	default:
		r.Columns = appendLogText(r.Columns, in.Taken)
	}
}

// String describes the logs, one fact to a line, without the warnings and notes.
func (r *LogReport) String() string {
	var b strings.Builder
	line := func(when bool, label, format string, args ...any) {
		if when {
			fmt.Fprintf(&b, "%-10s %s\n", label, fmt.Sprintf(format, args...))
		}
	}
	list := func(counts map[string]int) string {
		var items []string
		for _, key := range slices.Sorted(maps.Keys(counts)) {
			items = append(items, fmt.Sprintf("%s %d", key, counts[key]))
		}
		return strings.Join(items, ", ")
	}
	line(true, "files", "%d (%s)", r.Files, strings.Join(r.Formats, ", "))
	line(len(r.Columns) > 0, "columns", "%s", strings.Join(r.Columns, "; or "))
	line(len(r.Unused) > 0, "unused", "%s", strings.Join(r.Unused, "; or "))
	line(len(r.TransmitColumns) > 0, "transmit", "%s", strings.Join(r.TransmitColumns, "; or "))
	line(r.Rows > 0, "rows", "%d", r.Rows)
	line(len(r.Dropped) > 0, "dropped", "%s", list(r.Dropped))
	line(len(r.Repaired) > 0, "repaired", "%s", list(r.Repaired))
	line(true, "period", "%v (%s)", r.Period, r.PeriodOrigin)
	line(true, "links", "%d, in %d contacts", r.Links, r.Contacts)
	line(true, "beacons", "%d received of %d (%.4f)", r.Received, r.Slots, float64(r.Received)/float64(r.Slots))
	line(r.Rows > 0, "cut", "%.1f s in %d gaps longer than %v", r.CutSeconds, r.Cuts, r.maxGap)
	line(r.OffSeconds > 0, "off", "%.1f s left out, in which a radio was off", r.OffSeconds)
	line(len(r.Labels) > 0, "labels", "%q", r.Labels)
	line(r.Synthetic, "data", "synthetic")
	return b.String()
}
