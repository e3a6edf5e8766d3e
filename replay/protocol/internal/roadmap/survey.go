package roadmap

import (
	"errors"
	"io"
	"math"
	"time"

	"beaconry/replay"
	"beaconry/table"
)

// A mark says that a vehicle passed a position.
type mark struct {
	vec
	along   vec     // its direction; zero if it never moved and has no heading
	seconds float64 // spent there
	given   traceLane
	track   int
	// opens and closes are set where a vehicle came or went while the trace ran,
	// so that the road is known to start or end.
	opens, closes bool
	road          int // that has claimed it, or unclaimed
}

const (
	unclaimed = -1
	dropped   = -2 // claimed by a road too short to keep
	// A direction is measured over at least baseline metres, which evens out noise.
	// A track that is shorter in all will do if it covers creep metres.
	baseline = 10
	creep    = 4
	// A square of markCell metres keeps marksPerCell marks for each way, so that memory
	// follows the roads' length and not the trace's.
	markCell     = 20
	marksPerCell = 96
)

// A survey is a trace thinned out to marks.
type survey struct {
	marks     []mark
	cells     grid[int32]
	tracks    [][]int32 // the marks of each, in order
	speedless bool
}

// A trail is a track that is being read.
type trail struct {
	anchor table.Sample // where the last mark's stretch ended
	held   mark         // the last mark, kept back until it is known whether it closes the track
	moved  bool
}

func newSurvey(mobility replay.Mobility) (*survey, error) {
	s, scene := &survey{cells: newGrid[int32](markCell), speedless: true}, mobility.Scene()
	trails := map[int]*trail{}
	var leg replay.Leg
	for {
		if err := mobility.Next(&leg); errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return nil, err
		}
		s.speedless = s.speedless && math.IsNaN(leg.From.Speed)
		t := trails[leg.From.Track]
		if t == nil {
			t = &trail{anchor: leg.From, held: mark{opens: leg.From.Time > scene.Start}}
			trails[leg.From.Track] = t
		}
		if position(&leg.To).minus(position(&leg.From)).length() > jumpSpeed*(leg.To.Time-leg.From.Time).Seconds()+baseline {
			s.finish(t, &leg.From, true)
			*t = trail{anchor: leg.To, held: mark{opens: true}}
		}
		s.follow(t, &leg.To)
		if leg.Last {
			s.finish(t, &leg.To, leg.To.Time < scene.End-time.Second)
			delete(trails, leg.From.Track)
		}
	}
}

func position(s *table.Sample) vec { return vec{s.X, s.Y} }

// follow lays marks from a trail's anchor to a sample, once that is far enough.
func (s *survey) follow(t *trail, to *table.Sample) {
	step := position(to).minus(position(&t.anchor))
	if step.length() < baseline {
		return
	}
	n, given := math.Ceil(step.length()/stride), traceLane{to.Road, to.Lane}
	if given != (traceLane{t.anchor.Road, t.anchor.Lane}) {
		given.lane = -1
	}
	for k := 0.5; k < n; k++ {
		if t.moved {
			s.keep(t.held)
		}
		t.held = mark{vec: position(&t.anchor).plus(step.times(k / n)), along: step.unit(), given: given,
			seconds: (to.Time - t.anchor.Time).Seconds() / n, track: to.Track, opens: t.held.opens && !t.moved}
		t.moved = true
	}
	t.anchor = *to
}

// finish keeps a trail's last mark. A vehicle that hardly moved leaves just one.
func (s *survey) finish(t *trail, end *table.Sample, closes bool) {
	if t.moved {
		t.held.closes = closes
		s.keep(t.held)
		return
	}
	k := mark{vec: position(end), seconds: (end.Time - t.anchor.Time).Seconds(), given: traceLane{end.Road, end.Lane}, track: end.Track}
	if step := position(end).minus(position(&t.anchor)); !math.IsNaN(end.Heading) {
		k.along = facing(end.Heading)
	} else if step.length() >= creep {
		k.along = step.unit()
	}
	if k.seconds > 0 {
		s.keep(k)
	}
}

func (s *survey) keep(k mark) {
	c, alike, ends := s.cells.cell(k.vec), 0, k.opens || k.closes
	for _, i := range s.cells.cells[c] {
		if old := &s.marks[i]; old.along.dot(k.along) >= 0 && (old.opens || old.closes) == ends {
			if alike++; alike == marksPerCell {
				return
			}
		}
	}
	for len(s.tracks) <= k.track {
		s.tracks = append(s.tracks, nil)
	}
	k.road = unclaimed
	i := int32(len(s.marks))
	s.marks, s.cells.cells[c], s.tracks[k.track] = append(s.marks, k), append(s.cells.cells[c], i), append(s.tracks[k.track], i)
}
