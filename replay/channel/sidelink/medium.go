package sidelink

import (
	"math"
	"math/rand/v2"
	"time"

	"beaconry/replay"
	"beaconry/replay/channel/internal/losses"
	"beaconry/replay/channel/internal/propagation"
	"beaconry/replay/internal/space"
)

// A medium is the channel in one replication. Slots are numbered from the start of the trace.
// Powers are linear, for one resource block, and in units of its noise.
type medium struct {
	Channel
	decoder
	w          *replay.World
	signals    *propagation.Signals
	neighbours space.Interference
	losses     *losses.Tally
	start      time.Duration
	slotTime   time.Duration
	count      int   // of sub-channels
	period     int64 // of reservations, in slots; 0 for none
	lossKey    uint64

	formats map[int]format // by bytes
	spectra map[spectrumKey][]float32
	radios  []radio                   // by Node
	planned map[int64][]*transmission // by slot
	spare   []*packet
	history
	averages
	selector
	receiver
}

type spectrumKey struct {
	first int
	format
}

// A radio is one vehicle's.
type radio struct {
	serial  int
	on      bool
	entered int64 // the slot
	rand    *rand.Rand
	grant   grant
	uses    []use         // of the last second, and those to come
	busy    time.Duration // each sub-channel counts for its share of a slot
	powers  []float32     // by place in the history's ring and sub-channel, if the radio ranks resources by them
}

// A resource is some adjacent sub-channels of one slot.
type resource struct {
	slot  int64
	first int
}

// A use is a slot in which a radio sends on some sub-channels.
type use struct {
	slot  int64
	width int
}

// A packet is a frame that waits for its slots. It is delivered when the last of them has ended.
type packet struct {
	replay.Frame
	format
	copies         [2]transmission
	count, left    int   // of the copies
	deadline       int64 // the last slot that it may take
	announcesAgain bool
}

// A transmission is one copy of a packet.
type transmission struct {
	*packet
	resource
	arrivals
}

func newMedium(w *replay.World, c Channel) *medium {
	noise := c.blockNoise() + 10*math.Log10(float64(c.SubchannelSize))
	reach := propagation.Reach(c.Settings, noise-c.InterferenceDepth, noise+min(c.midpoint(), c.ControlSINR))
	m := &medium{Channel: c, decoder: c.decoder(), w: w, signals: propagation.Open(w, c.Settings, c.blockNoise(), reach),
		neighbours: space.NewInterference(space.Of(w), reach), losses: losses.New(w, reach),
		start: w.Scene().Start, slotTime: c.slot(), count: c.subchannels(), lossKey: w.Seed().Key("decoding"),
		formats: map[int]format{}, spectra: map[spectrumKey][]float32{}, planned: map[int64][]*transmission{}}
	m.period = m.slots(c.reservation(w.Traffic()))
	m.history, m.receiver = newHistory(m.slots(time.Second), m.count), c.newReceiver()
	return m
}

func (m *medium) slots(d time.Duration) int64 { return int64(d / m.slotTime) }

// now returns the slot that is under way.
func (m *medium) now() int64 { return m.slots(m.w.Now() - m.start) }

func (m *medium) Enter(n replay.Node) {
	serial := m.w.Serial(n)
	space.Set(&m.radios, n, radio{serial: serial, on: true, entered: m.now(), rand: m.w.Seed().Rand("sidelink", serial)})
	m.neighbours.Enter(n)
}

func (m *medium) Leave(n replay.Node) {
	m.radios[n].on = false
	m.neighbours.Leave(n)
}

func (m *medium) BusyTime(n replay.Node) time.Duration { return m.radios[n].busy }

// An event's argument is its kind, and above that a slot.
const (
	slotEnded = iota
	slotNear
	eventKinds
)

func (m *medium) at(boundary int64, kind int, slot int64) {
	m.w.At(m.start+time.Duration(boundary)*m.slotTime, m, int(slot)*eventKinds+kind)
}

func (m *medium) Fire(arg int) {
	if slot := int64(arg / eventKinds); arg%eventKinds == slotEnded {
		m.play(slot)
	} else {
		m.reevaluate(slot)
	}
}

func (m *medium) spectrumOf(t *transmission) []float32 {
	key := spectrumKey{t.first, t.format}
	if m.spectra[key] == nil {
		m.spectra[key] = m.spectrum(t.first, t.format)
	}
	return m.spectra[key]
}
