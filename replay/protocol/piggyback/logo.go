package piggyback

import "slices"

func init() {
	Register(Strategy{Name: "logo", Select: logo})
	Register(Strategy{Name: "logol", Uses: []string{"alpha", "congested", "whole_ages"}, Select: logol})
}

// logo gives half of the fields to the oldest neighbours, and the rest to the
// oldest of all.
func logo(v *View) {
	near := v.neighbourhood()
	v.fill(v.Free()/2, near.oldest)
	v.Fill(oldest)
}

// logol is logo with owl's limit on the records of those that are no neighbours.
func logol(v *View) {
	near := v.neighbourhood()
	v.fill(v.Free()/2, near.oldest)
	v.Fill(func(e *Entry) float64 {
		if near.has(e) {
			return Skip
		}
		return v.oldestWithLimit(e)
	})
}

// A neighbourhood is the four nearest vehicles on each side.
type neighbourhood [8]*Entry

func (v *View) neighbourhood() (near neighbourhood) {
	v.Nearest(near[:4], true)
	v.Nearest(near[4:], false)
	return near
}

func (n *neighbourhood) has(e *Entry) bool { return slices.Contains(n[:], e) }

func (n *neighbourhood) oldest(e *Entry) float64 {
	if n.has(e) {
		return oldest(e)
	}
	return Skip
}
