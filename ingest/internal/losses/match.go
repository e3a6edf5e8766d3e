package losses

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

// matchWindow is how far from its usual delay a reception may be from its transmission.
const matchWindow = 3 * time.Second

// Sent is what one sender transmitted. Each of its rows is a slot.
type Sent struct {
	*Series
	byCounter []int32 // the rows, by counter and then by time
}

// NewSent indexes a tidied series of transmissions.
func NewSent(s *Series) *Sent {
	if s.Counters == nil {
		sort.Stable(rowsBy{s, 0, s.Len, func(i, j int) bool { return s.Times[i] < s.Times[j] }})
		return &Sent{Series: s}
	}
	if !slices.ContainsFunc(s.Counters, func(c uint32) bool { return c != s.Counters[0] }) && s.Len > 2 && s.Times != nil {
		s.Counters = nil
		return NewSent(s)
	}
	s.remove(func(i, kept int) bool { return kept > 0 && s.Counters[i] == s.Counters[kept-1] }) // retries
	sent := &Sent{s, make([]int32, s.Len)}
	for i := range sent.byCounter {
		sent.byCounter[i] = int32(i)
	}
	slices.SortFunc(sent.byCounter, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Counters[a], s.Counters[b]), cmp.Compare(sent.time(a), sent.time(b)))
	})
	return sent
}

// time returns when a row was sent, or without stamps its number.
func (s *Sent) time(row int32) time.Duration {
	if s.Times == nil {
		return time.Duration(row)
	}
	return s.Times[row]
}

// withCounter returns the rows that have a counter value.
func (s *Sent) withCounter(c uint32) []int32 {
	from := sort.Search(s.Len, func(i int) bool { return s.Counters[s.byCounter[i]] >= c })
	rest := s.byCounter[from:]
	return rest[:sort.Search(len(rest), func(i int) bool { return s.Counters[rest[i]] > c })]
}

// nearest returns the row with a counter value that was sent nearest to t, or dropped.
func (s *Sent) nearest(c uint32, t time.Duration) int32 {
	rows := s.withCounter(c)
	if len(rows) == 0 {
		return dropped
	}
	i := sort.Search(len(rows)-1, func(i int) bool { return s.Times[rows[i]] >= t })
	if i > 0 && t-s.Times[rows[i-1]] < s.Times[rows[i]]-t {
		i--
	}
	return rows[i]
}

// Match gives each row of a tidied series the slot of its transmission. The segments
// cover all that was sent, and end where the sender paused for more than maxGap.
// Rows without a transmission count as garbage.
func (s *Series) Match(sent *Sent, period float64, maxGap time.Duration) (segments []Segment, r Repairs) {
	s.Slots = make([]int32, s.Len)
	switch counted, timed := s.Counters != nil && sent.Counters != nil, s.Times != nil && sent.Times != nil; {
	case counted && timed:
		s.matchByBoth(sent)
	case counted:
		s.matchByCounter(sent)
	case timed:
		s.dropCopies(period, &r)
		s.matchByTime(sent, time.Duration(period/10), maxGap)
	default:
		for i := range s.Slots {
			s.Slots[i] = dropped
		}
	}
	r.Garbage += s.remove(func(i, _ int) bool { return s.Slots[i] == dropped })
	s.segments([]int{0}, &r)
	first, row := 0, 0
	for next := 1; next <= sent.Len; next++ {
		if next == sent.Len || sent.Times != nil && sent.Times[next]-sent.Times[next-1] > maxGap {
			end, _ := slices.BinarySearch(s.Slots, int32(next))
			segments = append(segments, Segment{row, end, int32(first), int32(next - 1)})
			first, row = next, end
		}
	}
	return segments, r
}

// matchByBoth allows for an offset between the two clocks, and for steps in it.
func (s *Series) matchByBoth(sent *Sent) {
	var delays []float64
	for i := range min(s.Len, 200) {
		if j := sent.nearest(s.Counters[i], s.Times[i]); j != dropped {
			delays = append(delays, float64(s.Times[i]-sent.Times[j]))
		}
	}
	delay := time.Duration(quantile(append(delays, 0), 0.5))
	previous := int32(dropped)
	for i := range s.Slots {
		near := func(j int32) bool { return j != dropped && (s.Times[i]-sent.Times[j]-delay).Abs() <= matchWindow }
		j := sent.following(previous, s.Counters[i])
		if !near(j) {
			if other := sent.nearest(s.Counters[i], s.Times[i]-delay); near(other) {
				j = other
			} else if j != dropped {
				delay = s.Times[i] - sent.Times[j]
			}
		}
		if s.Slots[i] = j; j != dropped {
			previous = j
		}
	}
}

// following returns the row shortly after previous that has a counter value, or dropped.
func (s *Sent) following(previous int32, c uint32) int32 {
	for j := previous + 1; previous != dropped && j <= previous+smallStep && int(j) < s.Len; j++ {
		if s.Counters[j] == c {
			return j
		}
	}
	return dropped
}

func (s *Series) matchByCounter(sent *Sent) {
	previous := int32(0)
	for i, c := range s.Counters {
		rows := sent.withCounter(c)
		k := slices.IndexFunc(rows, func(j int32) bool { return int64(j) >= int64(previous)-sent.Modulus/16 })
		if s.Slots[i] = dropped; k >= 0 {
			s.Slots[i], previous = rows[k], rows[k]
		}
	}
}

// matchByTime gives each row the last transmission before it that no later row has.
func (s *Series) matchByTime(sent *Sent, slack, maxGap time.Duration) {
	sort.Stable(rowsBy{s, 0, s.Len, func(i, j int) bool { return s.Times[i] < s.Times[j] }})
	j := sent.Len - 1
	for i := s.Len - 1; i >= 0; i-- {
		for j >= 0 && sent.Times[j] > s.Times[i]+slack {
			j--
		}
		if s.Slots[i] = dropped; j >= 0 && s.Times[i]-sent.Times[j] <= min(maxGap, matchWindow) {
			s.Slots[i] = int32(j)
			j--
		}
	}
}
