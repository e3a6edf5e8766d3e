package plan

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"beaconry/internal/memory"
	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/node"
	"beaconry/replay"
)

const (
	maxPoints     = 1_000_000 // of one experiment
	bytesPerPoint = 800       // the least that a run takes, with its tasks
)

// A sweep expands one experiment. A point of it is one index for the trace, the
// channel and the protocol, and then one for each axis.
type sweep struct {
	*maker
	experiment *Experiment
	keys       *node.Node
	choices    [roles][]*definition
	axes       []*axis

	parts    [roles]map[int]*Part // by the offset of the indices that matter to them
	distinct map[partID]*Part
	runs     []*Run // by the offset of a point; points that differ in ignored values share one
}

type partID struct {
	*definition
	key    digest.Key
	inputs string
}

func (s *sweep) choose(r role, names *node.Node) error {
	for _, name := range names.Each() {
		found, err := s.lookUp(r, name)
		if err != nil {
			return err
		}
		s.choices[r] = append(s.choices[r], found...)
	}
	if s.choices[r] == nil {
		return names.Errorf("%s: an empty list leaves nothing to run; give a name", r)
	}
	s.parts[r] = map[int]*Part{}
	return nil
}

// size returns how many values a coordinate of a point takes.
func (s *sweep) size(coordinate int) int {
	if coordinate < int(roles) {
		return len(s.choices[coordinate])
	}
	return len(s.axes[coordinate-int(roles)].values)
}

func (s *sweep) offset(point []int) int {
	offset := 0
	for c, i := range point {
		offset = offset*s.size(c) + i
	}
	return offset
}

// points yields every point in order of offset. It reuses the slice.
func (s *sweep) points() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		point := make([]int, int(roles)+len(s.axes))
		for yield(point) {
			c := len(point) - 1
			for ; c >= 0 && point[c]+1 == s.size(c); c-- {
				point[c] = 0
			}
			if c < 0 {
				return
			}
			point[c]++
		}
	}
}

// checkSize refuses a sweep that is too large, alone or with those before it.
func (s *sweep) checkSize() error {
	e, count := s.experiment, 1
	for c := range int(roles) + len(s.axes) {
		if count *= s.size(c); count > maxPoints {
			return e.Place.Errorf("experiment %s has more than %d combinations; sweep fewer values", e.Name, maxPoints)
		}
	}
	if s.combinations += count; float64(s.combinations)*bytesPerPoint > memory.Limit() {
		return e.Place.Errorf("with experiment %s the file has %d combinations, too many for the %s of memory available; sweep fewer values, or split the file",
			e.Name, s.combinations, memory.Format(memory.Limit()))
	}
	return nil
}

func (s *sweep) expand() error {
	e := s.experiment
	s.distinct = map[partID]*Part{}
	known := map[[roles]*Part]*Run{}
	for point := range s.points() {
		if s.ctx.Err() != nil {
			return e.Stopped(s.ctx)
		}
		var parts [roles]*Part
		for r := range roles {
			var err error
			if parts[r], err = s.partAt(r, point); err != nil {
				return err
			}
		}
		if known[parts] == nil {
			run := &Run{Experiment: e, Trace: parts[traceRole], Channel: parts[channelRole], Protocol: parts[protocolRole]}
			if err := cmp.Or(s.checkPair(run), s.checkWarmup(run.Trace)); err != nil {
				return err
			}
			known[parts], e.Runs = run, append(e.Runs, run)
		}
		s.runs = append(s.runs, known[parts])
	}
	e.Swept = s.sweptColumns()
	for _, a := range s.axes {
		if !a.heeded && a.Value.Kind != node.Null {
			s.warn([]string{fmt.Sprintf("%s:%d: %s has no effect, since every run of experiment %s ignores it", a.File, a.Line, a.Key, e.Name)})
		}
	}
	return nil
}

func (s *sweep) checkPair(r *Run) error {
	traffic := r.Protocol.Config.(replay.Protocol).Traffic()
	if r.Experiment.WriteLog && !traffic.Beacons {
		return s.keys.Get("write_log").Errorf("write_log: %s sends no beacons to log; remove the key", r.Protocol.Name)
	}
	if r.Experiment.Shards > 1 && !r.Independent() {
		return s.keys.Get("shards").Errorf("shards: in %s on channel %s the senders affect each other; use single-hop beacons on a chain, or remove shards and try measure.sample",
			r.Protocol.Name, r.Channel.Name)
	}
	if err := r.Channel.Config.(interface{ Accepts(replay.Traffic) error }).Accepts(traffic); err != nil {
		return s.keys.Get("channel").Errorf("%s cannot run on channel %s: %w", r.Protocol.Name, r.Channel.Name, err)
	}
	return nil
}

func (s *sweep) checkWarmup(trace *Part) error {
	if warmup := s.experiment.Warmup; trace.Duration > 0 && warmup >= trace.Duration {
		return s.keys.Get("warmup").Errorf("warmup: trace %s lasts %v, so %v leaves nothing to count; shorten the warmup or lengthen the trace",
			trace.Name, trace.Duration, warmup)
	}
	return nil
}

// partAt returns the trace, the channel or the protocol of a point.
func (s *sweep) partAt(r role, point []int) (*Part, error) {
	d := s.choices[r][point[r]]
	own := make([]int, len(point))
	own[r] = point[r]
	var axes []int
	for i, a := range s.axes {
		if _, ok := a.fields[d]; ok {
			axes, own[int(roles)+i] = append(axes, i), point[int(roles)+i]
		}
	}
	if d.part != nil && axes == nil {
		return d.part, nil
	}
	if p := s.parts[r][s.offset(own)]; p != nil {
		return p, nil
	}
	keys := d.keys
	if keys == nil {
		keys = &node.Node{Place: s.keys.Get("protocol").Place, Kind: node.Map}
	}
	for _, i := range axes {
		keys = keys.With(s.axes[i].path, s.axes[i].values[point[int(roles)+i]])
	}
	p, all, err := s.part(r, d, keys)
	if err != nil {
		return nil, err
	}
	id := partID{d, p.Key, fmt.Sprint(p.Inputs)}
	if s.distinct[id] == nil {
		s.distinct[id] = p
		s.label(r, p, all, axes)
	}
	s.parts[r][s.offset(own)] = s.distinct[id]
	return s.distinct[id], nil
}

// label gives a part its columns: a protocol's scalars, and what the axes set.
func (s *sweep) label(r role, p *Part, all []leaf, axes []int) {
	for _, l := range all {
		i := slices.IndexFunc(axes, func(i int) bool { return s.axes[i].covers(l) })
		column := l.column()
		switch {
		case i < 0 && (r != protocolRole || !node.IsSingle(l.Field)):
			continue
		case r != protocolRole && (s.axes[axes[i]].prefixed || s.catalog.isProtocolColumn(column)):
			column = r.String() + "_" + column
		}
		label := s.Files.label(l, column)
		if s.labels[label] == nil {
			s.labels[label] = new(label)
		}
		p.labels = append(p.labels, s.labels[label])
		if i >= 0 {
			s.axes[axes[i]].shownIn(column, l)
		}
	}
}
