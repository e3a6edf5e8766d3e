// Package losses tallies why frames are lost on a shared medium. It gives losses_by_distance.
package losses

import (
	"math"

	"beaconry/replay"
	"beaconry/table"
)

// An Outcome is what became of a frame at one radio. The first that applies is the one counted.
type Outcome uint8

// The outcomes.
const (
	Weak       Outcome = iota // it would have been lost on an empty medium too
	Sending                   // the radio was sending
	Receiving                 // the radio had locked on to another frame
	Interfered                // other frames drowned it
	Dropped                   // it never left the sender's queue
	Received
	outcomeKinds
)

var outcomeFigures = [outcomeKinds]string{"weak_fraction", "sending_fraction", "receiving_fraction", "interference_fraction", "dropped_fraction", "received_fraction"}

// A Tally counts outcomes by distance, out to the measured range or the reach.
type Tally struct {
	w          *replay.World
	wanted     bool
	bin, scope float64
	counts     [][outcomeKinds]int
}

// New returns a Tally, which reports at the end of the replication.
func New(w *replay.World, reach float64) *Tally {
	l := &Tally{w: w, bin: w.Measure().Bin, scope: min(w.Scope(), reach)}
	l.counts = make([][outcomeKinds]int, int(l.scope/l.bin)+2)
	if l.wanted = new(w.Measure()).Wants("losses_by_distance"); l.wanted {
		w.AtEnd(l.report)
	}
	return l
}

// Count adds the outcomes of one frame, given the squares of the radios' distances.
func (l *Tally) Count(squares []float32, outcomes []Outcome) {
	if !l.wanted {
		return
	}
	scope, perBin := float32(l.scope*l.scope), (1+1e-12)/l.bin // a distance on an edge belongs above it
	counts, outcomes := l.counts, outcomes[:len(squares)]
	for i, squared := range squares {
		if squared < scope {
			counts[int(math.Sqrt(float64(squared))*perBin)][outcomes[i]]++
		}
	}
}

func (l *Tally) report() {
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
