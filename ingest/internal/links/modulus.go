package links

import "math/bits"

// An extent is what the rows of a link show of their counter's range.
type extent struct {
	// top is the highest value that stood close to the one before and was not taken
	// back by the one after, which garbage hardly ever manages.
	top, highest int64
	lastStep     int64
	orderly      int // such values
	wraps        int
}

func (e *extent) add(before, counter int64) {
	const near = 10
	step := counter - before
	takenBack := e.lastStep > 1 && step < 0 && step >= -e.lastStep
	if e.lastStep != 0 && max(e.lastStep, -e.lastStep) <= near && !takenBack {
		e.top, e.orderly = max(e.top, before), e.orderly+1
	}
	if step == 1 && e.lastStep == 1 {
		e.top = max(e.top, counter)
	}
	if before >= e.top-near && counter <= near && step < -3*near {
		e.wraps++
	}
	e.highest, e.lastStep = max(e.highest, counter), step
}

// findModuli settles for each stream where its counter wraps. Too low a power of
// two does no harm where there are stamps, since the counter wraps there as well.
func (r *Recording) findModuli() {
	streams := map[string]extent{}
	for _, l := range r.links {
		e := streams[l.Stream]
		streams[l.Stream] = extent{top: max(e.top, l.extent.top), wraps: e.wraps + l.extent.wraps}
	}
	for _, l := range r.links {
		e := streams[l.Stream]
		if l.extent.orderly < max(50, l.counted/5) { // too few to have shown the range
			e.top = max(e.top, l.extent.highest)
		}
		switch round := (e.top + 1) / 50 * 50; {
		case r.set.CounterBits > 0:
			l.modulus = 1 << min(r.set.CounterBits, 32)
		case r.counterBits > 0:
			l.modulus = 1 << r.counterBits
		case e.wraps >= 3 && round > 0 && e.top <= round && round < 1<<32: // 0 to 99, or 1 to 1000
			l.modulus = round
		default:
			l.modulus = 1 << min(max(bits.Len64(uint64(e.top)), 4), 32)
		}
	}
}
