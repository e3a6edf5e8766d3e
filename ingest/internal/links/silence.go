package links

import (
	"math"
	"time"
)

// A silence is the slots of a segment between two rows, or between a row and an end of the segment.
type silence struct {
	from, to int // to is excluded
	row      int // the one after it, or the segment's To
}

func (e *emitter) hasRowBefore(s silence) bool { return s.row > e.segment.From }
func (e *emitter) hasRowAfter(s silence) bool  { return s.row < e.segment.To }
func (e *emitter) isInner(s silence) bool      { return e.hasRowBefore(s) && e.hasRowAfter(s) }

// duration returns the seconds from the beacon before a silence to the one after it.
func (e *emitter) duration(s silence) float64 {
	if e.link.timing.Irregular && e.isInner(s) && e.series.Times != nil {
		return seconds(e.series.Times[s.row] - e.series.Times[s.row-1])
	}
	return float64(s.to-s.from+1) * e.period
}

// stride returns how many beacons of a silence share one position, which bounds the work on a very long one.
// It is finer if there are positions from outside the link's rows.
func (s silence) stride(outside bool) int {
	if outside {
		return 1 + (s.to-s.from)>>16
	}
	return 1 + (s.to-s.from)>>12
}

func (e *emitter) stride(s silence) int { return s.stride(e.route != nil && e.route.outside) }

// addSilence leaves a silence out if a station was off. Otherwise its beacons are losses,
// except where the distance is unknown for longer than the max-gap: those are cut.
func (e *emitter) addSilence(s silence) {
	duration := e.duration(s)
	if duration > offAtEnd && e.wasOff(s) {
		e.endContact()
		e.countOff(s)
		return
	}
	if !e.tooLong(duration) {
		e.addLosses(s, s.from, s.to, false)
		return
	}
	interval, stride := duration/float64(s.to-s.from+1), e.stride(s)
	for from, to := s.from, s.from; from < s.to; from = to {
		known := e.knowsDistance(from)
		for to < s.to && e.knowsDistance(to) == known {
			if to = min(to+stride, s.to); e.route == nil {
				to = s.to
			}
		}
		cut := !known && e.tooLong(float64(to-from+1)*interval)
		if cut {
			e.endContact()
			e.Cuts, e.CutSlots, e.CutSeconds = e.Cuts+1, e.CutSlots+to-from, e.CutSeconds+float64(to-from)*interval
			if from == s.from && to == s.to && e.isInner(s) { // it lasts a period more than its losses
				e.CutSeconds += interval
			}
		}
		e.addLosses(s, from, to, cut)
	}
}

// clock returns the time of a slot on the clock of a route, which no step of the log's clock disturbs.
func (e *emitter) clock(slot int) float64 { return float64(slot) * e.period }

func (e *emitter) periods(n int) time.Duration {
	return time.Duration(math.Round(float64(n) * e.period * 1e9))
}

// sentTimes returns when each slot was sent, on the sender's clock, or nil if that is unknown.
func (e *emitter) sentTimes() []time.Duration {
	if e.link.source == nil {
		return nil
	}
	return e.link.source.sentSeries().Times
}

func (e *emitter) stampOf(row int) time.Duration {
	if e.series.Times != nil {
		return e.series.Times[row]
	}
	if sent := e.sentTimes(); sent != nil {
		return sent[e.series.Slots[row]]
	}
	return e.periods(int(e.series.Slots[row]))
}

// stampIn returns the stamp that a beacon of a silence would have had.
func (e *emitter) stampIn(s silence, slot int) time.Duration {
	sent, row, rowSlot := e.sentTimes(), s.row-1, s.from-1
	if !e.hasRowBefore(s) {
		row, rowSlot = s.row, s.to
	}
	switch {
	case row == e.segment.To && sent != nil:
		return sent[slot]
	case row == e.segment.To:
		return e.periods(slot)
	case sent != nil:
		return e.stampOf(row) + sent[slot] - sent[rowSlot]
	case e.isInner(s) && e.stampOf(s.row) >= e.stampOf(row):
		return e.stampOf(row) + time.Duration(float64(e.stampOf(s.row)-e.stampOf(row))*s.share(slot))
	}
	return e.stampOf(row) + e.periods(slot-rowSlot)
}

// share returns how far a slot lies from the beacon before the silence, 0, to the one after it, 1.
func (s silence) share(slot int) float64 { return float64(slot-s.from+1) / float64(s.to-s.from+1) }

func (e *emitter) distanceOf(row int) int32 {
	if e.series.Distances == nil || row < e.segment.From || row >= e.segment.To {
		return noDistance
	}
	return e.series.Distances[row]
}

// knowsDistance reports whether both ends' positions are known when a beacon of a silence was sent.
func (e *emitter) knowsDistance(slot int) bool {
	return e.knowsEnd(slot, sender) && e.knowsEnd(slot, receiver)
}

func (e *emitter) knowsEnd(slot, end int) bool {
	if e.route == nil {
		return false
	}
	_, span := e.route.ends[end].at(e.clock(slot))
	return !e.tooLong(span.Length())
}

// distanceIn returns the likeliest distance of a beacon of a silence, in centimetres.
func (e *emitter) distanceIn(s silence, slot int) int32 {
	before, after := e.distanceOf(s.row-1), e.distanceOf(s.row)
	if e.route != nil {
		// Among receptions that have no distance the losses get none, or their class would have only losses.
		if metres, span := e.route.distance(e.clock(slot)); before >= 0 || after >= 0 || !e.tooLong(span.Length()) {
			return centimetres(metres)
		}
	}
	if before < 0 || after < 0 {
		return max(before, after)
	}
	return before + int32(math.Round(float64(after-before)*s.share(slot)))
}
