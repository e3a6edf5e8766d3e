package campaign

import (
	"cmp"
	"context"
	"io"
	"path/filepath"

	"github.com/klauspost/compress/gzip"

	"beaconry/internal/atomicfile"
	"beaconry/replay"
	"beaconry/replay/beaconlog"
)

// writeLog plays a run's first replication again, with a logger on every radio.
func (c *Campaign) writeLog(ctx context.Context, r *run, dir string) error {
	setup, err := r.setup(ctx)
	if err != nil {
		return err
	}
	setup.Measure.Sample = 0 // the log has every sender
	return atomicfile.Write(filepath.Join(dir, beaconFile), func(w io.Writer) error {
		packed, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
		if err != nil {
			return err
		}
		log := beaconlog.New(packed)
		setup.Tap = log
		if _, err := replay.Run(ctx, setup, replay.Seed{Seed: c.plan.Seed}); err != nil {
			return err
		}
		return cmp.Or(log.Close(), packed.Close())
	})
}
