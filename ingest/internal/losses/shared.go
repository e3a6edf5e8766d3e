package losses

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"
)

// merged returns the rows of several tidied series with stamps and counters, in order of time.
// The origins count through the rows of all.
func merged(streams []*Series) *Series {
	all := &Series{}
	for _, s := range streams {
		all.Times, all.Counters = append(all.Times, s.Times...), append(all.Counters, s.Counters...)
		all.Len, all.Modulus = all.Len+s.Len, max(all.Modulus, s.Modulus)
	}
	all.origins = make([]int32, all.Len)
	for i := range all.origins {
		all.origins[i] = int32(i)
	}
	sort.Stable(rowsBy{all, 0, all.Len, func(i, j int) bool { return all.Times[i] < all.Times[j] }})
	return all
}

// streamsOf returns the stream of each row of a merged series.
func (s *Series) streamsOf(streams []*Series) []uint8 {
	var byOrigin []uint8
	for k, stream := range streams {
		byOrigin = append(byOrigin, slices.Repeat([]uint8{uint8(k)}, stream.Len)...)
	}
	of := make([]uint8, s.Len)
	for i, origin := range s.origins {
		of[i] = byOrigin[origin]
	}
	return of
}

// MaxStreams is the most streams that ShareCounter and Separate take.
const MaxStreams = 64

// ShareCounter reports whether the streams of one sender draw on one counter, as its 802.11
// frames do: the counter goes on from one stream to the next, and no two have the same value.
func ShareCounter(streams []*Series) bool {
	all := merged(streams)
	of, changes, onward, same := all.streamsOf(streams), 0, 0, 0
	for i := 1; i < all.Len; i++ {
		if of[i] == of[i-1] {
			continue
		}
		step := all.forward(all.Counters[i-1], all.Counters[i])
		if changes++; step == 0 {
			same++
		} else if step <= smallStep || step == all.Modulus-1 && all.Times[i] == all.Times[i-1] {
			onward++
		}
	}
	return changes >= fewGaps && 10*onward >= 7*changes && 20*same <= changes
}

// A sharedCounter is the frames of all streams of a sender, in the order of their counter.
type sharedCounter struct {
	*Series
	missing []int64 // for each frame, the values before it that no stream has yet been charged with; negative if uncountable
	lost    []int64 // for each frame, the beacons that its stream lost since its last
}

// Separate gives each stream that shares a counter a counter of its own, of 32 bits.
//
// Each value that no row has is a lost frame of some stream. A periodic stream lost those that its
// stamps call for, as far as values are missing; beyond that it paused. The other streams share the rest.
func Separate(streams []*Series, maxGap time.Duration) (counters [][]uint32) {
	all := merged(streams)
	period := meanInterval(all.gaps(), all.steps())
	segments, _ := all.Place(Timing{Period: period, Counted: true, Irregular: true}, maxGap)
	c := sharedCounter{all, slices.Repeat([]int64{-1}, all.Len), make([]int64, all.Len)}
	for _, g := range segments {
		for i := g.From + 1; i < g.To; i++ {
			c.missing[i] = int64(all.Slots[i]-all.Slots[i-1]) - 1
		}
	}
	frames := make([][]int, len(streams))
	for i, k := range all.streamsOf(streams) {
		frames[k] = append(frames[k], i)
	}
	var others [][]int
	for _, own := range slices.SortedStableFunc(slices.Values(frames), func(a, b []int) int { return cmp.Compare(len(b), len(a)) }) {
		if len(own) > 1 && !c.chargePeriodic(own) {
			others = append(others, own)
		}
	}
	c.chargeRest(others)
	return c.renumber(streams, frames)
}

// chargePeriodic charges a stream with the losses that its stamps call for, and returns false if it is not periodic.
func (c *sharedCounter) chargePeriodic(frames []int) bool {
	own := &Series{Len: len(frames), Times: make([]time.Duration, len(frames))}
	for i, frame := range frames {
		own.Times[i] = c.Times[frame]
	}
	t := examineGaps(own.gaps())
	if t.Refusal != nil || t.Period == 0 || t.Doubtful || !t.Sure && !t.Flushed {
		return false
	}
	if own.hasBatches(t.Period) {
		moveBack(own.Times, time.Duration(t.Period))
	}
	for i := 1; i < len(frames); i++ {
		if due := int64(math.Ceil(float64(own.Times[i]-own.Times[i-1])/t.Period-0.5)) - 1; due > 0 {
			c.lost[frames[i]] = c.charge(frames[i-1], frames[i], due)
		}
	}
	return true
}

// charge takes up to due of the values that are missing between two frames of a stream, each where it was due.
func (c *sharedCounter) charge(from, to int, due int64) (taken int64) {
	dueBy := func(frame int) int64 {
		share := float64(c.Times[frame]-c.Times[from]) / float64(max(c.Times[to]-c.Times[from], 1))
		return min(max(int64(share*float64(due+1)), 0), due)
	}
	dueAt := func(frame int) int64 { return max(dueBy(frame)-dueBy(frame-1), 0) }
	take := func(frame int, n int64) {
		n = min(n, max(c.missing[frame], 0), due-taken)
		c.missing[frame], taken = c.missing[frame]-n, taken+n
	}
	available := int64(0)
	for _, n := range c.missing[from+1 : to+1] {
		available += max(n, 0)
	}
	if available >= due {
		for frame := from + 1; frame <= to; frame++ {
			take(frame, dueAt(frame))
		}
		for frame := from + 1; frame <= to; frame++ { // jitter has moved some past another stream's frame
			take(frame, due)
		}
		return taken
	}
	first := from + 1 // a pause lies between the losses at the two ends
	for ; first <= to && c.missing[first] >= dueAt(first); first++ {
		take(first, dueAt(first))
	}
	for last := to; last > first && c.missing[last] >= dueAt(last); last-- {
		take(last, dueAt(last))
	}
	return taken
}

// chargeRest deals the values still missing out to the streams that were being sent at the time, by their number of frames.
func (c *sharedCounter) chargeRest(streams [][]int) {
	next, owed := make([]int, len(streams)), make([]float64, len(streams))
	for frame, missing := range c.missing {
		if missing <= 0 {
			continue
		}
		total := 0
		for k, own := range streams {
			for next[k] < len(own) && own[next[k]] < frame {
				next[k]++
			}
			if next[k] > 0 && next[k] < len(own) {
				total += len(own)
			}
		}
		for k, own := range streams {
			if next[k] > 0 && next[k] < len(own) {
				owed[k] += float64(missing) * float64(len(own)) / float64(total)
				n := math.Round(owed[k])
				c.lost[own[next[k]]], owed[k] = c.lost[own[next[k]]]+int64(max(n, 0)), owed[k]-max(n, 0)
			}
		}
	}
}

// renumber counts each stream's frames and losses. The count leaps where the shared one was
// uncountable, and a row that was dropped repeats the value before it.
func (c *sharedCounter) renumber(streams []*Series, frames [][]int) (counters [][]uint32) {
	const leap = 1 << 30
	first := 0
	for k, s := range streams {
		own, count := make([]uint32, s.Len), uint32(0)
		for i, frame := range frames[k] {
			if i > 0 && slices.Min(c.missing[frames[k][i-1]+1:frame+1]) < 0 {
				count += leap
			}
			count += 1 + uint32(c.lost[frame])
			own[int(c.origins[frame])-first] = count
		}
		for i := range own {
			if own[i] == 0 && i > 0 {
				own[i] = own[i-1]
			}
		}
		counters, first = append(counters, own), first+s.Len
	}
	return counters
}
