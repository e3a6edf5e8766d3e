// Package ns2 reads ns-2 mobility scripts as ns-3's Ns2MobilityHelper does, and writes them.
//
// Reading has three steps. The statements are collected, since a starting
// position counts wherever it stands. They are then planned, in file order, into
// the events that ns-3 would schedule. Last, the events are played in order of time.
package ns2

import (
	"context"
	"errors"
	"regexp"
	"slices"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/spool"
	"beaconry/internal/text"
)

var mobility = regexp.MustCompile(`(?m)^\s*(\$ns_\s+at\s+\S+\s+"\s*)?\$(node_|g)\(\w+\)\s+(set|setdest|start)\b`)

// Format is a script of set and setdest statements.
var Format = source.Format{
	Name:   "ns2",
	Detect: func(in *source.Input) bool { return mobility.Match(in.File.Head()) },
	Read:   read,
	Takes:  []string{"activity"},
}

type script struct {
	in         *source.Input
	numbers    source.Names
	nodes      []node
	statements *spool.Spool[statement]
	events     *spool.Spool[event]
	scheduled  bool    // some node is started or stopped
	last       float64 // the time of the last statement
	presence   float64 // the times of all stops, less those of all starts
	rest       float64 // when the last node comes to rest
}

type node struct {
	id       string // from a comment
	mobile   bool   // has a statement that places or moves it
	started  bool   // has a start
	stopped  bool   // has a stop
	x, y     float64
	leg      leg
	motion   motion
	statesAt float64 // the latest time of its statements so far
}

func read(ctx context.Context, in *source.Input) (err error) {
	in.Frame, in.Tracked, in.Resampled = source.Metres, true, true
	s := &script{in: in, numbers: source.NewNames("nodes"), statements: spool.New[statement](in.TempDir), events: spool.New[event](in.TempDir)}
	defer func() { err = errors.Join(err, s.statements.Close(), s.events.Close()) }()
	if err := s.collect(in.File); err != nil {
		return err
	}
	if in.Activity != "" {
		if err := in.ReadBeside(ctx, in.Activity, s.collect); err != nil {
			return err
		}
		if !s.scheduled {
			return in.File.Errorf(0, `its activity file %s has no line such as: $ns_ at 2.0 "$g(0) start"`, in.Activity)
		}
	}
	if !slices.ContainsFunc(s.nodes, func(n node) bool { return n.mobile }) && s.scheduled {
		return in.File.Errorf(0, "it places no node; give the mobility script, and its activity file with --activity")
	}
	if err := s.plan(ctx); err != nil {
		return err
	}
	return s.play(ctx)
}

func (s *script) collect(f *text.File) error {
	lines, words := f.Lines(), make([][]byte, 0, 9)
	skipped, firstSkipped := 0, 0
	for lines.Next() {
		st, number, objection, blank := parse(lines.Bytes(), words)
		switch {
		case blank:
		case lines.Unterminated() && (objection != "" || st.verb != place && !closesQuote(lines.Bytes())):
			s.in.Cut(lines.Errorf("%w here", text.ErrCut), false, 0)
		case objection != "":
			if s.in.Drop("lines " + objection); skipped == 0 {
				firstSkipped = lines.Line()
			}
			skipped++
		default:
			if err := s.keep(&st, number, lines.Bytes()); err != nil {
				return lines.Errorf("%w", err)
			}
		}
	}
	if skipped > 0 {
		s.in.Warnings = append(s.in.Warnings, f.Errorf(firstSkipped, "skipped this line, as ns-3 does; lines skipped in all: %d", skipped).Error())
	}
	if errors.Is(lines.Err(), text.ErrCut) {
		s.in.Cut(lines.Err(), false, 0)
		return nil
	}
	return lines.Err()
}

var closesQuote = regexp.MustCompile(`".*"`).Match

func (s *script) keep(st *statement, number, line []byte) (err error) {
	if st.node, err = s.numbers.Index(number); err != nil {
		return err
	}
	if int(st.node) == len(s.nodes) {
		s.nodes = append(s.nodes, node{})
	}
	s.in.Rows++
	s.last = max(s.last, st.at)
	switch n := &s.nodes[st.node]; st.verb {
	case place:
		n.mobile = true
		n.set(st)
		return nil
	case start, stop:
		if id := commentedID(line); id != "" {
			n.id = id
		}
		if st.verb == start {
			s.presence -= st.at
		} else {
			s.presence += st.at
		}
		s.scheduled, n.started, n.stopped = true, n.started || st.verb == start, n.stopped || st.verb == stop
	default:
		n.mobile = true
	}
	return s.statements.Add(0, st)
}

// set changes the position at which the node starts.
func (n *node) set(st *statement) {
	switch st.axis {
	case 0:
		n.x = st.args[0]
	case 1:
		n.y = st.args[0]
	}
}
