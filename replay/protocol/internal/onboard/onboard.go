// Package onboard is what the TrafficFilter and OTHA both have in a vehicle: its
// place on the road map, its TrafficMap, the timer that starts a flood, and the radio.
package onboard

import (
	"math"
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/assistant"
	"beaconry/replay/protocol/internal/maptally"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
)

// Settings are those that both protocols have.
type Settings struct {
	MIT       time.Duration `key:"mit" min:"10ms" max:"20s" doc:"the maximum inter-TrafficMap time: a vehicle that hears no map for this long starts one"`
	Stagger   time.Duration `key:"stagger" min:"0" max:"10s" doc:"added to mit for each km to the origin of the last map, so that the vehicle in front starts the next"`
	FFP       time.Duration `key:"ffp" min:"0" max:"20s" doc:"the flood-free period"`
	Equipment float64       `key:"equipment" unit:"%" above:"0" max:"100%" doc:"the share of vehicles that have a radio"`
	GPSError  float64       `key:"gps_error" unit:"m" min:"0" max:"1km" doc:"the standard deviation, along each axis, of the error in each vehicle's own position"`
	Snapshots int           `key:"snapshots" min:"0" max:"1000" doc:"at how many instants of the first replication maps and advice are listed"`
	trafficmap.Filter
	assistant.Settings
}

// Default returns the settings of both papers, which differ in the flood-free period.
func Default(ffp time.Duration) Settings {
	return Settings{MIT: 3 * time.Second, Stagger: 100 * time.Millisecond, FFP: ffp, Equipment: 1, Snapshots: 2,
		Filter: trafficmap.DefaultFilter(), Settings: assistant.Default()}
}

// Traffic says that frames are neither beacons nor periodic.
func (s *Settings) Traffic() replay.Traffic {
	return replay.Traffic{Equipment: s.Equipment, GPSError: s.GPSError}
}

// A Fleet is what the vehicles of one replication share.
type Fleet struct {
	settings *Settings
	roads    *roadmap.Map
	byLane   bool
	tallies  *maptally.Tallies
	start    time.Duration
	fail     func(error)
}

// NewFleet loads the road map and starts the tallies. ByLane maps keep lanes apart
// and follow branches. The range is the one that the protocol assumes.
func NewFleet(w *replay.World, s *Settings, byLane bool, radioRange float64) (*Fleet, error) {
	roads, err := roadmap.Load(w)
	if err != nil {
		return nil, err
	}
	tallies := maptally.Start(w, roads, maptally.Settings{ByLane: byLane, Range: radioRange, Horizon: s.Horizon,
		Period: s.MIT, Snapshots: s.Snapshots, Assistant: s.Settings})
	return &Fleet{s, roads, byLane, tallies, w.Now(), w.Fail}, nil
}

// TauTag is the tag of a Unit's Tau. A protocol's own timers take higher ones.
const TauTag = 0

// A Unit is the equipment of one vehicle.
type Unit struct {
	Map  trafficmap.Map
	Flow trafficmap.Flow // the last that it started or received
	Tau  Alarm
	// Fix and View are as Sense last found them.
	Fix  roadmap.Fix
	View roadmap.View

	fleet *Fleet
	host  *replay.Host
	probe *maptally.Probe
	count uint16
	seen  []trafficmap.ID // the newest last
}

// NewUnit equips a vehicle. It listens for a full period before it starts a map,
// unless it was on the road before the trace began. Either way the timers run out
// from the front of the road to the back, as they do once maps are flowing.
func (f *Fleet) NewUnit(h *replay.Host) *Unit {
	u := &Unit{Map: trafficmap.Map{ByLane: f.byLane}, Tau: NewAlarm(h, TauTag), fleet: f, host: h}
	u.Flow.Start = math.MinInt64
	u.probe = f.tallies.Enter(h, &u.Map)
	wait := f.settings.MIT
	if u.Sense() {
		wait = time.Duration(float64(wait) * (1 - u.Fix.S/f.roads.Length(u.Fix.Road)))
	}
	if h.Now() > f.start {
		wait += f.settings.MIT
	}
	u.Tau.Set(wait + h.Phase(tieBreak))
	return u
}

