package ns2

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
)

// A motion is where a node is while the events are played.
type motion struct {
	x, y, vx, vy  float64
	since         time.Duration
	heading       float64
	vehicle, part int32
	present       bool
	fresh         bool // its next row starts a track
	leaving       bool
	due           bool // it gets a row at the present time
	listed        bool
}

type player struct {
	*script
	ctx        context.Context
	begin, end time.Duration
	now        time.Duration
	present    []int32 // may still hold nodes that have left
	due        []int32
	parts      int32 // tracks so far; two nodes may be one vehicle
}

func (s *script) play(ctx context.Context) error {
	p := &player{script: s, ctx: ctx, begin: max(0, s.in.Begin)}
	if err := p.prepare(); err != nil {
		return err
	}
	err := s.events.Each(ctx, func(at int64, e *event) error {
		if time.Duration(at) > p.end {
			return nil
		}
		if err := p.advance(time.Duration(at)); err != nil {
			return err
		}
		return p.apply(e)
	})
	if err == nil {
		err = p.advance(p.end)
	}
	if err == nil {
		err = p.record()
	}
	return err
}

func (p *player) prepare() (err error) {
	endless, idle := 0, 0
	for i := range p.nodes {
		n := &p.nodes[i]
		n.motion = motion{x: n.x, y: n.y, heading: math.NaN()}
		if n.motion.vehicle, err = p.in.Vehicles.Index([]byte(cmp.Or(n.id, p.numbers.List[i]))); err != nil {
			return p.in.File.Errorf(0, "%w", err)
		}
		switch {
		case !n.mobile || n.started && n.stopped:
		case !p.scheduled || n.stopped:
			p.enter(int32(i))
			endless++
		case n.started:
			endless++
		default:
			idle++
		}
	}
	if idle > 0 {
		p.in.Warn("nodes that are never started were left out: %d", idle)
	}
	return p.chooseEnd(endless)
}

// chooseEnd follows the script until the user's end, or else until the last node is at rest.
func (p *player) chooseEnd(endless int) error {
	end := p.last
	if p.in.End != math.MaxInt64 {
		end = p.in.End.Seconds()
	} else if endless > 0 {
		if end = max(p.last, p.rest); endless > 1 && p.last > 0 && end > 1.5*p.last {
			p.in.Warn("the last statement is at %g s, and the last node arrives at %.0f s; cut the trace where the scenario ends with --end", p.last, end)
		}
	}
	span := end - p.begin.Seconds()
	if presence := min(p.presence+end*float64(endless), span*float64(len(p.nodes))); end > source.MaxResampled || presence/source.Tick.Seconds() > source.MaxTicks {
		return p.in.File.Errorf(0, "following it for %.0f s is beyond the limits of %g s and %g rows; cut it with --end", end, source.MaxResampled, source.MaxTicks)
	}
	p.end = time.Duration(nanoseconds(end))
	return nil
}

// advance records the present time and each tick before the time given.
func (p *player) advance(to time.Duration) error {
	for p.now < to {
		if err := cmp.Or(p.record(), p.ctx.Err()); err != nil {
			return err
		}
		next := p.now.Truncate(source.Tick) + source.Tick
		if p.now < p.begin {
			next = p.begin
		} else if len(p.present) == 0 {
			next = to
		}
		p.now = min(next, to)
	}
	return nil
}

// record adds the rows of the present time, after all its events.
func (p *player) record() error {
	if p.now%source.Tick == 0 || p.now == p.begin || p.now == p.end {
		p.present = slices.DeleteFunc(p.present, func(i int32) bool {
			m := &p.nodes[i].motion
			m.listed = m.present
			p.mark(i)
			return !m.present
		})
	}
	for _, i := range p.due {
		m := &p.nodes[i].motion
		if err := p.row(m, p.now); err != nil {
			return err
		}
		m.present, m.leaving, m.due = m.present && !m.leaving, false, false
	}
	p.due = p.due[:0]
	return nil
}

func (p *player) row(m *motion, at time.Duration) error {
	if !m.present || at < p.begin || at > p.end {
		return nil
	}
	r, elapsed := source.Blank(), (at - m.since).Seconds()
	r.Vehicle, r.X, r.Y, r.Speed, r.Heading = m.vehicle, m.x+m.vx*elapsed, m.y+m.vy*elapsed, math.Hypot(m.vx, m.vy), m.heading
	if m.fresh {
		p.parts++
		m.part, m.fresh = p.parts, false
	}
	r.Part = m.part
	return p.in.Add(at, &r)
}

func (p *player) mark(node int32) {
	if m := &p.nodes[node].motion; m.present && !m.due {
		m.due, p.due = true, append(p.due, node)
	}
}

func (p *player) enter(node int32) {
	m := &p.nodes[node].motion
	m.fresh, m.present, m.leaving = m.fresh || !m.present, true, false
	if !m.listed {
		m.listed, p.present = true, append(p.present, node)
	}
}

func (p *player) apply(e *event) (err error) {
	n := &p.nodes[e.node]
	m := &n.motion
	elapsed := (p.now - m.since).Seconds()
	m.x, m.y, m.since = m.x+m.vx*elapsed, m.y+m.vy*elapsed, p.now
	switch e.verb {
	case start:
		if n.mobile {
			p.enter(e.node)
		}
	case stop:
		m.leaving = m.present
	case move:
		if m.vx, m.vy = e.x, e.y; e.x != 0 || e.y != 0 {
			m.heading = geo.Heading(e.x, e.y)
		}
	case leap:
		if math.Hypot(e.x-m.x, e.y-m.y) > minorDrift && !m.fresh {
			err = p.row(m, p.now-time.Microsecond) // the old track lasts until the leap
			m.fresh = true
		}
		m.x, m.y, m.vx, m.vy = e.x, e.y, 0, 0
	}
	if !e.minor {
		p.mark(e.node)
	}
	return err
}
