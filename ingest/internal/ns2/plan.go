package ns2

import (
	"context"
	"math"

	"beaconry/ingest/internal/source"
)

// An event changes a node at one time.
type event struct {
	x, y  float64 // the velocity for a move, the position for a leap
	node  int32
	verb  verb
	minor bool // changes the path too little to need a row
}

// minorDrift, in metres, is how far a path may be off for want of a row at an arrival.
const minorDrift = 0.05

// A leg is what ns-3 remembers of a node's last setdest while it reads the script.
type leg struct {
	fromX, fromY, toX, toY float64
	vx, vy                 float64
	departure, arrival     float64
	stopAt                 float64 // the arrival, before any timed set
	stops                  bool    // a stop is still to be scheduled
	begun                  bool
}

// oddities counts what makes ns-3 move nodes otherwise than a script's author meant.
type oddities struct{ leaps, backward, firstLegs, lateEntries int }

func nanoseconds(seconds float64) int64 { return int64(math.Round(seconds * 1e9)) }

func (s *script) plan(ctx context.Context) error {
	for i := range s.nodes {
		n := &s.nodes[i]
		n.leg.toX, n.leg.toY = n.x, n.y
	}
	var odd oddities
	err := s.statements.Each(ctx, func(_ int64, st *statement) error {
		n := &s.nodes[st.node]
		if st.verb == start || st.verb == stop {
			return s.events.Add(nanoseconds(st.at), &event{node: st.node, verb: st.verb})
		}
		odd.note(n, st)
		n.leg.stops = n.leg.stops && n.leg.arrival <= st.at // otherwise ns-3 cancels it
		if st.verb == leap {
			n.set(st) // ns-3 moves the node at once, as well as at the time given
			n.leg.toX, n.leg.toY, n.leg.departure, n.leg.arrival = n.x, n.y, st.at, st.at
			return s.events.Add(nanoseconds(st.at), &event{x: n.x, y: n.y, node: st.node, verb: leap})
		}
		if err := s.arrive(st.node, st.at); err != nil {
			return err
		}
		if !n.leg.head(st) {
			return nil
		}
		return s.events.Add(nanoseconds(st.at), &event{x: n.leg.vx, y: n.leg.vy, node: st.node, verb: move})
	})
	for i := 0; err == nil && i < len(s.nodes); i++ {
		err = s.arrive(int32(i), math.Inf(1))
	}
	odd.warn(s.in, s.scheduled)
	return err
}

// head starts the leg of a setdest, and reports whether that sets a velocity.
func (l *leg) head(st *statement) bool {
	x, y, speed := l.toX, l.toY, st.args[2]
	if l.arrival > st.at {
		x, y = l.fromX+l.vx*(st.at-l.departure), l.fromY+l.vy*(st.at-l.departure)
	}
	*l = leg{fromX: x, fromY: y, toX: x, toY: y, departure: st.at, arrival: st.at, stopAt: st.at, stops: speed == 0, begun: true}
	duration := math.Hypot(st.args[0]-x, st.args[1]-y) / speed
	if !(speed > 0 && duration > 0) {
		return false
	}
	l.vx, l.vy = (st.args[0]-x)/duration, (st.args[1]-y)/duration
	l.toX, l.toY, l.arrival, l.stopAt, l.stops = st.args[0], st.args[1], st.at+duration, st.at+duration, true
	return true
}

// arrive schedules the stop at the end of a node's leg, given the time of its next statement.
func (s *script) arrive(node int32, next float64) error {
	l := &s.nodes[node].leg
	if !l.stops {
		return nil
	}
	if s.rest = max(s.rest, l.stopAt); l.stopAt > source.MaxResampled {
		return nil
	}
	speed := math.Hypot(l.vx, l.vy)
	minor := speed > 0 && next >= l.stopAt && (next-l.stopAt)*speed < minorDrift
	return s.events.Add(nanoseconds(l.stopAt), &event{node: node, verb: move, minor: minor})
}

func (o *oddities) note(n *node, st *statement) {
	if st.at < n.statesAt {
		o.backward++
	}
	n.statesAt = max(n.statesAt, st.at)
	if st.verb == leap {
		o.leaps++
	} else if !n.leg.begun {
		// traceExporter first sends each node to where it already is.
		if o.firstLegs++; st.args[0] == n.x && st.args[1] == n.y {
			o.lateEntries++
		}
	}
}

func (o *oddities) warn(in *source.Input, scheduled bool) {
	if o.backward > 0 {
		in.Warn("a node's statements are out of order (%d in all); ns-3 then takes wrong paths, and so does this trace; sort the script by time", o.backward)
	}
	if o.leaps > 0 {
		in.Warn("a position is set at a later time (%d in all); in ns-3, and so here, that also changes where the node starts", o.leaps)
	}
	if o.firstLegs == 0 || o.lateEntries < o.firstLegs {
		return
	}
	in.Warn("the script looks like traceExporter's, whose nodes lag SUMO by one step; read the FCD output itself if you have it")
	if !scheduled {
		in.Warn("without --activity, each node stands on the road before it enters and after it leaves")
	}
}
