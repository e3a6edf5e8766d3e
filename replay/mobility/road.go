package mobility

import (
	"math"
	"strconv"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/table"
)

// A Road is a synthetic straight road on which vehicles stand still, facing east.
// Each lane has one at the road's end, and behind it gaps that are uniform on
// (0, 2/Density). Ids run from 1 at the head of lane 0.
type Road struct {
	Length   float64       `key:"length" unit:"m" min:"1m" max:"1000km" doc:"the road runs from x = 0 to here"`
	Density  float64       `key:"density" unit:"/m" min:"0.001/km" max:"1000/km" doc:"vehicles in each lane"`
	Lanes    int           `key:"lanes" min:"1" max:"16" doc:"how many lanes there are"`
	Duration time.Duration `key:"duration" above:"0" doc:"how long it lasts"`
}

// DefaultRoad returns the static lane of van Eenennaam et al.
func DefaultRoad() Road {
	return Road{Length: 10_000, Density: 0.05, Lanes: 1, Duration: 30 * time.Second}
}

// Check refuses a road that would not fit in memory.
func (r Road) Check() error { return checkVehicles(r.Length * r.Density * float64(r.Lanes)) }

// Open draws the gaps.
func (r Road) Open(seed replay.Seed) (replay.Mobility, error) {
	var samples []table.Sample
	for index := range r.Lanes {
		rng := seed.Rand("road", index)
		for x := r.Length; x >= 0; x -= rng.Float64() * 2 / r.Density {
			s := lane{index: index, lanes: r.Lanes, length: r.Length}.sample(x)
			s.Vehicle = strconv.Itoa(len(samples) + 1)
			samples = append(samples, s)
		}
	}
	return newSteady(replay.Scene{End: r.Duration}, samples), nil
}

const (
	laneWidth   = 4 // m
	maxVehicles = 1e6
)

func checkVehicles(count float64) error {
	if count > maxVehicles {
		return param.Errorf("density", "the road would hold %.0f vehicles, and the limit is %.0f; shorten it or lower the density", count, maxVehicles)
	}
	return nil
}

// A lane belongs to a straight road along the x axis. Traffic keeps right, lane 0
// is the outermost, and the innermost eastbound lane has y = 0.
type lane struct {
	index, lanes int
	westbound    bool
	length       float64
}

// sample places a standing vehicle at a distance from the lane's start.
func (l lane) sample(along float64) table.Sample {
	s := table.Sample{X: along, Y: float64(l.index+1-l.lanes) * laneWidth, Heading: 90, Road: "east", Lane: l.index, Length: math.NaN()}
	if l.westbound {
		s.X, s.Y, s.Heading, s.Road = l.length-along, laneWidth-s.Y, 270, "west"
	}
	return s
}

// carriageways lists the eastbound lanes, and then the westbound ones.
func carriageways(length float64, east, west int) []lane {
	var lanes []lane
	for i := range east {
		lanes = append(lanes, lane{i, east, false, length})
	}
	for i := range west {
		lanes = append(lanes, lane{i, west, true, length})
	}
	return lanes
}
