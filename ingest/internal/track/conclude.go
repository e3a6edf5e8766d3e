package track

import (
	"fmt"
	"math"
	"time"

	"beaconry/ingest/internal/source"
)

// conclude completes the summary and warns of what is suspicious.
func (k *tracker) conclude(v *view) error {
	in := k.in
	k.MeanSpeed /= float64(k.speeds)
	if v.epoch != 0 {
		k.Epoch = time.Unix(0, int64(v.epoch)).UTC()
	}
	if v.projection != nil {
		k.Frame = v.projection.String()
		if far := max(math.Abs(k.Min[0]-v.projection.East), math.Abs(k.Max[0]-v.projection.East)); far > 600e3 {
			in.Warn("positions lie up to %.0f km east or west of the projection's meridian, where distances come out over 0.4%% too long", far/1e3)
		}
	}
	if k.Repeats > 0 {
		in.Dropped["repeated"] = int64(k.Repeats)
	}
	if k.Clashes > 0 {
		in.Dropped["at a second place at one time"] = int64(k.Clashes)
		cause := "do several runs share the file (--where)"
		if in.NoIDs {
			cause = "does a column tell several vehicles apart (--columns vehicle=NAME)"
		} else if in.Joined {
			cause = "do the files use the same ids (--columns vehicle= names each vehicle after its file)"
		}
		in.Warn("%s put a vehicle in a second place at one time, first %v, and the earlier row was kept; are the times rounded, or %s?", count(k.Clashes, "row"), k.clash, cause)
	}
	if n := in.Dropped[source.NoPosition]; n > 0 && k.Samples > 0 {
		in.Warn("dropped %s %s", count(int(n), "row"), source.NoPosition)
	}
	if n := in.Dropped[source.NoFix]; n > 0 && k.Samples > 0 {
		in.Warn("dropped %s at 0° 0° or outside the range of degrees, as a receiver without a fix reports", count(int(n), "row"))
	}
	if n := in.Dropped[strayReason]; n > 0 {
		in.Warn("dropped %s with a stray fix, too far from the fixes around it to have been driven", count(int(n), "row"))
	}
	if k.mostAtOrigin > 2 && !in.Resampled { // a script's nodes start there unless it places them
		in.Warn("up to %d vehicles are at exactly 0, 0 at once, as receivers without a fix report; such rows are no positions, so remove them or leave their x and y empty", k.mostAtOrigin)
	}
	k.warnOfReference(in)
	if k.coarseTime > k.legTime/4 && !in.Tracked {
		in.Warn("the rows are typically %g s and up to %.0f m apart, so the positions between them are guesses that can be off by %.0f m; "+
			"distances, position errors and collision warnings from a replay are no finer than that", k.Step.Seconds(), k.longestLeg, k.longestLeg/2)
	}
	if k.End-k.Start > source.EarliestDate {
		in.Warn("the times span %.0f years, so some seem to be dates and others not; keep one kind with --begin or --end", (k.End-k.Start).Hours()/24/365)
	}
	if k.Gaps > 0 {
		in.Warn("a track ends at %s in a vehicle's rows, first %v; nothing is interpolated across one, unless --max-gap allows it", count(k.Gaps, "gap"), k.gap)
	}
	if k.Jumps > 0 {
		in.Warn("a track ends at %s, too far to have been driven, first %v", count(k.Jumps, "teleport"), k.jump)
	}
	if k.MaxSpeed > topSpeed {
		in.Warn("speeds reach %.0f m/s; check the units (--units)", k.MaxSpeed)
	}
	if k.Samples > 0 && k.Start == k.End {
		in.Warn("all rows have one time, so the trace has no duration")
	} else if k.Samples > 0 && int64(k.Tracks) == k.Samples {
		in.Warn("no track has two rows, so no vehicle is ever on the road; check the column of ids (--columns) and --max-gap")
	} else if k.Samples > 0 && !k.headed {
		in.Warn("no vehicle moves or has a heading, so a replay has them face along their line, towards the east or north; a heading column says otherwise")
	}
	if k.Jumps > 2 && int64(k.Jumps) > (k.Samples-int64(k.Vehicles))/2 {
		return in.File.Errorf(0, "most steps are too long to have been driven, first %v; check the columns (--columns) and their units (--units)", k.jump)
	}
	return nil
}

func (e event) String() string { return fmt.Sprintf("%q at %g s", e.vehicle, e.time.Seconds()) }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
