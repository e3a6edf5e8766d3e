package csma

import (
	"math"

	"beaconry/replay"
	"beaconry/table"
)

// An outcome is what became of a signal. The first that applies is the one counted.
type outcome uint8

const (
	weak       outcome = iota // it would have been lost on an empty medium too
	sending                   // the radio was sending
	receiving                 // the radio had locked on to another frame
	interfered                // other frames drowned it
	dropped                   // it never left the sender's queue
	received
	outcomeKinds
)

var outcomeFigures = [outcomeKinds]string{"weak_fraction", "sending_fraction", "receiving_fraction", "interference_fraction", "dropped_fraction", "received_fraction"}

// losses tallies outcomes by distance, out to the measured range or the reach.
type losses struct {
	w          *replay.World
	bin, scope float64
	counts     [][outcomeKinds]int
}

func newLosses(w *replay.World, reach float64) losses {
	l := losses{w: w, bin: w.Measure().Bin, scope: min(w.Scope(), reach)}
	l.counts = make([][outcomeKinds]int, int(l.scope/l.bin)+2)
	return l
}

func (l *losses) count(s *Signals) {
	scope, perBin := float32(l.scope*l.scope), (1+1e-12)/l.bin // a distance on an edge belongs above it
	counts, outcomes := l.counts, s.outcomes[:len(s.Squares)]
	for i, squared := range s.Squares {
		if squared < scope {
			counts[int(math.Sqrt(float64(squared))*perBin)][outcomes[i]]++
		}
	}
}

func (l *losses) report() {
	var figures []table.Figure
	for _, name := range outcomeFigures {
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
