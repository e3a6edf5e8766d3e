package csma

import (
	"math"

	"beaconry/replay"
	"beaconry/table"
)

// A fate is what became of a signal. The first that applies is the one counted.
type fate uint8

const (
	weak       fate = iota // it would have been lost on an empty medium too
	sending                // the radio was sending
	receiving              // the radio had locked on to another frame
	interfered             // other frames drowned it
	dropped                // it never left the sender's queue
	received
	fates
)

var fateFigures = [fates]string{"weak_fraction", "sending_fraction", "receiving_fraction", "interference_fraction", "dropped_fraction", "received_fraction"}

// losses tallies fates by distance, out to the measured range or the reach.
type losses struct {
	w          *replay.World
	bin, scope float64
	counts     [][fates]int
}

func newLosses(w *replay.World, reach float64) losses {
	l := losses{w: w, bin: w.Measure().Bin, scope: min(w.Scope(), reach)}
	l.counts = make([][fates]int, int(l.scope/l.bin)+2)
	return l
}

func (l *losses) count(s *Signals) {
	scope, perBin := float32(l.scope*l.scope), (1+1e-12)/l.bin // a distance on an edge belongs above it
	counts, fates := l.counts, s.fates[:len(s.Squares)]
	for i, squared := range s.Squares {
		if squared < scope {
			counts[int(math.Sqrt(float64(squared))*perBin)][fates[i]]++
		}
	}
}

func (l *losses) report() {
	var figures []table.Figure
	for _, name := range fateFigures {
		figures = append(figures, table.Figure{Name: name, Estimate: table.Share})
	}
	t := l.w.Tally("losses_by_distance", []table.Column{{Name: "from_m", Type: table.Float}, {Name: "to_m", Type: table.Float}}, figures...)
	for bin, counts := range l.counts {
		all := 0
		for _, count := range counts {
			all += count
		}
		if all == 0 {
			continue
		}
		row := t.Row(float64(bin)*l.bin, min(float64(bin+1)*l.bin, l.scope))
		for f, count := range counts {
			row.Add(f, float64(count), float64(all))
		}
	}
}
