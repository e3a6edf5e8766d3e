package records

import (
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/replay/internal/space"
)

// A record is the newest state of a source that a receiver has ever held.
type record struct {
	generated time.Duration // events.Never, if there is none
	x, y      float32       // from the tracker's origin
}

func (t *Tracker) record(generated time.Duration, x, y float64) record {
	return record{generated, float32(x - t.originX), float32(y - t.originY)}
}

// moved returns how far a sender has come from a record.
func (s *sender) moved(r *record) float32 {
	return kernel.Root((s.x-r.x)*(s.x-r.x) + (s.y-r.y)*(s.y-r.y))
}

// A pair is what a link's receiver knows of its sender. While the link is in a
// run of receptions, the sender holds the record and both times instead.
type pair struct {
	record
	since   time.Duration // the age has been integrated up to here
	direct  time.Duration // the last reception over this link
	class   int32
	beacons uint16 // the sender's count when the link came into its class
	delay   delay  // of the record
}

// A sender is a vehicle as the source of records.
type sender struct {
	*space.Vehicle
	pairs   []pair // parallel to the links
	node    space.Node
	x, y    float32 // from the tracker's origin, when locate was last called
	covered bool    // by Measure.X, and equipped
	beacons uint16  // how many were counted; it wraps

	last   record // in its last beacon that has ended
	lastAt time.Duration
	run    Sums // of the links that are in a run

	unlinked unlinked
}

// locate returns a sender at its present position.
func (t *Tracker) locate(n space.Node) *sender {
	s := &t.senders[n]
	x, y := t.space.Position(n)
	s.x, s.y = float32(x-t.originX), float32(y-t.originY)
	return s
}

// generated returns when the newest record that has gone over a link was generated.
func (s *sender) generated(link int) time.Duration {
	if g, k := s.At(link); g.InRun>>k&1 != 0 {
		return s.last.generated
	}
	return s.pairs[link].generated
}

// Measure measures n's links, and moves them to the bins of their distances.
func (t *Tracker) Measure(n space.Node, moved bool) {
	s, sp := t.locate(n), t.space
	x, y := sp.Position(n)
	covered := sp.Bodies[n].Equipped && sp.Bodies[n].Counted && t.measure.Covers(x)
	if !moved && covered == s.covered {
		return
	}
	var bins kernel.Bins
	if s.covered = covered; covered {
		bins = t.bins
	}
	changed := t.sets[:0]
	for i := range s.Groups {
		changed = append(changed, s.Groups[i].Measure(sp.Motions, t.clock.Seconds, x, y, bins))
		kernel.PrefetchSome(s.pairs[i*kernel.GroupSize:], changed[i])
	}
	if t.sets = changed; t.clock.Now >= t.end {
		return // frames under way at the end keep their bins
	}
	for i, set := range changed {
		for ; set != 0; set &= set - 1 {
			t.reclassify(s, i*kernel.GroupSize+kernel.First(set), bins.Of(&s.Groups[i], kernel.First(set)))
		}
	}
	if s.BuiltAt == t.clock.Now {
		t.cutOutages(s)
	}
	if t.measure.Place > 0 {
		t.followSquares(s)
	}
}

// followSquares moves the links whose receivers have entered another square.
func (t *Tracker) followSquares(s *sender) {
	for i := range s.pairs {
		if g, k := s.At(i); g.Bin[k] != kernel.OutOfScope && t.All[s.pairs[i].class].Square != t.measure.Square(t.space.Position(space.Node(g.Peer[k]))) {
			t.reclassify(s, i, g.Bin[k])
		}
	}
}

// cutOutages ends the spans that have long been open, since the position error
// is integrated as if the source kept its velocity.
func (t *Tracker) cutOutages(s *sender) {
	limit := t.clock.Now - space.ListLife
	for i := range s.Groups {
		g, pairs := &s.Groups[i], s.pairs[i*kernel.GroupSize:]
		set := g.All()
		if s.lastAt > limit {
			set &^= g.InRun
		}
		for ; set != 0; set &= set - 1 {
			k := kernel.First(set)
			if p := &pairs[k]; g.Bin[k] != kernel.OutOfScope && p.since <= limit && p.generated != events.Never {
				t.reclassify(s, i*kernel.GroupSize+k, g.Bin[k])
			}
		}
	}
}

// HopChanged moves a link to the class of its new hop.
func (t *Tracker) HopChanged(n space.Node, link int) {
	s := t.locate(n)
	g, k := s.At(link)
	t.reclassify(s, link, g.Bin[k])
}

// renew brings the sums of all of n's links up to date.
func (t *Tracker) renew(n space.Node) {
	s := t.locate(n)
	for i := range s.pairs {
		if g, k := s.At(i); g.Bin[k] != kernel.OutOfScope {
			t.reclassify(s, i, g.Bin[k])
		}
	}
	t.flush(batchSize)
}

// reclassify ends a link's time in its class, and starts that in the class of a bin and its present hop.
func (t *Tracker) reclassify(s *sender, link int, bin int16) {
	g, k := s.At(link)
	p, now := &s.pairs[link], t.clock.Now
	if g.InRun>>k&1 != 0 {
		t.endRun(s, g, k, p)
	}
	if g.Bin[k] != kernel.OutOfScope {
		t.Totals[p.class].Beacons += int(s.beacons - p.beacons)
		if p.since < now {
			t.endSpan(s, p, false)
		}
	}
	g.Bin[k], p.since, p.beacons = bin, now, s.beacons
	if bin == kernel.OutOfScope {
		p.direct, p.delay = events.Never, 0
	} else {
		p.class = t.find(s.node, space.Node(g.Peer[k]), int(bin), int(g.Hop[k]))
	}
}

// endSpan passes on a pair's time up to now.
func (t *Tracker) endSpan(s *sender, p *pair, arrived bool) {
	from, to := max(p.since, t.countFrom), min(t.clock.Now, t.end)
	if p.since = to; from <= to && t.Spans.Readers != nil {
		t.Spans.batch = append(t.Spans.batch, Span{})
		span := &t.Spans.batch[len(t.Spans.batch)-1]
		span.From, span.To, span.Generated, span.Class, span.Moved, span.Arrived = from, to, p.generated, p.class, s.moved(&p.record), arrived
		span.delay = p.delay
	}
}
