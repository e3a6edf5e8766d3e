package piggyback

import "math"

func init() {
	Register(Strategy{Name: "owl", Uses: []string{"alpha", "congested"}, Select: owl})
	Register(Strategy{Name: "owl-np", Uses: []string{"alpha", "congested", "p"}, Select: owlOrNeighbours})
}

// owl forwards the oldest records that are no older than alpha.
func owl(v *View) { v.Fill(v.oldestWithLimit) }

// oldestWithLimit ranks the records within alpha by age. With section V's change
// the others follow, youngest first, so that no field stays empty.
func (v *View) oldestWithLimit(e *Entry) float64 {
	rank := math.Copysign(float64(e.Age), v.Config.Alpha-float64(e.Age))
	if !v.Config.Congested && rank < 0 {
		return Skip
	}
	return rank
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
