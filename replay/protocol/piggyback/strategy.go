package piggyback

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// A Strategy chooses the records that a beacon carries beside the sender's own.
type Strategy struct {
	Name string
	// Uses lists the parameters that it depends on, out of m, alpha, congested, p,
	// random_partner and whole_ages. One that codes uses m. The others are null in its rows.
	Uses []string
	// Parameters, if set, declares parameters of its own. It is a struct that holds their
	// defaults, with tags as for pipeline.RegisterProtocol. Strategies that give the same
	// type share its keys and the defaults of the first.
	Parameters any
	// Select fills the beacon that the vehicle is about to send.
	Select func(v *View)
	// Overhear, if set, is called for each record that the vehicle reads in a
	// forwarded field, news or not, with its entry and the record of the forwarder.
	Overhear func(v *View, e *Entry, heard, forwarder *Record)

	unlimited bool // by C
}

var strategies = map[string]Strategy{}

// Register makes a strategy available to pipeline files. Call it from an init
// function. It panics if the name, or the key of a parameter, is taken.
func Register(s Strategy) {
	if _, taken := strategies[s.Name]; taken {
		panic(fmt.Sprintf("piggyback: the strategy %q is registered twice", s.Name))
	}
	declare(s)
	strategies[s.Name] = s
}

func strategyNames() []string { return slices.Sorted(maps.Keys(strategies)) }

// A View is all that a strategy may see: its vehicle, and what that has received.
type View struct {
	Config *Config
	// Parameters has the type of Strategy.Parameters, and the values of this run.
	Parameters any
	// Own is the vehicle's record in its latest beacon.
	Own  Record
	Rand *rand.Rand

	fleet   *fleet
	entries []Entry
	now     time.Duration
	beacon  *beacon
	free    int
	waited  time.Duration // by the records added, since they were received

	// These are worked out when a call of Select first needs them.
	ahead, behind []*Entry
	nearestTwo    [2][2]*Entry // behind and ahead
	sided, paired bool
}

// Entries returns the vehicle's table, in no particular order. Select may sort it.
func (v *View) Entries() []Entry {
	if f := v.fleet; len(f.shownOrder) == 0 {
		for i := range v.entries {
			f.shownOrder = append(f.shownOrder, v.entries[i].Source)
		}
	}
	return v.entries
}

// Free returns how many fields of the beacon are still empty.
func (v *View) Free() int { return v.free }

// Add fills a field with an entry's record. It does nothing if e is nil or no
// field is free, and reports whether it filled one.
func (v *View) Add(e *Entry) bool {
	if e == nil || v.free == 0 {
		return false
	}
	v.free--
	v.beacon.plain = append(v.beacon.plain, v.take(e))
	return true
}

// AddCoded fills a field with the XOR of two records. A receiver that holds one
// of them gets the other. If one is nil, or both are the same, it is like Add.
func (v *View) AddCoded(a, b *Entry) bool {
	if a == nil {
		return v.Add(b)
	}
	if b == nil || a == b || v.free == 0 {
		return v.Add(a)
	}
	v.free--
	v.beacon.coded = append(v.beacon.coded, [2]Record{v.take(a), v.take(b)})
	return true
}

func (v *View) take(e *Entry) Record {
	e.chosen = true
	v.waited += v.now - e.Received
	return e.Record
}

// Skip is the score of an entry that must not be chosen.
const Skip = -math.MaxFloat64

// Best returns the entry with the highest score among those that are not in the
// beacon yet, or nil.
func (v *View) Best(score func(e *Entry) float64) *Entry {
	v.takeSides()
	return v.BestOf(v.fleet.sides[:len(v.entries)], score)
}

// BestOf is Best among some entries, such as a Side. It passes over nil.
func (v *View) BestOf(entries []*Entry, score func(e *Entry) float64) *Entry {
	var best *Entry
	highest := Skip
	for _, e := range entries {
		if e != nil && !e.chosen {
			if s := score(e); s > highest {
				best, highest = e, s
			}
		}
	}
	return best
}

// Fill adds the Best entries until the beacon is full or none is left.
func (v *View) Fill(score func(e *Entry) float64) { v.fill(v.free, score) }

func (v *View) fill(fields int, score func(e *Entry) float64) {
	for ; fields > 0 && v.Add(v.Best(score)); fields-- {
	}
}
