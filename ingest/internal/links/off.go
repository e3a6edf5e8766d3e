package links

import (
	"fmt"
	"math"
	"slices"

	"beaconry/ingest/internal/position"
)

const (
	// A radio may have been off in a silence of over offInside seconds, or offAtEnd at an end of the log.
	offInside, offAtEnd = 10, 2
	// activePause is the most seconds between two rows or fixes of a station that is at work.
	activePause = 3
	// closeRange is the metres within which a link that works does not fall silent for long.
	closeRange = 50
)

// noteActivity extends the stretches in which the link has rows.
func (l *link) noteActivity(time float64) {
	if n := len(l.active); n > 0 && time >= l.active[n-1].From && time <= l.active[n-1].To+activePause {
		l.active[n-1].To = max(l.active[n-1].To, time)
	} else if n < maxActive {
		l.active = append(l.active, position.Span{From: time, To: time})
	} else {
		l.active[n-1] = l.active[n-1].Union(position.Span{From: time, To: time})
	}
}

// maxActive bounds the stretches kept for a link whose rows are in no order.
const maxActive = 1 << 12

// wasOff reports that a silence was plainly not the channel's doing. Either the receiver's
// own frames or track stop with it, or it goes on at a range at which the link always works.
func (e *emitter) wasOff(s silence) bool {
	l, long := e.link, e.duration(s) > offInside
	if !long && e.isInner(s) || e.series.Len == 0 {
		return false
	}
	span := position.Span{From: seconds(e.stampIn(s, s.from)), To: seconds(e.stampIn(s, s.to-1))}
	inner := position.Span{From: span.From + min(activePause, span.Length()/4), To: span.To - min(activePause, span.Length()/4)}
	alive := func() bool {
		return slices.ContainsFunc(l.recording.station(l, receiver).logged, func(other *link) bool {
			return slices.ContainsFunc(other.active, inner.Overlaps)
		})
	}
	if long && l.timed && e.recordStops(s, span, inner) {
		return !alive()
	}
	// Without a transmit log it may be the sender that was off, whatever else the receiver logged.
	return e.staysNear(s) && (l.source == nil || !alive())
}

// recordStops reports that what the receiver logs of itself ends where a silence begins, and resumes where it ends.
func (e *emitter) recordStops(s silence, span, inner position.Span) bool {
	stops := func(record []position.Span) bool {
		reaches := func(time float64) bool {
			return slices.ContainsFunc(record, func(r position.Span) bool {
				return r.Length() > activePause && r.Overlaps(position.Span{From: time - activePause, To: time + activePause})
			})
		}
		return (e.hasRowBefore(s) || e.hasRowAfter(s)) && (!e.hasRowBefore(s) || reaches(span.From)) && (!e.hasRowAfter(s) || reaches(span.To)) &&
			!slices.ContainsFunc(record, inner.Overlaps)
	}
	w := e.link.recording.station(e.link, receiver)
	return stops(w.ownFrames) || e.given[receiver] != nil && stops(e.given[receiver].Stretches(activePause))
}

// staysNear reports that a silence lasts too long within the sure range. Inside a log
// it takes the sender's known position to say so, since the two may have parted unseen.
func (e *emitter) staysNear(s silence) bool {
	limit, stride, beacons := float64(offAtEnd), e.stride(s), 0
	if e.isInner(s) {
		limit = offInside
	}
	if e.series.Distances == nil || e.isInner(s) && e.route == nil {
		return false
	}
	if math.IsNaN(e.near) {
		e.near = e.sureRange()
	}
	for slot := s.from; slot < s.to && e.near > 0; slot += stride {
		if cm := e.distanceIn(s, slot); cm >= 0 && float64(cm) <= 100*e.near && (!e.isInner(s) || e.knowsEnd(slot, sender)) {
			beacons += stride
		}
	}
	return float64(beacons)*e.period > limit
}

// sureRange returns the metres within which the link would not have been silent. It finds the
// distance up to which the link delivers 95%, long silences apart. Buildings may block a link
// well inside that, so the result is a third of it, or closeRange if the link works that far.
func (e *emitter) sureRange() float64 {
	const width, enough = 25, 20 // metres of a class, and beacons
	var sent, received [40]int
	for _, g := range e.segments {
		for row := g.From; row < g.To; row++ {
			class := int(e.series.Distances[row]) / (100 * width)
			if e.series.Distances[row] < 0 || class >= len(sent) {
				continue
			}
			if sent[class]++; e.code(codeMissed, row) == 0 {
				received[class]++
			}
			if row+1 < g.To {
				if step := int(e.series.Slots[row+1] - e.series.Slots[row]); float64(step)*e.period <= offInside {
					sent[class] += step - 1
				}
			}
		}
	}
	works := 0.0
	for class, n := range sent {
		if n >= enough && 100*received[class] < 95*n {
			break
		} else if n >= enough {
			works = float64((class + 1) * width)
		}
	}
	return max(min(works, closeRange), works/3)
}

func (e *emitter) countOff(s silence) {
	length := float64(s.to-s.from) * e.period
	if e.offs, e.OffSeconds = e.offs+1, e.OffSeconds+length; e.offs == 1 {
		when := fmt.Sprintf("from %.1f s after the first reception", seconds(e.stampIn(s, s.from)-e.stampOf(0)))
		switch s.row {
		case 0:
			when = "before the first reception"
		case e.series.Len:
			when = "after the last reception"
		}
		e.firstOff = fmt.Sprintf("%s: %s, for %.1f s %s", e.link.recording.path, e.link.describe(), length, when)
	}
}

func (s *Set) warnOfOff() {
	more := ""
	if s.offs > 1 {
		more = fmt.Sprintf(", and %d more", s.offs-1)
	}
	if s.offs > 0 {
		s.warn("left out %.1f s of silence in which a radio was plainly off, since the two ends were close or the receiver's own frames or track stop too: %s%s",
			s.OffSeconds, s.firstOff, more)
	}
}
