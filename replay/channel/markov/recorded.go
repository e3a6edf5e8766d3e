package markov

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"beaconry/internal/fault"
	"beaconry/internal/sequence"
	"beaconry/replay"
	"beaconry/table"
)

// A Recording is the measured sequences of a log, by class. Played as a channel it
// is the ground truth for a model fitted to that log.
type Recording struct {
	Meta table.Meta

	log     *sequence.Log
	classes []table.Class
	tapes   []tape
}

// A tape is a class's beacons end to end, one bit each. It starts with a reception.
type tape struct {
	words  []uint64
	length uint64
	outage float64 // as scope.outages
}

func (t *tape) at(position uint64) uint64 { return t.words[position/64] >> (position % 64) & 1 }

// LoadRecording reads an ingested log.
func LoadRecording(ctx context.Context, logPath string, o sequence.ClassOptions) (*Recording, error) {
	if err := o.Check(); err != nil {
		return nil, fault.Usage("%w", err)
	}
	log, err := sequence.Divide(ctx, logPath, o)
	if err != nil {
		return nil, err
	}
	r := &Recording{Meta: log.Meta, log: log}
	for _, s := range log.Classes {
		if s.Slots > math.MaxInt32 {
			return nil, fmt.Errorf("%s: class %s has %d beacons, too many to play; fit a model to it", logPath, s.Name, s.Slots)
		}
		r.classes, r.tapes = append(r.classes, s.Class), append(r.tapes, tapeOf(s))
	}
	log.Classes = nil
	return r, nil
}

func tapeOf(s *sequence.Class) tape {
	t := tape{words: make([]uint64, s.Slots/64+1)}
	var weighted, weight float64
	for _, b := range sequence.Spliced(s.Runs) {
		gap := float64(b.Lost) + 1
		weighted, weight = weighted+gap*gap*(gap-1), weight+gap*(gap-1)
		for range b.Received {
			t.words[t.length/64] |= 1 << (t.length % 64)
			t.length++
		}
		t.length += uint64(b.Lost)
	}
	t.outage = max(1, weighted/max(1, weight))
	t.length = max(t.length, 1) // a class that never delivered is one loss
	return t
}

// Channel returns the recording as a channel. Each directed link plays its class's
// sequence, round and round, from a random place. One that changes class sits out
// its outage, and goes on from a random reception of the new class.
func (r *Recording) Channel(o ChannelOptions) (replay.Channel, error) {
	s, chosen, err := newScope(r.log.By, r.log.Label, r.classes, o)
	if err != nil {
		return nil, err
	}
	s.period, s.neighbours = r.log.Period, r.log.Neighbours
	c := &tapeChannel{scope: s}
	for _, i := range chosen {
		c.tapes, c.outages = append(c.tapes, r.tapes[i]), append(c.outages, r.tapes[i].outage)
	}
	return c, nil
}

type tapeChannel struct {
	scope
	tapes []tape
}

func (c *tapeChannel) Open(w *replay.World) (replay.Medium, error) {
	return &tapeMedium{medium: c.newMedium(w), tapes: c.tapes}, nil
}

// A tapeMedium keeps in Link.State 1 plus the tape's number, above the position to play next.
type tapeMedium struct {
	medium
	tapes []tape
	// receivers is a stack, since an agent may send while a frame is being delivered.
	receivers []replay.Node
}

func (m *tapeMedium) Send(f *replay.Frame) {
	m.sample(f)
	links, key, base := m.world.Links(f.From), m.frameKey(f), len(m.receivers)
	receivers, n := slices.Grow(m.receivers, len(links))[:base+len(links)], base
	for i := range links {
		l := &links[i]
		class := m.class(l.Distance, l.Hop, l.Equipped)
		if class < 0 {
			l.State = 0
			continue
		}
		playing, position := int(l.State>>32)-1, uint64(uint32(l.State))
		if playing != class {
			playing, position = m.change(playing, position, class, replay.Mix(key, uint64(l.Serial)))
		}
		t := &m.tapes[playing]
		receivers[n] = l.Peer
		n += int(t.at(position))
		if position++; position == t.length {
			position = 0
		}
		l.State = uint64(playing+1)<<32 | position
	}
	m.receivers = receivers[:n]
	m.world.Deliver(f, receivers[base:n])
	m.receivers = m.receivers[:base]
}

// change returns the tape and position for a link that is not playing its class's tape.
func (m *tapeMedium) change(playing int, position uint64, class int, random uint64) (int, uint64) {
	fresh := playing < 0 || m.tapes[playing].at(0) == 0
	if !fresh && m.tapes[playing].at(position) == 0 {
		return playing, position
	}
	t := &m.tapes[class]
	for try := uint64(0); ; try++ {
		position, _ = bits.Mul64(replay.Mix(random, try), t.length)
		if fresh || t.at(position) == 1 || t.at(0) == 0 {
			return class, position
		}
	}
}
