package replay

import (
	"math"

	"beaconry/internal/fault"
	"beaconry/table"
)

// A Unit is a roadside unit: a radio that stands at a place for the whole trace, whatever the equipment rate.
// It runs the protocol, but is no vehicle: it leads nobody, blocks nothing, and World.Nodes leaves it out.
type Unit struct {
	Name string
	X, Y float64
}

// placeUnits numbers the units after the trace's tracks, so that the vehicles draw what they would without them.
func (w *World) placeUnits() {
	if len(w.setup.Units) == 0 {
		return
	}
	if w.scene.Platoon > 0 {
		w.Fail(fault.Usage("units: a platoon has no place for a roadside unit; use a road, a highway or a recorded trace"))
		return
	}
	const far = 2000 // m
	serial, nearest := 0, make([]float64, len(w.setup.Units))
	for i := range nearest {
		nearest[i] = math.Inf(1)
	}
	for s := range w.allSamples {
		serial = max(serial, s.Track+1)
		for i, u := range w.setup.Units {
			if nearest[i] = min(nearest[i], math.Abs(s.X-u.X)+math.Abs(s.Y-u.Y)); s.Vehicle == u.Name {
				w.Fail(fault.Usage("units: %q is also a vehicle of the trace; give the unit another name", u.Name))
				return
			}
		}
	}
	for i, u := range w.setup.Units {
		if nearest[i] > far {
			w.Warn("no position of a vehicle lies near the unit %q; give its place in the trace's metres, whose extent 'beaconry inspect' prints", u.Name)
		}
		from := table.Sample{Time: w.scene.Start, Vehicle: u.Name, Track: serial + i, X: u.X, Y: u.Y, Lane: -1}
		to := from
		to.Time = w.scene.End
		n, _ := w.space.Move(&from, &to)
		w.space.MakeUnit(n)
		w.enter(n)
	}
}

// IsUnit reports whether a Node is a roadside unit.
func (w *World) IsUnit(n Node) bool { return w.space.Bodies[n].Unit }

// IsUnit reports whether the host is a roadside unit.
func (h *Host) IsUnit() bool { return h.w.IsUnit(h.node) }
