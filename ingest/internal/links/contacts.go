package links

import (
	"math"
	"time"

	"beaconry/ingest/internal/losses"
	"beaconry/ingest/internal/position"
	"beaconry/table"
)

// An emitter cuts the placed rows of one link into contacts and bursts.
type emitter struct {
	*Set
	link    *link
	period  float64 // s; the mean interval if the link is not periodic
	series  *losses.Series
	columns []int    // for each stored label, its code in this link, or -1
	located []string // the Located labels of the beacon at hand
	write   func(*table.Burst) error

	given, others    [2]*position.Track // of each end: the user's, and that from other links; nil if there is none
	onSentClock      bool               // the user's track of the sender is on the clock of the transmissions
	mixedCoordinates bool               // the ends' positions cannot be compared

	segments []losses.Segment
	segment  losses.Segment // the one at hand
	route    *route         // of the segment; nil if an end has no position
	moved    float64        // m, in the segments before
	near     float64        // m; see sureRange

	burst     table.Burst
	row       int  // that the burst took its class from, or -1
	inContact bool // the burst's number has beacons that are not cut
	ended     bool // and is to get no more
	wrote     bool
	err       error

	received, slots int
}

// tooLong reports whether a time in seconds is longer than the max-gap.
func (s *Set) tooLong(seconds float64) bool { return seconds > s.MaxGap.Seconds()+1e-6 }

func (e *emitter) code(code, row int) uint16 {
	if code < 0 || row < 0 || code >= len(e.series.Codes) || e.series.Codes[code] == nil {
		return 0
	}
	return e.series.Codes[code][row]
}

// emit writes the link. Only silences are cut: a row that states a loss says that the contact went on.
func (e *emitter) emit(routes []*route) {
	e.near = math.NaN()
	for i, g := range e.segments {
		e.segment, e.route = g, routes[i]
		next := int(g.First)
		for row := g.From; row < g.To; row++ {
			slot := int(e.series.Slots[row])
			if slot > next {
				e.addSilence(silence{next, slot, row})
			}
			e.addRow(row)
			next = slot + 1
		}
		if next <= int(g.Last) {
			e.addSilence(silence{next, int(g.Last) + 1, g.To})
		}
		if e.endContact(); e.route != nil {
			e.moved += e.route.travelled(math.Inf(1))
		}
	}
	if e.wrote {
		e.numbers = e.burst.Number + 1
	}
}

func (e *emitter) addRow(row int) {
	b, missed := &e.burst, e.code(codeMissed, row) != 0
	distance := e.rounded(e.distanceOf(row))
	if missed && math.IsNaN(distance) && b.Received+b.Lost > 0 {
		distance = b.Distance
	}
	slot := int(e.series.Slots[row])
	if e.movesOn(slot) || b.Received+b.Lost == 0 || !missed && (b.Lost > 0 || b.Irregular) || !sameNumber(distance, b.Distance) || !e.sameCodes(row, missed) {
		e.begin(row, slot, e.stampOf(row), distance, false)
		b.RSSI = float64(int16(e.code(codeRSSI, row))) / 100
	}
	if missed {
		b.Lost++
	} else {
		b.Received++
	}
}

// addLosses adds part of a silence, each beacon at its own distance.
func (e *emitter) addLosses(s silence, from, to int, cut bool) {
	b, classRow, stride := &e.burst, s.row-1, e.stride(s)
	if classRow < e.segment.From {
		if classRow = s.row; classRow == e.segment.To {
			classRow = -1
		}
	}
	if e.DistanceStep == 0 && e.Located == nil || e.series.Distances == nil && e.route == nil {
		stride = to - from
	}
	for slot := from; slot < to; slot += stride {
		n, distance := min(stride, to-slot), math.NaN()
		if e.DistanceStep > 0 {
			distance = e.rounded(e.distanceIn(s, slot+n/2))
		}
		if e.movesOn(slot+n/2) || cut && b.Cut == 0 || !cut && b.Received+b.Lost == 0 || !sameNumber(distance, b.Distance) {
			e.begin(classRow, slot, e.stampIn(s, slot), distance, cut)
		}
		if cut {
			b.Cut += n
		} else {
			b.Lost += n
		}
	}
}

func sameNumber(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// rounded returns the metres that are stored for a distance in centimetres.
func (e *emitter) rounded(cm int32) float64 {
	if cm < 0 || e.DistanceStep == 0 {
		return math.NaN()
	}
	step := e.DistanceStep * 100
	return math.Round(math.Ceil(float64(cm)/step-1e-9)*step) / 100
}

// begin writes the burst, and starts another with the hop and the labels of a row.
func (e *emitter) begin(row, slot int, stamp time.Duration, distance float64, cut bool) {
	e.flush()
	b := &e.burst
	if !cut && e.ended {
		b.Number, e.inContact, e.ended = b.Number+1, false, false
	}
	if !cut && !e.inContact {
		e.inContact, e.Contacts = true, e.Contacts+1
	}
	e.row, b.Time, b.Hop, b.Distance, b.RSSI, b.Travelled = row, stamp, int(e.code(codeHop, row)), distance, 0, 0
	if e.route != nil && !e.OnlyLosses {
		b.Travelled = math.Round((e.moved+e.route.travelled(e.clock(slot)))*100) / 100
	}
	copy(b.Labels[len(e.columns):], e.located)
	for i, code := range e.columns {
		if b.Labels[i] = ""; code >= 0 && row >= 0 {
			b.Labels[i] = e.link.recording.labels[code-codeLabels].values[e.code(code, row)]
		}
	}
}

// sameCodes compares a row with the burst. What the row of a loss leaves open stays as it was.
func (e *emitter) sameCodes(row int, missed bool) bool {
	for code, codes := range e.series.Codes {
		if codes != nil && code != codeMissed && codes[row] != codes[e.row] && (!missed || codes[row] != 0) {
			return false
		}
	}
	return true
}

func (e *emitter) flush() {
	b := &e.burst
	if b.Received+b.Lost+b.Cut == 0 {
		return
	}
	e.received, e.slots, e.wrote = e.received+b.Received, e.slots+b.Received+b.Lost, true
	if e.err == nil {
		e.err = e.write(b)
	}
	b.Received, b.Lost, b.Cut = 0, 0, 0
}

func (e *emitter) endContact() {
	e.flush()
	e.ended = e.inContact
}

// isStray reports that no two rows are in one contact, as when a corrupted packet gives a sender that does not exist.
func (e *emitter) isStray() bool {
	for _, g := range e.segments {
		for row := g.From + 1; row < g.To; row++ {
			if !e.tooLong(float64(e.series.Slots[row]-e.series.Slots[row-1]) * e.period) {
				return false
			}
		}
	}
	return true
}
