package piggyback

import (
	"math"

	"beaconry/replay/internal/kernel"
)

func init() {
	Register(Strategy{Name: "owl", Uses: []string{"alpha", "congested", "whole_ages"}, Select: owl})
	Register(Strategy{Name: "owl-np", Uses: []string{"alpha", "congested", "p", "whole_ages"}, Select: owlOrNeighbours})
}

// owl forwards the oldest records that are no older than alpha.
func owl(v *View) { v.Fill(v.oldestWithLimit) }

// oldestWithLimit ranks the records within alpha by age. With section V's change
// the others follow, youngest first, so that no field stays empty.
func (v *View) oldestWithLimit(e *Entry) float64 {
	age := float64(e.Age)
	switch {
	case age <= v.Config.Alpha && v.Config.WholeAges:
		return math.Ceil(age) + v.Rand.Float64()/2 // the fraction breaks ties
	case age <= v.Config.Alpha:
		return age
	case v.Config.Congested:
		return -age
	}
	return Skip
}

// oldestOfEachSide is BestOf each Side by oldestWithLimit. With exact ages it takes one pass.
func (v *View) oldestOfEachSide() (behind, ahead *Entry) {
	if v.Config.WholeAges {
		return v.BestOf(v.Side(false), v.oldestWithLimit), v.BestOf(v.Side(true), v.oldestWithLimit)
	}
	limit := float32(v.Config.Alpha)
	if float64(limit) > v.Config.Alpha {
		limit = math.Nextafter32(limit, 0)
	}
	alpha, beyond := math.Float32bits(limit), uint32(math.MaxUint32)
	if v.Config.Congested {
		beyond = 0
	}
	best := [2]key{none, none}
	for i := range v.entries {
		if e := &v.entries[i]; !e.chosen {
			age := math.Float32bits(e.Age)
			rank := age | beyond
			if age <= alpha {
				rank = alpha - age
			}
			best[kernel.One(e.Ahead)] = min(best[kernel.One(e.Ahead)], keyOf(rank, i, e.Ahead))
		}
	}
	return v.entry(best[0], false), v.entry(best[1], true)
}

// owlOrNeighbours is owl, except that now and then a beacon carries neighbours
// alone. The chance is p where the vehicle knows as many ahead as behind, and
// falls in proportion to nothing at either end of the line.
func owlOrNeighbours(v *View) {
	fewer := min(len(v.Side(true)), len(v.Side(false)))
	if v.Rand.Float64()*float64(len(v.Entries())) < 2*v.Config.P*float64(fewer) {
		near := v.neighbourhood()
		v.Fill(near.oldest)
	}
	owl(v)
}
