package maptally

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/replay/protocol/internal/assistant"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/trafficmap"
)

// A jam is at least minJam congested vehicles of one lane, each within
// assistant.Lull of the next. Its tail and head are in metres along the road.
type jam struct {
	assistant.Jam
	vehicles int
}

const minJam = 3

// jams holds the true jams of each lane, from back to front. The keys' S is 0.
type jams map[roadmap.Place][]jam

func (t *Tallies) findJams() jams {
	all := jams{}
	for _, road := range t.truth.occupied {
		for _, v := range t.truth.byRoad[road] {
			if v.Speed >= t.Assistant.JamSpeed {
				continue
			}
			lane := roadmap.Place{Road: road, Lane: v.Lane}
			if n := len(all[lane]); n == 0 || v.S-all[lane][n-1].Head > assistant.Lull {
				all[lane] = append(all[lane], jam{Jam: assistant.Jam{Tail: v.S, Head: v.S}})
			}
			j := &all[lane][len(all[lane])-1]
			j.Head, j.Delay, j.vehicles = v.S, j.Delay+t.Assistant.Delay(v.S-j.Head, v.Speed), j.vehicles+1
		}
	}
	for lane := range all {
		all[lane] = slices.DeleteFunc(all[lane], func(j jam) bool { return j.vehicles < minJam })
	}
	return all
}

// next returns the first jam whose head a vehicle has before it if it keeps its
// lane, in metres from the vehicle. The tail is not positive if it is inside.
func (all jams) next(stretches []roadmap.Stretch) (assistant.Jam, bool) {
	for _, s := range stretches {
		lane := all[roadmap.Place{Road: s.Road, Lane: s.Lane}]
		i, _ := slices.BinarySearchFunc(lane, s.S, func(j jam, at float64) int { return cmp.Compare(j.Head, at) })
		if s.Through && i < len(lane) {
			return assistant.Jam{Tail: max(s.Start, s.Distance(lane[i].Tail)), Head: s.Distance(lane[i].Head), Delay: lane[i].Delay}, true
		}
	}
	return assistant.Jam{}, false
}

// An approach is a vehicle's way to its first jam.
type approach struct {
	begun, over bool
	informed    bool // it has had a map
	warned      bool // without a break, from since on
	since       time.Duration
	cutShort    bool // the warning came with its first map, and might have come sooner
}

// advise sets every equipped vehicle's advice beside the truth.
func (t *Tallies) advise(snapshot bool) {
	all := t.findJams()
	var path trafficmap.Profile
	for _, road := range t.truth.occupied {
		for i := range t.truth.byRoad[road] {
			v := &t.truth.byRoad[road][i]
			if v.probe == nil {
				continue
			}
			view := t.roads.View(v.Place, t.ByLane)
			stretches := t.roads.View(v.Place, false).Stretches(t.Horizon)
			path = t.measured(v.probe, view).Path(path[:0], stretches)
			a := t.Assistant.Advise(path, v.Speed)
			truth, exists := all.next(stretches)
			counts := t.w.Counting() && t.measures(v)
			if t.follow(v.probe, a, exists && truth.Tail <= 0, counts); counts {
				t.judge(a, truth, exists)
			}
			if snapshot {
				t.listAdvice(v, a, truth, exists)
			}
			t.summary.Add(sendRate, 0, is(t.w.Counting())*tick.Seconds())
		}
	}
}

// follow times the warning of a vehicle that drives into its first jam.
func (t *Tallies) follow(p *Probe, a assistant.Advice, inside, counts bool) {
	if inside && p.begun && !p.over && counts {
		t.warnings.Add(unwarned, is(!p.warned), 1)
		t.warnings.Add(leadTime, is(p.warned)*(t.w.Now()-p.since).Seconds(), 1)
		t.warnings.Add(leadCutShort, is(p.warned && p.cutShort), 1)
	}
	if a.Warning && !p.warned {
		p.since, p.cutShort = t.w.Now(), !p.informed
	}
	p.begun, p.over, p.informed = true, p.over || inside, p.informed || len(p.own.Entries) > 0
	p.warned = a.Warning && (p.warned || !a.StopAndGo) // its own low speed warns nobody
}

func (t *Tallies) judge(a assistant.Advice, truth assistant.Jam, exists bool) {
	row := t.warnings
	row.Add(warningOn, is(a.Warning), 1)
	row.Add(pedalOn, is(a.ActivePedal), 1)
	row.Add(stopAndGoOn, is(a.StopAndGo), 1)
	if a.StopAndGo || exists && truth.Tail <= 0 {
		return
	}
	due := exists && truth.Tail <= t.Assistant.WarningDistance
	row.Add(missed, is(due && !a.Warning), is(due))
	row.Add(unfounded, is(a.Warning && !due), is(a.Warning))
	if due && a.Warning {
		row.Add(tailError, math.Abs(a.Tail-truth.Tail), 1)
		row.Add(tailBias, a.Tail-truth.Tail, 1)
		row.Add(headError, math.Abs(a.Head-truth.Head), 1)
		row.Add(delayError, math.Abs(a.Delay-truth.Delay), 1)
	}
}

func (t *Tallies) listAdvice(v *vehicle, a assistant.Advice, truth assistant.Jam, exists bool) {
	null := assistant.Jam{Tail: math.NaN(), Head: math.NaN(), Delay: math.NaN()}
	if !a.Found {
		a.Jam, a.TimeToJam = null, math.NaN()
	}
	if !exists {
		truth = null
	}
	t.advice.Row(t.w.Now().Seconds(), t.roads.Name(v.Road), v.Lane, v.S, t.w.ID(v.node), v.Speed,
		a.Tail, a.Head, a.TimeToJam, a.Delay, a.Warning, a.ActivePedal, a.StopAndGo, truth.Tail, truth.Head)
}
