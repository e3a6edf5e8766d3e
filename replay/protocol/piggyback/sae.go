package piggyback

import (
	"math"
	"time"
)

// The rate control of SAE J2945/1 and J3161/1.
const (
	saeShortest = 100 * time.Millisecond
	saeLongest  = 600 * time.Millisecond
	saeRange    = 100 // m
	saeMemory   = time.Second
	saeVehicles = 25   // up to which the interval is the shortest
	saeWeight   = 0.05 // of a new count, in each saeShortest
)

// sae lengthens the interval between beacons in proportion to the vehicles nearby.
type sae struct {
	smoothed float64
	interval time.Duration
}

// next takes the count of the vehicles nearby, and returns the time to the next beacon.
func (s *sae) next(vehicles int) time.Duration {
	kept := math.Pow(1-saeWeight, float64(max(s.interval, saeShortest))/float64(saeShortest))
	s.smoothed = kept*s.smoothed + (1-kept)*float64(vehicles)
	s.interval = min(saeLongest, max(saeShortest, time.Duration(float64(saeShortest)*s.smoothed/saeVehicles)))
	return s.interval
}

// nearby counts the vehicles of which the agent has heard lately, and which were within saeRange at its last beacon.
func (a *agent) nearby() (count int) {
	for i := range a.entries {
		e := &a.entries[i]
		x, y := e.at(a.Own.Time)
		if dx, dy := x-a.Own.X, y-a.Own.Y; a.Own.Packet > 0 && a.host.Now()-e.Time <= saeMemory && dx*dx+dy*dy <= saeRange*saeRange {
			count++
		}
	}
	return count
}
