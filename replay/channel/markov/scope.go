package markov

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/table"
)

// defaultRange is the range in metres, as in the paper, of a model that does not know distances.
const defaultRange = 160

// ChannelOptions are the settings of a model or a log as a channel.
type ChannelOptions struct {
	Range *float64 `key:"range" unit:"m" above:"0" doc:"nothing is delivered beyond this (default: the last class of a model by distance; otherwise 160m, and no limit in a platoon)"`
	Label string   `key:"label" doc:"which classes to use, of a model that a column such as the congestion level divides"`
}

// A scope says which class, if any, a link is in.
type scope struct {
	by      string
	period  time.Duration // 0 for any
	memory  bool
	bySight bool
	limit   *float64
	edges   []float32 // one for each class; of use by distance only

	outages    []float64 // for each class, the length in periods of those that carry its mean age
	neighbours int       // that the log had; 0 if unknown
}

// newScope also returns the positions of the classes that the options choose.
func newScope(by, column string, classes []table.Class, o ChannelOptions) (s scope, chosen []int, err error) {
	labels := labelsOf(classes)
	switch {
	case o.Label == "" && len(labels) == 1:
		o.Label = labels[0]
	case o.Label == "" && len(labels) > 1:
		return s, nil, fault.Usage("label: the classes are divided by %s; pick or sweep some of: %s", column, strings.Join(labels, ", "))
	case o.Label != "" && len(labels) == 0:
		return s, nil, fault.Usage("label: the classes have no labels; divide them by a column, as with by: \"hop,congestion\"")
	case o.Label != "" && !slices.Contains(labels, o.Label):
		return s, nil, fault.Usage("label: no class has %s %q; %s", column, o.Label, fault.Suggest(o.Label, labels))
	}
	s = scope{by: by, limit: o.Range, memory: true, bySight: column == table.SightLabel}
	var kept []table.Class
	for i, c := range classes {
		if c.Label == o.Label {
			chosen, kept, s.edges = append(chosen, i), append(kept, c), append(s.edges, float32(c.UpTo))
		}
	}
	if err := checkHops(by, kept); err != nil {
		return s, nil, fault.Usage("%w", err)
	}
	return s, chosen, nil
}

// Accepts refuses traffic at another period than the one that the losses were measured at.
func (s scope) Accepts(t replay.Traffic) error {
	const tolerance = 0.02
	switch {
	case !s.memory:
		return nil
	case t.Period == 0:
		return fmt.Errorf("the channel's losses depend on the beacons before, and this protocol's frames are not periodic; use dot11p, disk or a chain of order 0")
	case s.period > 0 && math.Abs(float64(t.Period-s.period)) > tolerance*float64(s.period):
		return fmt.Errorf("the channel describes beacons every %v and cannot say what happens at a period of %v; set the protocol's period to %[1]v, or fit a log taken at %[2]v",
			s.period, t.Period)
	}
	return nil
}

// A finder is a scope in one world.
type finder struct {
	reach float32
	hops  int // the last class of a model by hop, or 0

	// For a model by distance, nearest gives the first class that each of
	// some equal cells touches, which mostly spares the search through the edges.
	edges    []float32
	nearest  [256]uint16
	perMetre float32
}

func (s scope) open(w *replay.World) finder {
	reach := math.Inf(1)
	switch {
	case s.limit != nil:
		reach = *s.limit
	case s.by != byDistance && w.Scene().Platoon == 0:
		reach = defaultRange
	}
	f := s.finder(float32(reach))
	if w.Reach(float64(f.reach)); s.by == byHop {
		w.CountHops(float64(f.reach))
	}
	return f
}

func (s scope) finder(reach float32) finder {
	f := finder{reach: reach}
	switch s.by {
	case byHop:
		f.hops = len(s.edges)
	case byDistance:
		f.edges, f.reach = s.edges, min(reach, s.edges[len(s.edges)-1])
		f.perMetre = float32(len(f.nearest)-2) / f.reach
		for cell := range f.nearest {
			class, _ := slices.BinarySearch(f.edges, min((float32(cell)-0.01)/f.perMetre, f.reach))
			f.nearest[cell] = uint16(class)
		}
	}
	return f
}

// class returns the position of a link's class, or -1 if nothing can be delivered over it.
func (f *finder) class(distance float32, hop uint16, equipped bool) (class int) {
	switch {
	case distance > f.reach || !equipped:
		return -1
	case f.edges != nil:
		for class = int(f.nearest[uint8(distance*f.perMetre)]); distance > f.edges[class]; {
			class++
		}
	case f.hops > 0:
		if class = int(hop) - 1; class >= f.hops {
			return -1
		}
	}
	return class
}

// A medium is what the fitted and the recorded channel share. Both deliver at once.
type medium struct {
	finder
	world    *replay.World
	key      uint64
	crowding *crowding
	outages  []float64
}

func (s scope) newMedium(w *replay.World) medium {
	if w.Scene().Buildings() != nil && !s.bySight {
		w.Warn("a chain takes no notice of the trace's buildings; fit it with buildings and by: \"distance,sight\", or use a radio")
	}
	return medium{finder: s.open(w), world: w, key: w.Seed().Key("markov"), crowding: watchCrowding(w, s.neighbours), outages: s.outages}
}

// IndependentLinks says that no sender affects the frames of another.
func (*medium) IndependentLinks() {}

func (*medium) Enter(replay.Node) {}
func (*medium) Leave(replay.Node) {}

// OutageLength returns the longest that the classes of such links have.
func (m *medium) OutageLength(from, to float64, hop int) time.Duration {
	first := m.class(math.Nextafter32(float32(from), float32(to)), uint16(hop), true)
	if first < 0 {
		return 0
	}
	last := max(first, m.class(min(float32(to), m.reach), uint16(hop), true))
	return time.Duration(min(slices.Max(m.outages[first:last+1])*float64(m.world.Traffic().Period), 1e18))
}

// frameKey returns the key of a frame's draws. A draw depends on nothing but the
// seed, the two vehicles and the frame's number.
func (m *medium) frameKey(f *replay.Frame) uint64 {
	return replay.Mix(replay.Mix(m.key, uint64(f.Serial)), uint64(f.Seq))
}

// checkHops refuses the classes of one label if a hop is missing among them.
func checkHops(by string, classes []table.Class) error {
	for i, c := range classes {
		if by == byHop && c.Hop != i+1 {
			return fmt.Errorf("there is a class for hop %d but none for hop %d; a replay needs every hop from 1 to the last", c.Hop, i+1)
		}
	}
	return nil
}
