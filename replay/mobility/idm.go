package mobility

import (
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"beaconry/internal/param"
	"beaconry/replay"
	"beaconry/table"
)

// An IDM is a synthetic straight road with traffic that follows the Intelligent
// Driver Model. Each lane is a ring: a vehicle that passes the end leaves, and
// enters at the start under the same id. Nobody changes lanes.
type IDM struct {
	Length        float64       `key:"length" unit:"m" min:"100m" max:"1000km" doc:"the road runs from x = 0 to here"`
	Density       float64       `key:"density" unit:"/m" above:"0" doc:"vehicles in each lane"`
	Lanes         int           `key:"lanes" min:"1" max:"16" doc:"eastbound lanes, on the road named east"`
	OppositeLanes int           `key:"opposite_lanes" min:"0" max:"16" doc:"westbound lanes, on the road named west; they have no slow zone"`
	Duration      time.Duration `key:"duration" above:"0" doc:"how long it lasts"`
	Settle        time.Duration `key:"settle" min:"0" max:"10h" doc:"how long the traffic has driven when the trace starts"`
	Frozen        bool          `key:"frozen" doc:"vehicles keep the places and report the speeds that they have at the start"`
	Slow          *SlowZone     `key:"slow" doc:"a stretch with a lower speed limit"`

	Speed         float64       `key:"speed" unit:"m/s" min:"1km/h" max:"300km/h" doc:"the speed limit, v0"`
	Acceleration  float64       `key:"acceleration" unit:"m/s2" above:"0" max:"10m/s2" doc:"the greatest acceleration, a"`
	Deceleration  float64       `key:"deceleration" unit:"m/s2" above:"0" max:"10m/s2" doc:"the comfortable deceleration, b"`
	Headway       time.Duration `key:"headway" min:"0.3s" max:"1min" doc:"the time headway, T"`
	JamGap        float64       `key:"jam_gap" unit:"m" min:"0.1m" doc:"the gap at a standstill, s0"`
	VehicleLength float64       `key:"vehicle_length" unit:"m" above:"0" doc:"the length of every vehicle"`
}

// A SlowZone is a stretch of the eastbound road with its own speed limit.
type SlowZone struct {
	From  float64 `key:"from" unit:"m" min:"0" required:"true" doc:"where it starts"`
	To    float64 `key:"to" unit:"m" above:"0" required:"true" doc:"where it ends"`
	Speed float64 `key:"speed" unit:"m/s" min:"1km/h" required:"true" doc:"its speed limit"`
	Lanes []int   `key:"lanes" min:"0" doc:"the lanes that it covers, from 0 on the right (default: all)"`
}

// DefaultIDM returns table III of van Eenennaam et al., without a slow zone.
func DefaultIDM() IDM {
	return IDM{Length: 10_000, Density: 0.04, Lanes: 1, Duration: time.Minute, Settle: 5 * time.Minute,
		Speed: 130 / 3.6, Acceleration: 0.73, Deceleration: 1.67, Headway: 1600 * time.Millisecond, JamGap: 2, VehicleLength: 5}
}

// Check refuses settings that contradict each other.
func (m IDM) Check() error {
	switch n := float64(m.perLane()); {
	case n < 1:
		return param.Errorf("density", "it puts no vehicle on %g m of road; raise it", m.Length)
	case n*m.VehicleLength >= m.Length:
		return param.Errorf("density", "vehicles of %g m do not fit in a lane; keep it below %g/km, or add lanes", m.VehicleLength, 1000/m.VehicleLength)
	case m.Slow == nil:
	case m.Slow.From >= m.Slow.To || m.Slow.To > m.Length:
		return param.Errorf("slow", "from must lie before to, and both on the road, which is %g m long", m.Length)
	case m.Slow.Speed > m.Speed:
		return param.Errorf("slow", "its speed is above the road's %.4g km/h; lower it", m.Speed*3.6)
	case len(m.Slow.Lanes) > 0 && slices.Max(m.Slow.Lanes) >= m.Lanes:
		return param.Errorf("slow", "there is no lane %d; lanes count from 0 to %d", slices.Max(m.Slow.Lanes), m.Lanes-1)
	}
	return checkVehicles(m.Length * m.Density * float64(m.Lanes+m.OppositeLanes))
}

func (m IDM) perLane() int { return int(math.Round(min(m.Length*m.Density, 1e12))) }

const (
	idmStep = 100 * time.Millisecond
	// idmSampling is the length of a leg. Braking at 2 m/s² strays 6 cm from it.
	idmSampling = 500 * time.Millisecond
)

// Open places the vehicles and lets the traffic settle.
func (m IDM) Open(seed replay.Seed) (replay.Mobility, error) {
	t := &idmTraffic{IDM: m}
	for i, l := range carriageways(m.Length, m.Lanes, m.OppositeLanes) {
		r := newRing(&t.IDM, l, seed.Rand("idm", i))
		r.drive(m.Settle)
		for j := range r.cars {
			c := &r.cars[j]
			c.id, c.track, c.lap = strconv.Itoa(t.tracks+1), t.tracks, math.Floor(c.driven/m.Length)
			t.tracks++
		}
		t.rings = append(t.rings, r)
	}
	t.record()
	return newLegs(t, table.TraceDetail{End: m.Duration, MaxStep: t.step()}, "the idm road"), nil
}

// idmTraffic samples the rings as they drive.
type idmTraffic struct {
	IDM
	rings   []*ring
	tracks  int
	now     time.Duration
	samples []table.Sample // of now
	next    int
}

func (t *idmTraffic) step() time.Duration {
	if t.Frozen {
		return t.Duration
	}
	return idmSampling
}

func (t *idmTraffic) Close() error { return nil }

func (t *idmTraffic) Next(s *table.Sample) error {
	if t.next == len(t.samples) {
		if t.now >= t.Duration {
			return io.EOF
		}
		for _, r := range t.rings {
			if !t.Frozen {
				r.drive(idmSampling)
			}
		}
		t.now += t.step()
		t.record()
	}
	*s = t.samples[t.next]
	t.next++
	return nil
}

// record samples every vehicle. One that has passed the end gets a second
// sample, which starts a new track.
func (t *idmTraffic) record() {
	t.samples, t.next = t.samples[:0], 0
	for _, r := range t.rings {
		for i := range r.cars {
			c := &r.cars[i]
			t.add(r, c)
			if lap := math.Floor(c.driven / t.Length); lap != c.lap {
				c.lap, c.track = lap, t.tracks
				t.tracks++
				t.add(r, c)
			}
		}
	}
}

func (t *idmTraffic) add(r *ring, c *car) {
	s := r.sample(c.driven - c.lap*t.Length)
	s.Time, s.Vehicle, s.Track, s.Speed, s.Length = t.now, c.id, c.track, c.speed, t.VehicleLength
	t.samples = append(t.samples, s)
}
