package piggyback

import "math"

// The reference strategies, and those that rank the table by one quantity.
func init() {
	Register(Strategy{Name: "single-hop"})
	Register(Strategy{Name: "full", Select: everything, unlimited: true})
	Register(Strategy{Name: "random", Select: atRandom})
	Register(Strategy{Name: "oi", Select: func(v *View) { v.Fill(oldest) }})
	Register(Strategy{Name: "ni", Select: func(v *View) { v.Fill(func(e *Entry) float64 { return -oldest(e) }) }})
	Register(Strategy{Name: "fi", Select: func(v *View) { v.Fill(v.recordedDistance) }})
	Register(Strategy{Name: "ci", Select: func(v *View) {
		v.Fill(func(e *Entry) float64 { return -v.recordedDistance(e) })
	}})
}

func everything(v *View) {
	for i := range v.Entries() {
		v.Add(&v.Entries()[i])
	}
}

func atRandom(v *View) {
	entries := v.Entries()
	for left := min(v.Free(), len(entries)); left > 0; {
		if e := &entries[v.Rand.IntN(len(entries))]; !e.chosen {
			v.Add(e)
			left--
		}
	}
}

func oldest(e *Entry) float64 { return float64(e.Age) }

// recordedDistance returns how far the source was from this vehicle when it made
// the record, taking this vehicle to have kept its velocity since.
func (v *View) recordedDistance(e *Entry) float64 {
	x, y := v.Own.at(e.Time)
	return math.Hypot(float64(x-e.X), float64(y-e.Y))
}