// tieBreak parts the timers of vehicles that drive abreast.
const tieBreak = time.Millisecond

// Leave takes the vehicle out of the tallies.
func (u *Unit) Leave() { u.probe.Leave() }

// Now returns the time.
func (u *Unit) Now() time.Duration { return u.host.Now() }

// Sense reads the vehicle's sensors, and returns false if it is on no road.
func (u *Unit) Sense() bool {
	fix, ok := u.fleet.roads.Locate(u.host.State())
	if ok {
		u.Fix, u.View = fix, u.fleet.roads.View(fix.Place, u.Map.ByLane)
	}
	return ok
}

// A Packet is a message as its receivers read it. They all get the same bytes, so
// it is decoded once, and they must not change it.
type Packet struct {
	*trafficmap.Message
	trail maptally.Trail
}

// Hear returns a frame's packet, and the side from which it came.
func (u *Unit) Hear(f *replay.Frame) (*Packet, roadmap.Side) {
	p := f.Payload.(*Packet)
	if !u.Sense() {
		return p, roadmap.Apart
	}
	return p, u.fleet.roads.Side(u.View, p.Sender.Place)
}

// Accepted tells the tallies that a packet has been worked into the map.
func (u *Unit) Accepted(p *Packet) { u.probe.Received(p.trail, p.Hops) }

// remembered is how many ids a vehicle keeps: many times what one flood brings it.
const remembered = 128

// Seen reports whether a message has been made or noted here.
func (u *Unit) Seen(id trafficmap.ID) bool { return slices.Contains(u.seen, id) }

// Note remembers a message.
func (u *Unit) Note(id trafficmap.ID) {
	if len(u.seen) == remembered {
		u.seen = slices.Delete(u.seen, 0, remembered/2)
	}
	u.seen = append(u.seen, id)
}

// NewID returns an id that no message has had.
func (u *Unit) NewID() trafficmap.ID {
	u.count++
	id := trafficmap.ID{Vehicle: uint32(u.host.Serial()), Count: u.count}
	u.Note(id)
	return id
}

// Passed reports whether a message from behind belongs to a flow that began ahead,
// which shows that this vehicle does not head a cluster.
func (u *Unit) Passed(p *Packet) bool {
	metres, ok := u.View.Distance(p.Flow.Origin)
	return ok && metres > 0
}

// ResetTau starts the wait for the map that is to follow a flow.
func (u *Unit) ResetTau(after trafficmap.Flow) {
	s := u.fleet.settings
	wait := s.MIT + u.host.Phase(tieBreak)
	if metres, ok := u.View.Distance(after.Origin); ok && metres > 0 {
		wait += time.Duration(float64(s.Stagger) * metres / 1000)
	}
	u.Tau.Set(wait)
}

// Initiate makes the vehicle the origin of a flow, with its own sample in place of
// all that its map held of its road.
func (u *Unit) Initiate() {
	u.Flow = trafficmap.Flow{Origin: u.Fix.Place, Start: trafficmap.Stamp(u.Now())}
	u.Map.Drop(func(e trafficmap.Entry) bool { return !u.Map.ByLane || e.Road == u.Fix.Road })
	u.Map.Capture(&u.fleet.settings.Filter, u.Fix, u.Now())
	u.probe.Initiated(u.Fix)
	u.ResetTau(u.Flow)
}

// Send broadcasts the map. Hops counts the frames that led to this one.
func (u *Unit) Send(id, answers trafficmap.ID, hops int) {
	m := &trafficmap.Message{ID: id, Answers: answers, Hops: hops + 1, Sender: u.Fix, Flow: u.Flow, Map: u.Map}
	bytes, err := trafficmap.Encode(m, u.fleet.roads)
	if err == nil {
		m, err = trafficmap.Decode(bytes, u.fleet.roads, u.Now())
	}
	if err != nil {
		u.fleet.fail(err)
		return
	}
	u.host.Send(len(bytes), &Packet{m, u.probe.Sent(len(m.Map.Entries))})
}
