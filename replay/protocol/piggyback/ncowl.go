package piggyback

func init() {
	Register(Strategy{Name: "nc-owl", Uses: []string{"m", "alpha", "congested"}, Select: codedOWL})
}

// codedOWL fills its fields from behind and from ahead in turn. Each has owl's
// choice from that side, coded with one of the two nearest on the other side.
// With section V's changes no record is sent twice, and a neighbour's record
// that is older than M is left out, since few would still hold it.
func codedOWL(v *View) {
	congested := v.Config.Congested
	for field := range v.Free() {
		ahead := field%2 == 1
		far := v.BestOf(v.Side(ahead), v.oldestWithLimit)
		var near [2]*Entry
		v.Nearest(near[:], !ahead)
		if near[1] != nil && near[1].Age > near[0].Age {
			near[0], near[1] = near[1], near[0]
		}
		partner := near[0]
		if congested && partner != nil && partner.chosen {
			if partner = near[1]; partner != nil && partner.chosen {
				partner = nil
			}
		}
		if congested && far != nil && partner != nil && float64(partner.Age) > float64(v.Config.M) {
			partner = nil
		}
		v.AddCoded(far, partner)
		if !congested {
			v.forgetChoices(far, partner)
		}
	}
}

// forgetChoices lets entries be chosen again.
func (v *View) forgetChoices(entries ...*Entry) {
	for _, e := range entries {
		if e != nil {
			e.chosen = false
		}
	}
}
