package trafficmap

import (
	"errors"
	"fmt"
	"math"
	"time"

	"beaconry/replay/protocol/internal/roadmap"
)

// A message is a header and its entries, padded to one size. Numbers are big-endian.
//
//	header    version 1, layout 1, entries 1, hops 2, id 6, answers 6, sender's x and y 8,
//	          sender's road and distance 6, origin's road and distance 6, start 4, slopes 4, unused 5
//	entry     x 4, y 4, speed 1, heading 1
//	by lane   road 3, distance 3, lane 1, speed 1, time 2
const (
	MessageBytes = 300
	EntryBytes   = 10
	headerBytes  = 50
	MaxEntries   = (MessageBytes - headerBytes) / EntryBytes

	version = 1

	positionStep = 0.01        // m
	placeStep    = 0.1         // m
	speedStep    = 0.2         // m/s
	headingStep  = 360.0 / 255 // degrees
)

// An ID names a message by the vehicle that made it and that vehicle's count.
type ID struct {
	Vehicle uint32
	Count   uint16
}

// A Flow is where and when a vehicle at the head of a cluster started a map.
type Flow struct {
	Origin roadmap.Place
	Start  time.Duration
}

// A Message is a map on its way.
type Message struct {
	ID      ID
	Answers ID // the message whose rebroadcast this one takes the place of
	Hops    int
	Sender  roadmap.Fix // without lane and speed
	Flow    Flow
	Map     Map
}

// Stamp rounds a time down to what a message can hold.
func Stamp(t time.Duration) time.Duration {
	return t - (t%time.Millisecond+time.Millisecond)%time.Millisecond
}

// Encode returns a message's bytes. Speeds above 51 m/s are sent as that.
func Encode(m *Message, roads *roadmap.Map) ([]byte, error) {
	entries := m.Map.Entries
	if len(entries) > MaxEntries {
		return nil, fmt.Errorf("a TrafficMap message holds %d entries, not %d", MaxEntries, len(entries))
	}
	var slopes uint64
	for i, e := range entries {
		slopes |= bit(e.Slope) << i
	}
	w := writer{bytes: make([]byte, 0, MessageBytes)}
	w.put(1, version)
	w.put(1, bit(m.Map.ByLane))
	w.put(1, uint64(len(entries)))
	w.put(2, uint64(min(m.Hops, math.MaxUint16)))
	w.id(m.ID)
	w.id(m.Answers)
	w.position(m.Sender.X, m.Sender.Y)
	w.place(m.Sender.Place)
	w.place(m.Flow.Origin)
	w.time(4, m.Flow.Start)
	w.put(4, slopes)
	w.bytes = w.bytes[:headerBytes]
	for _, e := range entries {
		w.entry(e, m.Map.ByLane, roads)
	}
	if w.overflow {
		return nil, errors.New("a TrafficMap message holds positions within 21,000 km of the origin, roads of up to 1,677 km and 256 lanes; move or cut the trace")
	}
	return w.bytes[:MessageBytes], nil
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

type writer struct {
	bytes    []byte
	overflow bool
}

func (w *writer) put(size int, v uint64) {
	w.overflow = w.overflow || v>>(8*size) != 0
	for i := size - 1; i >= 0; i-- {
		w.bytes = append(w.bytes, byte(v>>(8*i)))
	}
}

func (w *writer) id(id ID) {
	w.put(4, uint64(id.Vehicle))
	w.put(2, uint64(id.Count))
}

func (w *writer) position(x, y float64) {
	for _, v := range [2]float64{x, y} {
		steps := math.Round(v / positionStep)
		w.overflow = w.overflow || !(math.Abs(steps) <= math.MaxInt32)
		w.put(4, uint64(uint32(int32(steps))))
	}
}

func (w *writer) place(p roadmap.Place) {
	w.put(3, uint64(p.Road))
	w.put(3, uint64(math.Round(max(0, p.S)/placeStep)))
}

// time writes the low bytes of the milliseconds.
func (w *writer) time(size int, t time.Duration) {
	w.put(size, uint64(Stamp(t).Milliseconds())&(1<<(8*size)-1))
}

func (w *writer) entry(e Entry, byLane bool, roads *roadmap.Map) {
	speed := uint64(min(max(math.Round(e.Speed/speedStep), 0), math.MaxUint8))
	if byLane {
		w.place(e.Place)
		w.put(1, uint64(e.Lane))
		w.put(1, speed)
		w.time(2, e.Time)
		return
	}
	x, y, heading := roads.Point(e.Place)
	w.position(x, y)
	w.put(1, speed)
	w.put(1, uint64(math.Round(heading/headingStep))%255)
}

// Decode reads a message. The receiver's clock completes the time stamps. Entries
// without one get the flow's, and those that lie on no road are left out.
func Decode(bytes []byte, roads *roadmap.Map, now time.Duration) (*Message, error) {
	if len(bytes) != MessageBytes || bytes[0] != version || bytes[1] > 1 || bytes[2] > MaxEntries {
		return nil, fmt.Errorf("not a TrafficMap message of version %d", version)
	}
	r := reader{bytes: bytes[3:], roads: roads, now: now}
	m := &Message{Hops: int(r.get(2)), ID: r.id(), Answers: r.id(), Map: Map{bytes[1] == 1, make([]Entry, 0, bytes[2])}}
	m.Sender.X, m.Sender.Y = r.position()
	m.Sender.Place = r.place()
	m.Flow = Flow{r.place(), r.time(4)}
	slopes := r.get(4)
	r.bytes = bytes[headerBytes:]
	for i := 0; i < int(bytes[2]) && !r.offMap; i++ {
		if e, ok := r.entry(m); ok {
			e.Slope = slopes>>i&1 == 1
			m.Map.Entries = append(m.Map.Entries, e)
		}
	}
	if r.offMap {
		return nil, errors.New("a TrafficMap message names a road that is not on the map")
	}
	return m, nil
}

type reader struct {
	bytes  []byte
	roads  *roadmap.Map
	now    time.Duration
	offMap bool
}

func (r *reader) get(size int) (v uint64) {
	for _, b := range r.bytes[:size] {
		v = v<<8 | uint64(b)
	}
	r.bytes = r.bytes[size:]
	return v
}

func (r *reader) id() ID { return ID{uint32(r.get(4)), uint16(r.get(2))} }

func (r *reader) position() (x, y float64) {
	return float64(int32(r.get(4))) * positionStep, float64(int32(r.get(4))) * positionStep
}

func (r *reader) place() roadmap.Place {
	p := roadmap.Place{Road: int(r.get(3)), S: float64(r.get(3)) * placeStep}
	r.offMap = r.offMap || p.Road >= r.roads.Roads()
	return p
}

// time returns the latest time, up to now, whose milliseconds end in the bytes read.
func (r *reader) time(size int) time.Duration {
	now := Stamp(r.now)
	age := (uint64(now.Milliseconds()) - r.get(size)) & (1<<(8*size) - 1)
	return now - time.Duration(age)*time.Millisecond
}

func (r *reader) entry(m *Message) (e Entry, ok bool) {
	if m.Map.ByLane {
		e.Place = r.place()
		e.Lane, e.Speed, e.Time = int(r.get(1)), float64(r.get(1))*speedStep, r.time(2)
		return e, true
	}
	x, y := r.position()
	e.Speed, e.Time = float64(r.get(1))*speedStep, m.Flow.Start
	e.Place, ok = r.roads.Find(x, y, float64(r.get(1))*headingStep, m.Sender.Road)
	return e, ok
}
