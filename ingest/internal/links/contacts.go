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

// segment cuts only silences. A row that states a loss says that the contact went on.
func (e *emitter) segment(g losses.Segment) {
	last, open, b := int(g.First)-1, false, &e.burst // last is the slot of the row before
	for row := g.From; row < g.To; row++ {
		slot, missed := int(e.series.Slots[row]), e.code(codeMissed, row) != 0
		silence := slot - last - 1
		if silence > 0 && e.tooLong(silence+1) {
			e.endContact(open)
			e.cut(silence, open)
			silence, open = 0, false
		}
		if !open {
			e.begin(row)
			b.Time -= time.Duration(silence) * e.Report.Period
		}
		if b.Lost += silence; b.Lost > 0 && !missed || !e.sameClass(row, missed) {
			e.flush()
			e.begin(row)
		}
		if missed {
			b.Lost++
		} else {
			b.Received++
		}
		last, open = slot, true
	}
	switch silence := int(g.Last) - last; {
	case silence > 0 && e.tooLong(silence+1):
		e.cut(silence, false)
	case open:
		b.Lost += silence
	case silence > 0:
		e.beginUnheard(g)
		b.Lost, open = silence, true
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

// beginUnheard starts the one burst of a contact without a row.
func (e *emitter) beginUnheard(g losses.Segment) {
	clear(e.burst.Labels)
	e.burst = table.Burst{Contact: e.burst.Contact, Labels: e.burst.Labels, Distance: math.NaN()}
	if times := e.link.source.sentSeries().Times; times != nil {
		e.burst.Time = times[g.First]
	}
}

// sameClass compares a row with the burst. What the row of a loss leaves open stays as it was.
func (e *emitter) sameClass(row int, missed bool) bool {
	for code, codes := range e.series.Codes {
		if codes != nil && code != codeMissed && codes[row] != codes[e.row] && (!missed || codes[row] != 0) {
			return false
		}
	}
	d := e.series.Distances
	return d == nil || math.Float32bits(d[row]) == math.Float32bits(d[e.row]) || missed && math.IsNaN(float64(d[row]))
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
