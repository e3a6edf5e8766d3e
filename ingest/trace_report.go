package ingest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/track"
	"beaconry/table"
)

// A TraceReport says what a trace holds and what became of its rows.
type TraceReport struct {
	Format   string // as TraceOptions.Format names it
	Warnings []string

	// Read is Kept plus all that were Dropped, which is keyed by the reason.
	Read, Kept int64
	Dropped    map[string]int64

	Samples          int64 // rows of the stored trace; Kept, except for an ns-2 script
	Vehicles, Tracks int
	Start, End       time.Duration
	Step             time.Duration // the median time between two rows of a vehicle
	Width, Height    float64       // m, of the box around all positions

	summary       track.Summary
	detail        table.TraceDetail
	remarks       []string // on the format
	reference     string   // of the source
	taken, unused string   // of a table's columns
	unsorted      bool
}

func (t *loadedTrace) report(s track.Summary) *TraceReport {
	in := t.in
	r := &TraceReport{Format: t.format, Warnings: t.meta.Warnings, Read: in.Rows, Kept: in.Rows, Dropped: in.Dropped,
		Samples: s.Samples, Vehicles: s.Vehicles, Tracks: s.Tracks, Start: s.Start, End: s.End, Step: s.Step, Width: s.Max[0] - s.Min[0], Height: s.Max[1] - s.Min[1],
		summary: s, detail: t.detail, taken: in.Taken, unused: in.Unused, reference: in.Reference, unsorted: in.Unsorted() && !in.Resampled && !in.Joined}
	for _, n := range in.Dropped {
		r.Kept -= n
	}
	r.remarks = slices.DeleteFunc([]string{in.Variant, in.File.Compression}, func(s string) bool { return s == "" })
	return r
}

// Rows accounts for the rows in one line.
func (r *TraceReport) Rows() string {
	line := fmt.Sprintf("%d rows read, %d kept, %d dropped", r.Read, r.Kept, r.Read-r.Kept)
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(r.Dropped)) {
		n := r.Dropped[reason]
		if noun, _, _ := strings.Cut(reason, " "); n == 1 {
			reason = strings.TrimSuffix(noun, "s") + reason[len(noun):]
		}
		reasons = append(reasons, fmt.Sprintf("%d %s", n, reason))
	}
	if reasons != nil {
		line += " (" + strings.Join(reasons, ", ") + ")"
	}
	return line
}

// String describes the trace, one fact to a line, without the warnings.
func (r *TraceReport) String() string {
	var b strings.Builder
	line := func(when bool, label, format string, args ...any) {
		if when {
			fmt.Fprintf(&b, "%-10s %s\n", label, fmt.Sprintf(format, args...))
		}
	}
	s, d := r.summary, r.detail
	line(true, "format", "%s", strings.Join(append([]string{r.Format}, r.remarks...), ", "))
	line(r.taken != "", "columns", "%s", r.taken)
	line(r.unused != "", "not used", "%s", r.unused)
	line(true, "rows", "%s", r.Rows())
	line(r.Samples != r.Kept, "samples", "%d", r.Samples)
	line(r.unsorted, "order", "not by time, so the rows were sorted")
	line(true, "vehicles", "%d, at most %d in one step", r.Vehicles, s.MostAtOnce)
	line(true, "tracks", "%d; gaps %d, teleports %d", r.Tracks, s.Gaps, s.Jumps)
	line(true, "time", "%s to %s s", seconds(r.Start), seconds(r.End))
	line(!d.Epoch.IsZero(), "time 0", "%s", d.Epoch.Format(time.RFC3339Nano))
	line(r.Step > 0, "step", "%s s", seconds(r.Step))
	line(true, "extent", "x %.1f to %.1f m, y %.1f to %.1f m", s.Min[0], s.Max[0], s.Min[1], s.Max[1])
	line(d.Frame != "", "projection", "%s", d.Frame)
	line(true, "position", "%s", map[string]string{source.Front: "front of the vehicle", source.Centre: "centre of the vehicle, moved to its front",
		"": "taken as the front of the vehicle"}[r.reference])
	line(s.MinLength > 0, "length", "%.2f to %.2f m", s.MinLength, s.MaxLength)
	line(s.MinSpeed >= 0, "speed", "%.2f to %.2f m/s, mean %.2f", s.MinSpeed, s.MaxSpeed, s.MeanSpeed)
	line(s.DerivedSpeeds+s.DerivedHeadings > 0, "derived", "%d speeds and %d headings, from motion", s.DerivedSpeeds, s.DerivedHeadings)
	if n := d.Network; n != nil {
		line(true, "network", "%d edges, %d junctions", len(n.Edges), len(n.Junctions))
	}
	if d.Town != nil {
		line(d.Town.Buildings != nil, "buildings", "%d", len(d.Town.Buildings))
	}
	return b.String()
}

func seconds(d time.Duration) string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%.6f", d.Seconds()), "0"), ".")
}
