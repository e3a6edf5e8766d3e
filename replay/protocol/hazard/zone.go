package hazard

import (
	"math"
	"slices"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/site"
)

// The zone is traced back from the accident through the traffic itself, so it
// follows bends and needs no map. One vehicle is behind another if an arc could
// take it there within these limits.
const (
	maxStep   = 1000 // m
	maxOffset = 20   // m to the side
	minCosine = 0.5  // of the turn, so 60 degrees
)

// A mark is a place on the way to the accident.
type mark struct {
	at, heading site.Point
	remaining   float64 // m along the road
	node        replay.Node
}

// behind returns how far m lies behind another mark along the road, if it does.
func (m *mark) behind(ahead *mark) (float64, bool) {
	chord, cosine := ahead.at.Sub(m.at), m.heading.Dot(ahead.heading)
	if cosine < minCosine || chord.Dot(chord) > maxStep*maxStep {
		return 0, false
	}
	// The chord of an arc runs midway between the headings at its ends.
	length := math.Sqrt(2 + 2*cosine)
	midway := site.Point{X: (m.heading.X + ahead.heading.X) / length, Y: (m.heading.Y + ahead.heading.Y) / length}
	along := chord.Dot(midway)
	if along <= 0 || math.Abs(chord.X*midway.Y-chord.Y*midway.X) > maxOffset {
		return 0, false
	}
	if half := math.Acos(min(cosine, 1)) / 2; half > 0 {
		along *= half / math.Sin(half)
	}
	return along, true
}

// zone returns the vehicles, equipped or not, that are at most length behind one
// of the accident's marks. They all have the same place.
func zone(w *replay.World, accident []mark, length float64) []mark {
	var outside []mark
	for _, n := range slices.DeleteFunc(w.Near(nil, accident[0].at.X, accident[0].at.Y, length+maxOffset), w.IsUnit) {
		s := w.State(n)
		outside = append(outside, mark{at: site.Of(s), heading: site.Heading(s), node: n})
	}
	marks := append([]mark(nil), accident...)
	for i := 0; i < len(marks); i++ {
		ahead, kept := marks[i], outside[:0]
		for _, m := range outside {
			if metres, ok := m.behind(&ahead); ok && ahead.remaining+metres <= length {
				m.remaining = ahead.remaining + metres
				marks = append(marks, m)
			} else {
				kept = append(kept, m)
			}
		}
		outside = kept
	}
	return marks[len(accident):]
}
