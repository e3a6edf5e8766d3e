package ingest

import (
	"context"
	"io"
	"path/filepath"
	"time"

	"beaconry/ingest/internal/ns2"
	"beaconry/internal/atomicfile"
	"beaconry/internal/fault"
	"beaconry/table"
)

// ExportOptions are the settings of ExportNS2.
type ExportOptions struct {
	TraceOptions
	ActivityOut string `key:"activity_out" path:"file" doc:"where to write when each node is on the road, and which vehicle it is"`
	FromZero    bool   `key:"from_zero" doc:"shift the times so that the trace starts at 0"`
}

// ExportNS2 reads any trace and writes it to out as an ns-2 mobility script,
// under which ns-3 has each vehicle where the trace has it. Node i is track i.
func ExportNS2(ctx context.Context, path, out string, o ExportOptions) (report *TraceReport, err error) {
	if filepath.Clean(out) == filepath.Clean(o.ActivityOut) {
		return nil, fault.Usage("the script and the activity file are both %s; name two files", out)
	}
	for _, target := range []string{out, o.ActivityOut} {
		if err := refuseOverwrite(target, append(o.besideFiles(), path)...); err != nil {
			return nil, err
		}
	}
	t, err := loadTrace(ctx, path, filepath.Dir(out), o.TraceOptions)
	if err != nil {
		return nil, err
	}
	defer t.close(&err)
	err = atomicfile.Write(out, func(file io.Writer) error {
		w := ns2.NewWriter(file)
		if report, err = t.emit(ctx, shifted(w.Write, o.FromZero, path)); err != nil || o.ActivityOut == "" {
			return err
		}
		return atomicfile.Write(o.ActivityOut, w.WriteActivity)
	})
	if err == nil && o.ActivityOut == "" && report.summary.MostAtOnce < report.Tracks {
		report.Warnings = append(report.Warnings, "in ns-3 a node stands on the road before it enters and after it leaves; --activity-out writes when to switch it on and off")
	}
	return report, err
}

// shifted makes the first sample's time 0, or else refuses negative times, which ns-3 skips.
func shifted(write func(*table.Sample) error, fromZero bool, name string) func(*table.Sample) error {
	var start time.Duration
	started := false
	return func(s *table.Sample) error {
		if fromZero && !started {
			start, started = s.Time, true
		}
		if s.Time -= start; s.Time < 0 {
			return fault.Usage("%s starts at %v, and ns-3 has no time before 0; add --from-zero", name, s.Time)
		}
		return write(s)
	}
}
