package records

import (
	"slices"

	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
	"beaconry/replay/metric"
)

// counts is Truth.Counts, without a call through the interface.
func (t *Tracker) counts(f *metric.Frame) bool { return f.Sent >= t.countFrom && t.measure.Covers(f.X) }

func (t *Tracker) sent(f *metric.Frame) {
	if !f.Beacon || !t.space.Surveyed(f.From) {
		return
	}
	t.survey(f.From)
	if s := &t.senders[f.From]; t.counts(f) {
		if s.beacons++; s.beacons%(1<<15) == 0 {
			t.renew(f.From) // before the count can lap a link's
		}
	}
}

// placesOf returns 1 plus the number of a sender's link to each receiver, or 0.
func (t *Tracker) placesOf(s *sender, receivers []space.Node) []int32 {
	t.places = slices.Grow(t.places[:0], len(receivers))[:len(receivers)]
	s.ByPeer().Places(t.places, receivers)
	return t.places
}

// DeliveredTo notes that a beacon, whose sender is present, has reached some vehicles.
func (t *Tracker) DeliveredTo(f *metric.Frame, receivers []space.Node) {
	s := &t.senders[f.From]
	t.sets = append(t.sets[:0], make([]uint64, len(s.Groups))...)
	for j, place := range t.placesOf(s, receivers) {
		if i := place - 1; i >= 0 {
			t.sets[uint(i)/kernel.GroupSize] |= 1 << (uint(i) % kernel.GroupSize)
		} else {
			t.updateUnlinked(s, receivers[j], t.record(f.Sent, f.X, f.Y))
		}
	}
	t.DeliveredOver(f, t.sets)
}

// DeliveredOver is DeliveredTo for a set of links of each group.
func (t *Tracker) DeliveredOver(f *metric.Frame, heard []uint64) {
	s, r, now := t.locate(f.From), t.record(f.Sent, f.X, f.Y), t.clock.Now
	counts, open := t.counts(f), now < t.end
	interval, regular := t.interval(s, f)
	regular, countReceptions := regular && counts && open, counts && t.Receptions.Readers != nil
	for i := range s.Groups {
		g, pairs := &s.Groups[i], s.pairs[i*kernel.GroupSize:]
		ended := g.InRun
		if regular {
			ended &^= heard[i]
		}
		kernel.PrefetchSome(pairs, ended|heard[i]&^g.InRun)
		for ; ended != 0; ended &= ended - 1 {
			t.endRun(s, g, kernel.First(ended), &pairs[kernel.First(ended)])
		}
	}
	if s.last, s.lastAt = r, now; regular {
		s.run.add(&interval)
	} else {
		s.run = Sums{}
	}
	for i := range s.Groups {
		g, pairs := &s.Groups[i], s.pairs[i*kernel.GroupSize:]
		renewed := g.InRun
		for set := heard[i] &^ g.InRun; set != 0; set &= set - 1 {
			k := kernel.First(set)
			p, bin := &pairs[k], g.Bin[k]
			if countReceptions && bin != kernel.OutOfScope {
				t.Receptions.batch = append(t.Receptions.batch, Reception{now, p.direct, p.class})
			}
			if p.direct = now; !open || r.generated <= p.generated {
				continue
			}
			if renewed |= 1 << k; bin != kernel.OutOfScope {
				if t.endSpan(s, p, true); regular {
					t.Totals[p.class].Runs.Subtract(&s.run)
				}
			}
			p.record, p.delay = r, delayOf(now-r.generated, bin)
		}
		if regular {
			g.InRun = renewed
		}
		for set := renewed & g.Watched; set != 0; set &= set - 1 {
			t.informLink(s, g, kernel.First(set), r.generated)
		}
	}
}
