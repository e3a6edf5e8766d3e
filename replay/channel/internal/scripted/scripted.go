// Package scripted lets the tests of a channel say who sends when, and see who receives.
package scripted

import (
	"math"
	"slices"
	"strconv"
	"testing"
	"time"

	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/mobility"
	"beaconry/table"
)

// A Send hands a frame to a vehicle's radio.
type Send struct {
	From  int
	At    time.Duration
	Bytes int
}

// An Outcome is the end of a Send.
type Outcome struct {
	End       time.Duration
	Receivers []int
}

// Line returns vehicles that stand on the x axis for a time, numbered from 0.
func Line(duration time.Duration, xs ...float64) mobility.Samples {
	var trace mobility.Samples
	for _, at := range []time.Duration{0, duration} {
		for i, x := range xs {
			trace.Rows = append(trace.Rows, table.Sample{Time: at, Vehicle: strconv.Itoa(i), Track: i, X: x, Heading: 90, Length: math.NaN()})
		}
	}
	return trace
}

// Repeat plays sends a number of times, one period apart.
func Repeat(times int, period time.Duration, sends ...Send) []Send {
	var all []Send
	for i := range times {
		for _, s := range sends {
			s.At += time.Duration(i) * period
			all = append(all, s)
		}
	}
	return all
}

// Play returns the outcome of each send. Receivers are in order of their number.
func Play(t testing.TB, trace replay.Trace, channel replay.Channel, sends ...Send) ([]Outcome, *simtest.Results) {
	t.Helper()
	s := &script{sends: sends, outcomes: make([]Outcome, len(sends)), hosts: map[int]*replay.Host{}}
	return s.outcomes, simtest.Run(t, replay.Setup{Trace: trace, Channel: channel, Protocol: s, Tap: tap{s}}, 1)
}

// script is the protocol and every agent.
type script struct {
	w        *replay.World
	sends    []Send
	outcomes []Outcome
	hosts    map[int]*replay.Host
}

func (s *script) Traffic() replay.Traffic { return replay.Traffic{Equipment: 1} }

func (s *script) Start(w *replay.World) (func(*replay.Host) replay.Agent, error) {
	s.w = w
	for i, send := range s.sends {
		w.At(send.At, s, i)
	}
	return func(h *replay.Host) replay.Agent {
		s.hosts[h.Serial()] = h
		return s
	}, nil
}

func (s *script) Fire(i int)            { s.hosts[s.sends[i].From].Send(s.sends[i].Bytes, i) }
func (s *script) Receive(*replay.Frame) {}
func (s *script) Timer(int)             {}
func (s *script) Leave()                {}

type tap struct{ s *script }

func (tap) Start(*replay.World) {}
func (tap) Sent(*replay.Frame)  {}

func (t tap) Delivered(f *replay.Frame, receivers []replay.Node) {
	o := &t.s.outcomes[f.Payload.(int)]
	o.End = t.s.w.Now()
	for _, n := range receivers {
		o.Receivers = append(o.Receivers, t.s.w.Serial(n))
	}
	slices.Sort(o.Receivers)
}
