package mobility

import (
	"errors"
	"io"
	"strconv"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/table"
)

// A Static is one of the four synthetic scenarios of the OTHA study: 5 km of IDM
// traffic with a jam, frozen at a random time. The vehicles stand, but report the
// speeds that they had. The main road is R1. R2 leaves it halfway in the layout
// junction, and R3 runs against it, 20 m away, in the layout opposite.
type Static struct {
	Layout   string        `key:"layout" oneof:"single-lane|two-lane|opposite|junction" doc:"the roads"`
	Density  float64       `key:"density" unit:"/m" min:"1/km" doc:"vehicles in each lane"`
	Duration time.Duration `key:"duration" above:"0" doc:"how long it lasts"`
}

// DefaultStatic returns a single lane, for the study's 50 flows.
func DefaultStatic() Static {
	return Static{Layout: "single-lane", Density: 0.04, Duration: 150 * time.Second}
}

// A staticRoad is a straight road that starts at x, y.
type staticRoad struct {
	name          string
	x, y, heading float64
	length        float64
	lanes         int
}

const staticLength = 5000

func (s Static) roads() []staticRoad {
	main := staticRoad{name: "R1", heading: 90, length: staticLength, lanes: 1}
	switch s.Layout {
	case "two-lane":
		main.lanes = 2
	case "opposite":
		return []staticRoad{main, {"R3", staticLength, 20, 270, staticLength, 1}}
	case "junction":
		return []staticRoad{main, {"R2", staticLength / 2, 0, 120, staticLength / 2, 1}}
	}
	return []staticRoad{main}
}

// traffic returns the model of a road, whose middle fifth is limited to 20 km/h.
func (s Static) traffic(r staticRoad) IDM {
	m := DefaultIDM()
	m.Length, m.Density, m.Lanes, m.Frozen, m.Duration = r.length, s.Density, r.lanes, true, s.Duration
	m.Slow = &SlowZone{From: 0.4 * r.length, To: 0.6 * r.length, Speed: 20 / 3.6}
	return m
}

// Check refuses a density at which the vehicles do not fit.
func (s Static) Check() error {
	if limit := 1 / DefaultIDM().VehicleLength; s.Density >= limit {
		return param.Errorf("density", "the vehicles do not fit in a lane; keep it below %g/km", 1000*limit)
	}
	return nil
}

// Open lets the traffic of each road drive for one to five minutes, and freezes it.
func (s Static) Open(seed replay.Seed) (replay.Mobility, error) {
	var samples []table.Sample
	for i, r := range s.roads() {
		m := s.traffic(r)
		m.Settle = time.Minute + time.Duration(seed.Rand("static").Int64N(int64(4*time.Minute)))
		frozen, err := m.Open(replay.Seed{Seed: int64(seed.Key("static road", i))})
		if err != nil {
			return nil, err
		}
		if samples, err = r.place(samples, frozen); err != nil {
			return nil, err
		}
	}
	rows := samples
	for _, end := range samples {
		end.Time = s.Duration
		rows = append(rows, end)
	}
	return Samples{Rows: rows, Network: s.network()}.Open(seed)
}

// place appends the vehicles of a frozen eastbound road, moved onto this one.
func (r staticRoad) place(samples []table.Sample, frozen replay.Mobility) ([]table.Sample, error) {
	var leg replay.Leg
	for {
		if err := frozen.Next(&leg); errors.Is(err, io.EOF) {
			return samples, frozen.Close()
		} else if err != nil {
			return nil, errors.Join(err, frozen.Close())
		}
		v := leg.From
		at := r.point(v.X, v.Lane)
		v.X, v.Y, v.Heading, v.Road = at[0], at[1], r.heading, r.name
		v.Track, v.Vehicle = len(samples), strconv.Itoa(len(samples)+1)
		if r.name == "R1" && leg.From.X >= staticLength/2 {
			v.Road = beyondJunction
		}
		samples = append(samples, v)
	}
}

// beyondJunction is the edge that holds the second half of R1.
const beyondJunction = "R1b"

func (r staticRoad) point(along float64, lane int) [2]float64 {
	east, north := direction(r.heading)
	left := float64(lane) * laneWidth
	return [2]float64{r.x + east*along - north*left, r.y + north*along + east*left}
}

func (r staticRoad) edge(id string, from, to float64) table.Edge {
	e := table.Edge{ID: id}
	for lane := range r.lanes {
		e.Lanes = append(e.Lanes, table.Lane{Speed: DefaultIDM().Speed, Shape: [][2]float64{r.point(from, lane), r.point(to, lane)}})
	}
	return e
}

func (s Static) network() *table.Network {
	roads := s.roads()
	main := roads[0]
	n := &table.Network{Edges: []table.Edge{main.edge(main.name, 0, main.length/2), main.edge(beyondJunction, main.length/2, main.length)}}
	for lane := range main.lanes {
		n.Connections = append(n.Connections, table.Connection{From: main.name, To: beyondJunction, FromLane: lane, ToLane: lane})
	}
	for _, r := range roads[1:] {
		n.Edges = append(n.Edges, r.edge(r.name, 0, r.length))
	}
	if s.Layout == "junction" {
		n.Connections = append(n.Connections, table.Connection{From: main.name, To: roads[1].name})
	}
	return n
}
