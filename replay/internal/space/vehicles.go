package space

import (
	"math"
	"time"

	"beaconry/replay/internal/events"
	"beaconry/replay/internal/kernel"
	"beaconry/table"
)

// The size of a vehicle, in metres, where the trace gives none.
const (
	DefaultLength = 4.5
	DefaultWidth  = 1.8
)

const (
	nobody     Node = -1
	gone            = math.MinInt32
	reuseDelay      = 2 * time.Second // of a Node, so that frames under way cannot reach its next vehicle
)

// A Vehicle has its links, and the two samples between which it moves.
type Vehicle struct {
	neighbours
	cell     gridCell
	from, to table.Sample
}

// A Body is what others often read of a vehicle.
type Body struct {
	speed, acceleration, since float64 // the speed at Clock.Seconds since, and its change
	Serial                     int32
	road                       int32 // a number for its name; 0 if that or the lane is unknown
	lane                       int16
	Present, Equipped, Unit    bool
	Counted                    bool // as a sender, by the metrics
}

type vacancy struct {
	node  Node
	since time.Duration
}

// Move lets a vehicle go straight from one sample to the next, and reports whether it enters with that.
func (s *Space) Move(start, end *table.Sample) (n Node, entered bool) {
	n, known := s.NodeOf(start.Track)
	if !known {
		n = s.allocate(start.Track)
	}
	v, b := s.Vehicles[n], &s.Bodies[n]
	perSecond := 1e9 / float64(end.Time-start.Time)
	vx, vy, t := (end.X-start.X)*perSecond, (end.Y-start.Y)*perSecond, s.clock.SecondsAt(start.Time)
	s.Motions[n] = kernel.Motion{X: start.X - vx*t, Y: start.Y - vy*t, VX: vx, VY: vy}
	s.noteSpeed(vx*vx + vy*vy)
	complete(start, end, vx, vy, v.to.Heading)
	if !known || start.Heading != v.from.Heading {
		east, north := math.Sincos(start.Heading * math.Pi / 180)
		s.Shapes[n].East, s.Shapes[n].North = float32(east), float32(north)
	}
	if !known || start.Road != v.from.Road || start.Lane != v.from.Lane {
		b.road, b.lane = s.roadNumber(start), int16(start.Lane)
	}
	b.speed, b.acceleration, b.since = start.Speed, (end.Speed-start.Speed)*perSecond, t
	s.Shapes[n].Length, v.from, v.to = float32(start.Length), *start, *end
	if s.lanes != nil {
		s.lanes.Move(int32(n), start, vx, vy)
	}
	if !known {
		if s.file(n); len(s.cells[v.cell.key()]) == maxCrowd+1 {
			s.nearby = s.around(s.nearby[:0], start.X, start.Y, 0) // ends the replication before more enter
		}
		s.invalidateAround(n)
	}
	return n, !known
}

func (s *Space) roadNumber(sample *table.Sample) int32 {
	if sample.Road == "" || sample.Lane < 0 {
		return 0
	}
	if s.roads[sample.Road] == 0 {
		s.roads[sample.Road] = int32(len(s.roads) + 1)
	}
	return s.roads[sample.Road]
}

// complete fills in what two samples leave unknown.
func complete(from, to *table.Sample, vx, vy, lastHeading float64) {
	if math.IsNaN(from.Speed + to.Speed) {
		from.Speed = math.Hypot(vx, vy)
		to.Speed = from.Speed
	}
	if math.IsNaN(from.Heading + to.Heading) {
		if from.Heading = lastHeading; vx != 0 || vy != 0 {
			from.Heading = math.Atan2(vx, vy) * 180 / math.Pi
		}
		to.Heading = from.Heading
	}
	if math.IsNaN(from.Length) {
		from.Length = DefaultLength
	}
}

// allocate finds a Node for a new vehicle.
func (s *Space) allocate(serial int) Node {
	n := Node(len(s.Vehicles))
	if len(s.vacant) > 0 && s.clock.Now-s.vacant[0].since >= reuseDelay {
		n, s.vacant = s.vacant[0].node, s.vacant[1:]
	}
	Set(&s.Vehicles, n, &Vehicle{neighbours: neighbours{stale: true, Updated: events.Never}})
	Set(&s.Motions, n, kernel.Motion{})
	Set(&s.Shapes, n, kernel.Shape{})
	Set(&s.Bodies, n, Body{Serial: int32(serial), Present: true, Counted: true})
	Set(&s.radios, n, ^int32(serial))
	Set(&s.leaders, n, leader{serial: noLeader})
	Set(&s.stamps, n, 0)
	for len(s.nodeOf) <= serial {
		s.nodeOf = append(s.nodeOf, nobody)
	}
	s.nodeOf[serial] = n
	s.Count++
	return n
}

// Set sets a vehicle's value in a slice by Node, which grows as needed.
func Set[T any](values *[]T, n Node, value T) {
	*values = append(*values, make([]T, max(0, int(n)+1-len(*values)))...)
	(*values)[n] = value
}

// Equip gives a vehicle a radio.
func (s *Space) Equip(n Node) {
	s.Bodies[n].Equipped, s.radios[n] = true, s.Bodies[n].Serial
	s.invalidateAround(n)
}

// MakeUnit marks a roadside unit, which leads nobody and blocks no line of sight.
func (s *Space) MakeUnit(n Node) { s.Bodies[n].Unit, s.HasUnits = true, true }

// Remove takes a vehicle off the road.
func (s *Space) Remove(n Node) {
	s.invalidateAround(n)
	if s.unfile(n); s.lanes != nil {
		s.lanes.Remove(int32(n))
	}
	s.Vehicles[n].neighbours = neighbours{}
	s.Bodies[n].Present, s.nodeOf[s.Bodies[n].Serial], s.radios[n] = false, nobody, gone
	s.vacant = append(s.vacant, vacancy{n, s.clock.Now})
	s.Count--
}
