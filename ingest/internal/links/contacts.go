package links

import (
	"math"
	"time"

	"beaconry/ingest/internal/losses"
	"beaconry/table"
)

// An emitter cuts the placed rows of one link into contacts and bursts.
type emitter struct {
	*Set
	link    *link
	series  *losses.Series
	columns []int // for each stored label, its code in this link, or -1
	write   func(*table.Burst) error

	burst table.Burst
	row   int // that the burst took its class from
	err   error

	received, slots int
}

// tooLong reports whether receptions so many slots apart are in different contacts.
func (e *emitter) tooLong(slots int) bool {
	return float64(slots)*float64(e.Report.Period) > float64(e.MaxGap)*(1+1e-9)
}

func (e *emitter) code(code, row int) uint16 {
	if code < 0 || code >= len(e.series.Codes) || e.series.Codes[code] == nil {
		return 0
	}
	return e.series.Codes[code][row]
}

func (e *emitter) segment(g losses.Segment) {
	last, open := int(g.First)-1, false // the slot of the last reception
	for row := g.From; row < g.To; row++ {
		if e.code(codeMissed, row) != 0 {
			continue
		}
		slot := int(e.series.Slots[row])
		lost := slot - last - 1
		switch {
		case lost > 0 && e.tooLong(lost+1):
			e.endContact(open)
			e.cut(lost, open)
			e.begin(row)
		case !open && lost > 0:
			e.begin(row)
			e.burst.Lost, e.burst.Time = lost, e.burst.Time-time.Duration(lost)*e.Report.Period
			fallthrough
		case open && (lost > 0 || !e.sameClass(row)):
			e.burst.Lost = lost
			e.flush()
			e.begin(row)
		case !open:
			e.begin(row)
		}
		e.burst.Received++
		last, open = slot, true
	}
	switch lost := int(g.Last) - last; {
	case lost > 0 && e.tooLong(lost+1):
		e.cut(lost, false)
	case open:
		e.burst.Lost = lost
	case lost > 0:
		e.beginUnheard(g)
		e.burst.Lost, open = lost, true
	}
	e.endContact(open)
}

// cut counts a silence that is left out. One between two receptions lasts a period more than its losses.
func (e *emitter) cut(lost int, between bool) {
	e.Cuts, e.CutSlots, e.CutSeconds = e.Cuts+1, e.CutSlots+lost, e.CutSeconds+float64(lost)*e.Report.Period.Seconds()
	if between {
		e.CutSeconds += e.Report.Period.Seconds()
	}
}

// begin starts a burst at a row.
func (e *emitter) begin(row int) {
	b := &e.burst
	e.row, b.Received, b.Lost = row, 0, 0
	if b.Time = time.Duration(e.series.Slots[row]) * e.Report.Period; e.series.Times != nil {
		b.Time = e.series.Times[row]
	}
	if b.Hop, b.Distance = int(e.code(codeHop, row)), math.NaN(); e.series.Distances != nil {
		b.Distance = math.Round(float64(e.series.Distances[row])*100) / 100
	}
	for i, code := range e.columns {
		if b.Labels[i] = ""; code >= 0 {
			b.Labels[i] = e.link.recording.labels[code-codeLabels].values[e.code(code, row)]
		}
	}
}

// beginUnheard starts the one burst of a contact without a reception.
func (e *emitter) beginUnheard(g losses.Segment) {
	if g.From < g.To {
		e.begin(g.From)
		return
	}
	clear(e.burst.Labels)
	e.burst = table.Burst{Contact: e.burst.Contact, Labels: e.burst.Labels, Distance: math.NaN()}
	if times := e.link.source.sentSeries().Times; times != nil {
		e.burst.Time = times[g.First]
	}
}

func (e *emitter) sameClass(row int) bool {
	for _, codes := range e.series.Codes {
		if codes != nil && codes[row] != codes[e.row] {
			return false
		}
	}
	d := e.series.Distances
	return d == nil || math.Float32bits(d[row]) == math.Float32bits(d[e.row])
}

func (e *emitter) flush() {
	e.received, e.slots = e.received+e.burst.Received, e.slots+e.burst.Received+e.burst.Lost
	if e.burst.Number = e.Contacts; e.err == nil {
		e.err = e.write(&e.burst)
	}
}

func (e *emitter) endContact(open bool) {
	if open {
		e.flush()
		e.Contacts++
	}
}

// isStray reports that no two rows are in one contact, as when a corrupted packet gives a sender that does not exist.
func (e *emitter) isStray(segments []losses.Segment) bool {
	for _, g := range segments {
		for row := g.From + 1; row < g.To; row++ {
			if !e.tooLong(int(e.series.Slots[row] - e.series.Slots[row-1])) {
				return false
			}
		}
	}
	return true
}
