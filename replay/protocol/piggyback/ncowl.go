package piggyback

func init() {
	Register(Strategy{Name: "nc-owl", Uses: []string{"m", "alpha", "congested"}, Select: codedOWL})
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

// partner returns the older of the two nearest on a side, to be coded with far.
// With section V's changes it is not a record that the beacon carries anyway, such
// as taken, nor one that is older than M, since few would still hold that.
func (v *View) partner(far, taken *Entry, ahead bool) *Entry {
	var near [2]*Entry
	v.Nearest(near[:], ahead)
	var older *Entry
	for _, e := range near {
		if e == nil || v.Config.Congested && (e == taken || e.chosen) {
			continue
		}
		if older == nil || e.Age > older.Age {
			older = e
		}
	}
	if v.Config.Congested && far != nil && older != nil && float64(older.Age) > float64(v.Config.M) {
		return nil
	}
	return older
}
