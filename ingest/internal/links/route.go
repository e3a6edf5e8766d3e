package links

import (
	"math"
	"slices"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/position"
)

const (
	// straightFor is the most seconds for which a station is taken to have moved in a straight line.
	straightFor = 10
	// standingWithin is the most metres that a station may move in all, and be taken to stand through its silences.
	standingWithin = 15
	// heldFor is the most seconds by which a reception may lie outside a track, and take its nearest fix.
	heldFor = 0.5
	// wildDistance is the metres by which a row's distance has to differ from the route's to be a glitch.
	wildDistance = 200
)

// A route is where both ends of a link were during one segment, on the emitter's clock.
type route struct {
	ends    [2]path
	outside bool // some positions come from elsewhere than the link's own rows
}

// A path is one end of a route.
type path struct {
	position.Track
	odometer *position.Odometer
	standing position.Span // in which it is known without fixes
}

// at returns a position, and the span across which it is interpolated.
func (p *path) at(time float64) (beacon.Position, position.Span) {
	at, span := p.At(time)
	if time >= p.standing.From && time <= p.standing.To {
		span = position.Span{From: time, To: time}
	}
	return at, span
}

func (r *route) straight(time float64) (metres float64, span position.Span) {
	from, senderSpan := r.ends[sender].at(time)
	to, receiverSpan := r.ends[receiver].at(time)
	if receiverSpan.Length() > senderSpan.Length() {
		return from.Distance(to), receiverSpan
	}
	return from.Distance(to), senderSpan
}

// distance also returns the longer of the spans across which the ends are interpolated. A vehicle
// that leaves on one side and returns on another has not driven through the middle, so across
// a long span the distance is no less than a steady change from that at its start to that at its end.
func (r *route) distance(time float64) (metres float64, span position.Span) {
	if metres, span = r.straight(time); span.Length() <= straightFor {
		return metres, span
	}
	first, _ := r.straight(span.From)
	last, _ := r.straight(span.To)
	switch {
	case math.IsInf(span.From, 0):
		return max(metres, last), span
	case math.IsInf(span.To, 0):
		return max(metres, first), span
	}
	return max(metres, first+(last-first)*(time-span.From)/span.Length()), span
}

func (r *route) travelled(time float64) float64 {
	return r.ends[sender].odometer.At(time) + r.ends[receiver].odometer.At(time)
}

// locate returns the route of each segment, and gives the rows their distances.
func (e *emitter) locate() ([]*route, error) {
	routes := make([]*route, len(e.segments))
	if e.mayLocate() {
		if err := e.chooseTracks(); err != nil {
			return nil, err
		}
		for i, g := range e.segments {
			e.segment = g
			routes[i] = e.findRoute()
		}
		if fits, err := e.checkRoutes(routes); err != nil {
			return nil, err
		} else if !fits {
			clear(routes)
		}
	}
	for i, g := range e.segments {
		if e.segment = g; routes[i] != nil {
			e.measureRows(routes[i])
		} else {
			e.interpolateRows()
		}
	}
	e.link.recording.ranged = e.link.recording.ranged || e.series.Distances != nil || slices.ContainsFunc(routes, func(r *route) bool { return r != nil })
	return routes, nil
}

// findRoute returns nil unless both ends have positions, in the same coordinates.
func (e *emitter) findRoute() *route {
	r := &route{}
	for end := range r.ends {
		p := &r.ends[end]
		if fixed := e.link.recording.fixed; end == receiver && fixed.Known() && e.given[end] == nil && e.series.Points[end] == nil {
			p.Add(0, fixed)
			e.link.recording.located[end] = true
			p.odometer, p.standing = position.NewOdometer(&p.Track), position.Span{From: math.Inf(-1), To: math.Inf(1)}
			continue
		}
		r.outside = e.follow(end, &p.Track) || r.outside
		if p.Clean(); len(p.Fixes) == 0 {
			continue
		}
		e.link.recording.located[end] = true
		p.odometer, p.standing = position.NewOdometer(&p.Track), position.Span{From: math.Inf(1), To: math.Inf(-1)}
		if p.odometer.Total() <= standingWithin && e.given[end] == nil {
			p.standing = p.Span()
		}
	}
	if len(r.ends[sender].Fixes) == 0 || len(r.ends[receiver].Fixes) == 0 {
		return nil
	}
	if r.ends[sender].In != r.ends[receiver].In {
		e.mixedCoordinates = true
		return nil
	}
	return r
}

