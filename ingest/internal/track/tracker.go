package track

import (
	"math"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
	"beaconry/table"
)

// What a vehicle can do between two rows without it being a teleport.
const (
	topSpeed     = 100.0 // m/s, if nothing else is known
	usualSpeed   = 45.0  // m/s, which is never suspect in a trace without speeds
	acceleration = 8.0   // m/s²
	standing     = 0.5   // m/s
	// leeway, in metres, covers changes of lane, parking, noise, and junctions without lanes.
	leeway  = 20.0
	segment = 100.0 // m, SUMO's default for mesoscopic runs
)

// longestHold is how long a logger may repeat a position while the vehicle drives on.
const longestHold = 3 * time.Second

// A heading comes from motion once a vehicle is minMove from where it was last
// taken. It turns by over 90 degrees only after reversal, since SUMO slips
// backward on some changes of lane.
const (
	minMove  = 0.5 // m
	reversal = 5.0 // m
)

// A tracker cuts each vehicle's records into tracks and fills in what they lack.
type tracker struct {
	in          *source.Input
	gapLimits   []time.Duration
	trustSpeeds bool
	measured    bool // by a satellite receiver
	derives     bool // some rows lack a speed or a heading
	vehicles    []vehicle
	// starts holds the first speed and heading that motion gives each track. Its
	// first rows come before these are known, so a rehearsal collects them.
	starts []start
	Summary
	gap, jump, clash event // the first of each
}

type start struct{ speed, heading float64 }

type event struct {
	vehicle string
	time    time.Duration
}

type vehicle struct {
	last             source.Record
	time, movedAt    time.Duration
	betweenMoves     time.Duration // the last two changes of position
	speed            float64       // over the last leg
	heading          float64       // the last that was given or that motion gave
	anchorX, anchorY float64       // where heading was last taken
	track            int32
	seen             bool
}

// add returns false for a second record of a vehicle at one time.
func (k *tracker) add(t time.Duration, r *source.Record, s *table.Sample) bool {
	v, name := &k.vehicles[r.Vehicle], k.in.Vehicles.List[r.Vehicle]
	if v.seen && t == v.time {
		if r.X == v.last.X && r.Y == v.last.Y {
			k.Repeats++
		} else {
			k.clash.count(&k.Clashes, name, t)
		}
		return false
	}
	if k.in.Mesoscopic && v.seen {
		k.holdInJunction(v, r)
	}
	dx, dy, seconds := r.X-v.last.X, r.Y-v.last.Y, float64(t-v.time)/1e9
	distance := math.Sqrt(dx*dx + dy*dy)
	switch {
	case !v.seen:
		k.Vehicles++
		k.begin(v, t, r)
	case r.Part != v.last.Part:
		k.begin(v, t, r)
	case t-v.time > k.gapLimits[r.Vehicle]:
		k.gap.count(&k.Gaps, name, v.time)
		k.begin(v, t, r)
	case !k.in.Tracked && k.teleports(v, r, distance, seconds):
		k.jump.count(&k.Jumps, name, t)
		k.begin(v, t, r)
	default:
		k.includeLeg(distance, seconds)
		if k.measured {
			v.driveOnFixes(t, distance, seconds)
		} else if v.speed = distance / seconds; distance > 0 {
			v.movedAt = t
		}
		if k.derives {
			k.follow(v, r, seconds)
		}
	}
	v.last, v.time = *r, t
	s.Time, s.Vehicle, s.Track, s.Road, s.Lane = t, name, int(v.track), k.in.Roads.List[r.Road], int(r.Lane)
	s.X, s.Y, s.Speed, s.Heading, s.Length = r.X, r.Y, r.Speed, r.Heading, r.Length
	if math.IsNaN(r.Speed + r.Heading) {
		k.fill(v, s)
	}
	return true
}

func (e *event) count(n *int, vehicle string, t time.Duration) {
	if *n++; *n == 1 {
		*e = event{vehicle, t}
	}
}

func (k *tracker) begin(v *vehicle, t time.Duration, r *source.Record) {
	nan := math.NaN()
	*v = vehicle{seen: true, track: int32(k.Tracks), movedAt: t, speed: nan, heading: r.Heading, anchorX: r.X, anchorY: r.Y}
	if k.Tracks++; k.Tracks > len(k.starts) {
		k.starts = append(k.starts, start{nan, nan})
	}
}

