// Package sequence divides a stored log into classes of link, each with its runs of
// receptions and losses. Fits are made from these, and the recorded channel plays them.
package sequence

import (
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/internal/chain"
	"beaconry/table"
)

// A Log is a stored log, divided.
type Log struct {
	Meta       table.Meta
	Period     time.Duration
	By, Label  string   // as in a table.Model
	Classes    []*Class // in the order of Compare
	Neighbours int      // the most senders that one receiver heard at a time
	Timeline

	classify func(*table.Burst) (classKey, bool)
	position map[classKey]int
}

// ClassOf returns the position of a row's class, or -1 if it has none.
func (l *Log) ClassOf(b *table.Burst) int {
	if key, ok := l.classify(b); ok {
		if i, found := l.position[key]; found {
			return i
		}
	}
	return -1
}

// A Class is the beacons that were sent while a link was in it.
type Class struct {
	table.Class
	From      float64 // m; the lower edge of a class by distance
	Runs      []Run
	Links     []Link
	Cuts      []Run // the silences that were cut away, which count in nothing else
	Irregular bool  // some link is not periodic
}

// A Link is one link's part of a class's runs, from Start to the next link's.
type Link struct {
	table.Contact
	Start int
}

// LinkRuns returns the runs of the class's link i.
func (c *Class) LinkRuns(i int) []Run {
	if i+1 < len(c.Links) {
		return c.Runs[c.Links[i].Start:c.Links[i+1].Start]
	}
	return c.Runs[c.Links[i].Start:]
}

// A Run is receptions and the losses after them. One without a reception
// is the rest of an outage that began before its link entered the class.
type Run struct {
	chain.Burst
	// Elsewhere counts the losses of the same outage that are in other runs:
	// those after this one, or if it has no reception those before.
	Elsewhere uint32
	Pace      float32 // how many periods a slot lasts, which is 1 on a periodic link
	Stretch   int32   // of the Timeline
	seconds   float32 // since the first row of its recording
}

// unheard is the Elsewhere of a run whose contact has no reception at all.
const unheard = math.MaxUint32

// AddTo counts each beacon of the run, and the age of information while it was the last one sent.
func (r Run) AddTo(s *chain.Sums, tau float64) {
	lost, elsewhere, pace := float64(r.Lost), float64(r.Elsewhere), float64(r.Pace)
	switch {
	case r.Elsewhere == unheard:
		s.Slots, s.Unheard = s.Slots+lost, s.Unheard+lost
	case r.Received == 0:
		s.AddSlots(1, elsewhere+1, elsewhere+1+lost, pace, tau)
	default:
		s.AddGaps(float64(r.Received-1), 1, 1, pace, tau)
		s.AddGaps(1, lost+1, lost+1+elsewhere, pace, tau)
	}
}

// Sum adds runs up.
func Sum(runs []Run, tau float64) (sums chain.Sums) {
	for _, r := range runs {
		r.AddTo(&sums, tau)
	}
	return sums
}

// Spliced returns the runs of a class as a link that stayed in it would show them, so that
// each starts with a reception. The outages that links brought into the class are joined to
// those with which links left it, the long to the long. Without such, they go to the longest.
// It returns nothing if no run has a reception.
func Spliced(runs []Run) []Run {
	if !slices.ContainsFunc(runs, func(r Run) bool { return r.Received == 0 }) {
		return runs
	}
	var whole, brought []Run
	var hosts []int
	for _, r := range runs {
		if r.Received == 0 {
			brought = append(brought, r)
			continue
		}
		if whole = append(whole, r); r.Elsewhere > 0 {
			hosts = append(hosts, len(whole)-1)
		}
	}
	leftInOutage := hosts != nil
	for i := 0; i < len(whole) && !leftInOutage; i++ {
		hosts = append(hosts, i)
	}
	slices.SortStableFunc(hosts, func(a, b int) int { return cmp.Compare(whole[b].Lost, whole[a].Lost) })
	slices.SortStableFunc(brought, func(a, b Run) int { return cmp.Compare(b.Elsewhere, a.Elsewhere) })
	hosts = hosts[:min(len(hosts), len(brought))]
	for i := 0; i < len(brought) && len(hosts) > 0; i++ {
		host := &whole[hosts[i*len(hosts)/len(brought)]]
		host.Lost = uint32(min(int(host.Lost)+int(brought[i].Lost), math.MaxInt32))
	}
	return whole
}
