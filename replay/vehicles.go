package replay

import (
	"errors"
	"io"
	"math"
	"time"

	"beaconry/replay/internal/kernel"
	"beaconry/table"
)

// A Node is a small number for a vehicle that is on the road, fit to index a
// slice. It passes to another vehicle two seconds after the first has left, at
// the earliest.
type Node int32

const (
	nobody     Node = -1
	gone            = math.MinInt32
	quarantine      = 2 * time.Second
)

// road holds the vehicles that are present.
type road struct {
	mobility   Mobility
	leg        Leg // the next to begin
	departures heap

	// By Node. The hot loops read only the flat ones.
	vehicles   []*vehicle
	motions    []kernel.Motion // over World.seconds
	radios     []int32         // the serial number, or its complement for a vehicle without a radio, or gone
	shapes     []kernel.Shape
	bodies     []body
	agents     []Agent
	followings []following

	vacant      []vacancy
	nodeOf      []Node         // by serial number
	firstSerial map[string]int // by id: a vehicle keeps its equipment over a break in its track
	roads       map[string]int32
	present     int
}

type vehicle struct {
	neighbours
	beaconing
	host    *Host // nil without a radio
	reading reading
	cell    gridCell
	leg     Leg
}

type body struct {
	speed, acceleration, since float64 // the speed at World.seconds since, and its change
	serial                     int32
	road                       int32 // a number for its name; 0 if that or the lane is unknown
	lane                       int16
	present, equipped          bool
}

type vacancy struct {
	node  Node
	since time.Duration
}

func (w *World) readLeg() {
	if err := w.mobility.Next(&w.leg); err != nil {
		w.leg.From.Time = forever
		if !errors.Is(err, io.EOF) {
			w.Fail(err)
		}
	}
}

func (w *World) nextMove() time.Duration { return min(w.leg.From.Time, w.departures.next()) }

// move applies all that the mobility does at this instant.
func (w *World) move() {
	w.bankDrift()
	for w.departures.next() <= w.now {
		w.leave(Node(w.departures.pop().arg))
	}
	for ; w.leg.From.Time <= w.now; w.readLeg() {
		w.begin(&w.leg)
	}
	if w.awareness != nil {
		w.awareness.settle()
	}
}

func (w *World) begin(leg *Leg) {
	if leg.To.Time <= leg.From.Time {
		w.Fail(errors.New("the mobility gave a leg that takes no time"))
		return
	}
	n, known := w.NodeOf(leg.From.Track)
	if !known {
		n = w.place(leg.From.Track)
	}
	v, b := w.vehicles[n], &w.bodies[n]
	from, to := &leg.From, &leg.To
	perSecond := 1e9 / float64(to.Time-from.Time)
	vx, vy, t := (to.X-from.X)*perSecond, (to.Y-from.Y)*perSecond, w.seconds(from.Time)
	w.motions[n] = kernel.Motion{X: from.X - vx*t, Y: from.Y - vy*t, VX: vx, VY: vy}
	w.noteSpeed(vx*vx + vy*vy)
	complete(leg, vx, vy, v.leg.To.Heading)
	if !known || from.Heading != v.leg.From.Heading {
		east, north := math.Sincos(from.Heading * math.Pi / 180)
		w.shapes[n].East, w.shapes[n].North = float32(east), float32(north)
	}
	if !known || from.Road != v.leg.From.Road || from.Lane != v.leg.From.Lane {
		b.road, b.lane = w.roadNumber(from), int16(from.Lane)
	}
	b.speed, b.acceleration, b.since = from.Speed, (to.Speed-from.Speed)*perSecond, t
	w.shapes[n].Length, v.leg = float32(from.Length), *leg
	if leg.Last {
		w.departures.push(to.Time, nil, int(n))
	}
	if !known {
		w.enter(n)
	}
}

func (w *World) roadNumber(s *table.Sample) int32 {
	if s.Road == "" || s.Lane < 0 {
		return 0
	}
	if w.roads[s.Road] == 0 {
		w.roads[s.Road] = int32(len(w.roads) + 1)
	}
	return w.roads[s.Road]
}

// complete fills in what a leg's samples leave unknown.
func complete(leg *Leg, vx, vy, lastHeading float64) {
	from, to := &leg.From, &leg.To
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

// place finds a Node for a new vehicle.
func (w *World) place(serial int) Node {
	n := Node(len(w.vehicles))
	if len(w.vacant) > 0 && w.now-w.vacant[0].since >= quarantine {
		n, w.vacant = w.vacant[0].node, w.vacant[1:]
	} else {
		w.vehicles, w.motions = append(w.vehicles, nil), append(w.motions, kernel.Motion{})
		w.radios, w.shapes = append(w.radios, 0), append(w.shapes, kernel.Shape{})
		w.bodies, w.agents = append(w.bodies, body{}), append(w.agents, nil)
		w.followings, w.stamps = append(w.followings, following{}), append(w.stamps, 0)
	}
	w.vehicles[n] = &vehicle{neighbours: neighbours{stale: true, refreshed: never}, beaconing: beaconing{last: record{generated: never}}}
	w.followings[n] = newFollowing()
	w.bodies[n], w.radios[n] = body{serial: int32(serial), present: true}, ^int32(serial)
	for len(w.nodeOf) <= serial {
		w.nodeOf = append(w.nodeOf, nobody)
	}
	w.nodeOf[serial] = n
	w.present++
	return n
}

func (w *World) enter(n Node) {
	w.file(n)
	w.disturb(n)
	first, seen := w.firstSerial[w.ID(n)]
	if !seen {
		first = w.Serial(n)
		w.firstSerial[w.ID(n)] = first
	}
	if Uniform(w.seed.Key("equipment", first)) < w.traffic.Equipment {
		w.Equip(n)
	}
}

// Equip gives a vehicle a radio and an agent, unless it has them, and returns its Host.
func (w *World) Equip(n Node) *Host {
	v := w.vehicles[n]
	if v.host == nil {
		v.host, v.reading = &Host{w: w, node: n, serial: w.Serial(n)}, reading{at: w.now}
		w.bodies[n].equipped, w.radios[n] = true, w.bodies[n].serial
		w.disturb(n)
		w.medium.Enter(n)
		v.host.agent = w.newAgent(v.host)
		w.agents[n] = v.host.agent
		w.joinCrowd(v.host.agent)
	}
	return v.host
}

func (w *World) leave(n Node) {
	v := w.vehicles[n]
	if w.awareness != nil {
		w.awareness.leave(n)
	}
	if w.load != nil {
		w.load.read(n)
	}
	if v.host != nil {
		v.host.gone = true
		v.host.agent.Leave()
		w.medium.Leave(n)
	}
	w.disturb(n)
	w.unfile(n)
	v.neighbours, v.beaconing = neighbours{}, beaconing{}
	w.bodies[n].present, w.agents[n], w.nodeOf[w.Serial(n)] = false, nil, nobody
	w.radios[n] = gone
	w.vacant = append(w.vacant, vacancy{n, w.now})
	w.present--
}