// driveOnFixes takes the speed from a leg. A logger that is faster than its receiver repeats each fix, which is no stop.
func (v *vehicle) driveOnFixes(t time.Duration, distance, seconds float64) {
	const slowestReceiver = 1100 * time.Millisecond
	switch since := t - v.movedAt; {
	case since > slowestReceiver:
		v.speed = distance / seconds
	case distance > 0:
		v.speed = distance / since.Seconds()
	case since >= v.betweenMoves:
		v.speed = 0
	}
	if distance > 0 {
		v.movedAt, v.betweenMoves = t, t-v.movedAt
	}
}

// holdInJunction keeps a mesoscopic vehicle where it was if it falls back on
// entering a junction. SUMO 1.28 then reports the start of the edge that it left.
func (k *tracker) holdInJunction(v *vehicle, r *source.Record) {
	if strings.HasPrefix(k.in.Roads.List[r.Road], ":") && turn(geo.Heading(r.X-v.last.X, r.Y-v.last.Y), v.last.Heading) > 90 {
		r.X, r.Y = v.last.X, v.last.Y
	}
}

// teleports reports whether a leg is longer than the vehicle can have driven.
func (k *tracker) teleports(v *vehicle, r *source.Record, distance, seconds float64) bool {
	before, after := v.last.Speed, r.Speed
	if held := v.time - v.movedAt; !k.in.Stepwise && held <= longestHold && !(before < standing) {
		seconds += held.Seconds()
	}
	if !k.trustSpeeds || math.IsNaN(before+after) {
		if k.in.Mesoscopic {
			return distance > topSpeed*((v.time-v.movedAt).Seconds()+seconds)+segment
		}
		if math.IsNaN(v.speed) {
			return distance > topSpeed*seconds+leeway
		}
		return distance > max(usualSpeed, 1.1*v.speed+acceleration*seconds)*seconds+leeway
	}
	fastest := before
	if after > before {
		fastest = after
	}
	reach := 1.1*fastest*seconds + 0.75*seconds*seconds // the speed may peak between rows
	switch {
	case k.in.Mesoscopic:
		return distance > reach+fastest*(v.time-v.movedAt).Seconds()+2*segment
	case before >= standing || k.measured:
		return distance > reach+leeway
	case after > acceleration*seconds+2: // SUMO sets a teleported vehicle down at full speed
		return distance > after*seconds+1
	}
	return distance > reach+leeway/2
}

// follow takes the speed and heading from the leg that ends at r.
func (k *tracker) follow(v *vehicle, r *source.Record, seconds float64) {
	dx, dy := r.X-v.anchorX, r.Y-v.anchorY
	switch distance := math.Sqrt(dx*dx + dy*dy); {
	case r.Lane != v.last.Lane && r.Road == v.last.Road && seconds <= 1 && !math.IsNaN(v.heading):
		// Simulators change lanes in one step, which is neither a turn nor speed.
		east, north := math.Sincos(v.heading * math.Pi / 180)
		v.speed = max(0, (r.X-v.last.X)*east+(r.Y-v.last.Y)*north) / seconds
		v.anchorX, v.anchorY = r.X, r.Y
	case distance >= minMove:
		if heading := geo.Heading(dx, dy); distance >= reversal || !(turn(heading, v.heading) > 90) {
			v.heading, v.anchorX, v.anchorY = heading, r.X, r.Y
		}
	}
	if !math.IsNaN(r.Heading) {
		v.heading, v.anchorX, v.anchorY = r.Heading, r.X, r.Y
	}
	first := &k.starts[v.track]
	if math.IsNaN(first.speed) {
		first.speed = v.speed
	}
	if math.IsNaN(first.heading) {
		first.heading = v.heading
	}
}

func (k *tracker) fill(v *vehicle, s *table.Sample) {
	if math.IsNaN(s.Speed) {
		if s.Speed = known(v.speed, k.starts[v.track].speed); !math.IsNaN(s.Speed) {
			k.DerivedSpeeds++
		}
	}
	if math.IsNaN(s.Heading) {
		if s.Heading = known(v.heading, k.starts[v.track].heading); !math.IsNaN(s.Heading) {
			k.DerivedHeadings++
		}
	}
}

func known(value, otherwise float64) float64 {
	if math.IsNaN(value) {
		return otherwise
	}
	return value
}