// follow adds to a track the position of an end at each beacon of the segment. It takes the first that is known
// of the user's track, the transmit log, the link's row and other links' rows, and reports whether it had any but the rows.
func (e *emitter) follow(end int, track *position.Track) (outside bool) {
	l, g := e.link, e.segment
	var sent []position.Point
	if end == sender && l.source != nil {
		sent = l.source.sentSeries().Points[sender]
	}
	add := func(slot int, stamp float64, logged beacon.Position) {
		at := e.lookUp(e.given[end], e.trackTime(end, slot, stamp))
		if !at.Known() && sent != nil {
			at = sent[slot].Unpack(l.source.placed[sender])
		}
		if !at.Known() {
			at = logged
		}
		if !at.Known() {
			at = e.lookUp(e.others[end], stamp)
		}
		track.Add(e.clock(slot), at)
	}
	outside = e.given[end] != nil || sent != nil || e.others[end] != nil
	next := int(g.First)
	for row := g.From; row <= g.To; row++ {
		s := silence{next, int(g.Last) + 1, row}
		if row < g.To {
			s.to = int(e.series.Slots[row])
		}
		for slot := s.from; outside && slot < s.to; slot += s.stride(true) {
			add(slot, seconds(e.stampIn(s, slot)), beacon.Position{})
		}
		if next = s.to + 1; row < g.To {
			add(s.to, seconds(e.stampOf(row)), e.logged(end, row))
		}
	}
	return outside
}

// logged returns the position that a row gives for an end.
func (e *emitter) logged(end, row int) beacon.Position {
	if e.series.Points[end] == nil {
		return beacon.Position{}
	}
	return e.series.Points[end][row].Unpack(e.link.placed[end])
}

// lookUp returns the position on a track, which may be nil, unless its fixes are too far apart there.
func (s *Set) lookUp(t *position.Track, time float64) beacon.Position {
	if t == nil {
		return beacon.Position{}
	}
	at, span := t.At(time)
	if span.Length() > activePause && s.tooLong(span.Length()) {
		return beacon.Position{}
	}
	return at
}

// measureRows gives rows the distance on the route: all if the user gave a track, and otherwise those without a sound one.
func (e *emitter) measureRows(r *route) {
	if e.series.Distances == nil {
		e.series.Distances = slices.Repeat([]int32{noDistance}, e.series.Len)
	}
	tracked := e.given[sender] != nil || e.given[receiver] != nil
	for row := e.segment.From; row < e.segment.To; row++ {
		time, logged := e.clock(int(e.series.Slots[row])), e.series.Distances[row]
		metres, span := r.distance(time)
		switch {
		case e.tooLong(span.Length()) && min(time-span.From, span.To-time) > heldFor:
		case logged < 0, tracked && span.Length() <= activePause, math.Abs(metres-float64(logged)/100) > wildDistance:
			e.series.Distances[row] = centimetres(metres)
		}
	}
}

// interpolateRows gives a distance to the rows that lack one, between two that are at most the max-gap apart.
func (e *emitter) interpolateRows() {
	d, slots, last := e.series.Distances, e.series.Slots, -1
	for row := e.segment.From; d != nil && row < e.segment.To; row++ {
		if d[row] < 0 {
			continue
		}
		if last >= 0 && last+1 < row && !e.tooLong(e.clock(int(slots[row]-slots[last]))) {
			for i := last + 1; i < row; i++ {
				d[i] = d[last] + int32(int64(d[row]-d[last])*int64(slots[i]-slots[last])/int64(slots[row]-slots[last]))
			}
		}
		last = row
	}
}

// warnOfDistances says why a log that has positions has no distances.
func (s *Set) warnOfDistances() {
	for _, r := range s.recordings {
		for end, name := range endNames {
			switch {
			case r.transmitLog || r.ranged || r.located[end]:
			case r.noFix[end] && (r.located[1-end] || r.noFix[1-end] && end == sender):
				s.warn("%s: the %s's coordinates are all 0,0, as from a GPS without a fix, so no distance is known; give %s", r.path, name, positionFlags[end])
			case r.tracked[1-end]:
				s.warn("%s: nothing gives the %s's position, so no distance is known; give %s", r.path, name, positionFlags[end])
			}
		}
	}
}

var positionFlags = [...]string{sender: "--sender-track, or a transmit log with positions", receiver: "--receiver-track, or --receiver-at if it stood still"}
