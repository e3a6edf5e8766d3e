package propagation

import (
	"cmp"
	"math"

	"beaconry/internal/walls"
	"beaconry/replay"
	"beaconry/replay/internal/index"
	"beaconry/replay/internal/space"
)

// buildings takes away what the trace's buildings absorb. Tracing a line costs far more than the rest of
// a signal, so a sender keeps each result until the two ends may have moved by a small share of their distance.
type buildings struct {
	*walls.Map
	space        *space.Space
	wall, inside float64 // dB, for each and for a metre
	perWall      float32 // the gain
	floor        float32 // a weaker signal is not followed
	// blocked gives the model's own loss beyond that of a clear path, in place of the walls', or is nil.
	blocked func(along, across float64) float64
	views   []view // by Node
	places  []int32
}

// newBuildings returns nil if there are none, or if they are to do nothing.
func newBuildings(w *replay.World, s Settings, floor float32) *buildings {
	p := s.slopes()
	switch {
	case s.buildingLoss() == "none":
		return nil
	case w.Scene().Buildings() != nil:
	case p.WallLoss > 0:
		w.Warn("the radio was calibrated with buildings and the trace has none, so every path is clear and delivers more than the drive test did; give the trace's buildings, or set building_loss: none")
		return nil
	case s.WallLoss != nil || s.InsideLoss != nil || s.BuildingLoss != "":
		w.Warn("the channel's settings for buildings have no effect, since the trace has none; give them with the trace's key buildings")
		return nil
	default:
		return nil
	}
	if s.Calibration != nil && p.WallLoss == 0 {
		w.Warn("the trace's buildings add to a calibration that was made without any, and so already holds those of the drive test; calibrate with buildings, or set building_loss: none")
	}
	b := &buildings{Map: walls.New(w.Scene().Buildings()), space: space.Of(w), floor: floor,
		wall: *cmp.Or(s.WallLoss, new(cmp.Or(p.WallLoss, walls.WallLoss))), inside: *cmp.Or(s.InsideLoss, new(cmp.Or(p.InsideLoss, walls.InsideLoss)))}
	if m, at := models[s.PathLoss], s.site(); s.buildingLoss() == "blocked" {
		b.blocked = func(along, across float64) float64 {
			return m.blocked(at, along, across) - m.loss(at, max(1, math.Hypot(along, across)))
		}
	}
	b.perWall = gain(-b.wall)
	return b
}

// The two ends may move by slack metres, and by a share of their distance. That is larger if the signal was too weak to follow.
const (
	slack                   = 0.5
	heardShare, silentShare = 0.01, 0.04
	leastSpeed              = 2 // m/s, which allows for their speeding up
)

// A view is what a sender has traced.
type view struct {
	owner  int // 1 + its serial number
	peers  index.Index[replay.Node]
	sights []sight // by place, less 1
}

type sight struct {
	gain  float32
	until float32 // s since the start
}

// maxSightLife, in seconds, is shorter than the time after which a Node passes on.
const maxSightLife = 1.5

// apply also marks the signals whose path is blocked.
func (b *buildings) apply(f *replay.Frame, radios []replay.Node, squares, powers []float32, blocked []bool) {
	for len(b.views) <= int(f.From) {
		b.views = append(b.views, view{})
	}
	v := &b.views[f.From]
	if v.owner != 1+f.Serial || len(v.sights) > 2*len(radios)+64 {
		v.owner, v.sights = 1+f.Serial, v.sights[:0]
		v.peers.Reset(v.peers.Keys()[:0])
	}
	b.places = append(b.places[:0], make([]int32, len(radios))...)
	v.peers.Places(b.places, radios)
	now, speed := float32(b.space.Clock().Seconds), b.speed(f.From)+leastSpeed
	x, y := b.space.Position(f.From)
	viewer := b.From(x, y)
	for i, place := range b.places {
		if place == 0 {
			v.peers.Add(radios[i])
			v.sights = append(v.sights, sight{})
			place = int32(len(v.sights))
		}
		s := &v.sights[place-1]
		if s.until <= now {
			share := heardShare
			if s.gain = b.gain(viewer, f.From, radios[i], powers[i]); s.gain == 0 {
				share = silentShare
			}
			s.until = now + float32(min(maxSightLife, (slack+share*math.Sqrt(float64(squares[i])))/(speed+b.speed(radios[i]))))
		}
		powers[i] *= s.gain
		blocked[i] = s.gain != 1
	}
}

func (b *buildings) speed(n replay.Node) float64 {
	m := &b.space.Motions[n]
	return math.Sqrt(m.VX*m.VX + m.VY*m.VY)
}

// gain returns what is left of a signal of some power, or 0 if that is too little to follow.
func (b *buildings) gain(viewer walls.Viewer, from, to replay.Node, power float32) float32 {
	x, y := b.space.Position(to)
	var loss float64
	if b.blocked == nil {
		const mostWalls = 1000
		enough := 1
		for left := power * b.perWall; left >= b.floor && enough < mostWalls; left *= b.perWall {
			enough++
		}
		count, metres := viewer.Cross(x, y, enough)
		if count >= enough {
			return 0
		}
		loss = b.wall*float64(count) + b.inside*metres
	} else if viewer.Blocked(x, y) {
		fromX, fromY := b.space.Position(from)
		dx, dy, east, north := x-fromX, y-fromY, float64(b.space.Shapes[from].East), float64(b.space.Shapes[from].North)
		loss = max(1e-3, b.blocked(math.Abs(dx*east+dy*north), math.Abs(dx*north-dy*east)))
	}
	if loss == 0 {
		return 1
	}
	if left := gain(-loss); power*left >= b.floor {
		return left
	}
	return 0
}
