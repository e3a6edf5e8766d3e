package piggyback

import "cmp"

func init() {
	Register(Strategy{Name: "nc-owl", Uses: []string{"m", "alpha", "congested", "random_partner", "whole_ages"}, Select: codedOWL})
}

// codedOWL fills two fields at a time with owl's choices from behind and from
// ahead, each coded with a neighbour from the other side.
func codedOWL(v *View) {
	for range (v.Free() + 1) / 2 {
		behind, ahead := v.oldestOfEachSide()
		first, second := v.partner(behind, ahead, true), v.partner(ahead, behind, false)
		v.AddCoded(behind, first)
		v.AddCoded(ahead, second)
	}
}

// partner returns one of the two nearest on a side, the older or a random one, to be coded with far.
// With section V's changes it is not a record that the beacon carries anyway, such
// as taken, nor one that is older than M, since few would still hold that.
func (v *View) partner(far, taken *Entry, ahead bool) *Entry {
	var near [2]*Entry
	v.Nearest(near[:], ahead)
	for i, e := range near {
		if e != nil && v.Config.Congested && (e == taken || e.chosen) {
			near[i] = nil
		}
	}
	partner := cmp.Or(near[0], near[1])
	if near[0] != nil && near[1] != nil {
		if v.Config.RandomPartner {
			partner = near[v.Rand.IntN(2)]
		} else if near[1].Age > near[0].Age {
			partner = near[1]
		}
	}
	if v.Config.Congested && far != nil && partner != nil && float64(partner.Age) > float64(v.Config.M) {
		return nil
	}
	return partner
}
