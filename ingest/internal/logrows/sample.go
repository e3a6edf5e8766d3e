package logrows

import (
	"math"
	"slices"
	"time"

	"beaconry/internal/text"
)

// A sample is what the first rows of a file show.
type sample struct {
	rows       int
	filled     [roles]int
	flags      [roles]int    // cells that are a yes or no; for direction, a tx or rx
	values     []float64     // of the time or PIR column, where they are plain numbers
	gaps       []float64     // between the values of one link
	rising     int           // rows whose value is above that of the row before
	others     []otherColumn // by column
	bigDegrees int           // rows whose sender's coordinates cannot be degrees
}

// An otherColumn is what the first rows show of a column that has no role.
type otherColumn struct {
	values   map[string]bool
	last     map[string]string // by link
	switches int               // rows whose value is not that of their link's row before
}

// alternates reports that a few values take turns within a link, as the names of streams or senders do.
func (c otherColumn) alternates(rows int) bool {
	return len(c.values) <= 16 && c.switches > max(rows/20, 4)
}

func (c *otherColumn) add(link string, cell []byte) {
	if c.values == nil {
		c.values, c.last = map[string]bool{}, map[string]string{}
	}
	if len(c.values) <= 16 {
		before, seen := c.last[link]
		c.switches += count(seen && before != string(cell))
		c.values[string(cell)], c.last[link] = true, string(cell)
	}
}

func takeSample(rows Rows, at layout, columns int) sample {
	s := sample{others: make([]otherColumn, columns)}
	links := map[string][]float64{}
	for rows.Next() {
		s.rows++
		for r, column := range at {
			cell := rows.Cell(column)
			_, isFlag := flagOf(cell)
			if role(r) == direction {
				_, isFlag = directionOf(cell)
			}
			s.filled[r] += count(!text.IsMissing(cell))
			s.flags[r] += count(isFlag)
		}
		a, _ := rows.Float(at[lat]) // NaN or 0 if it is unreadable
		b, _ := rows.Float(at[lon])
		s.bigDegrees += count(math.Abs(a) > 1000 || math.Abs(b) > 1000)
		link := string(slices.Concat(rows.Cell(at[sender]), []byte{0}, rows.Cell(at[receiver]), []byte{0}, rows.Cell(at[stream])))
		for column := range s.others {
			if !slices.Contains(at[:], column) {
				s.others[column].add(link, rows.Cell(column))
			}
		}
		v, err := rows.Float(max(at[stamp], at[pir]))
		if err != nil || math.IsNaN(v) {
			continue
		}
		s.rising += count(len(s.values) == 0 || v >= s.values[len(s.values)-1])
		s.values = append(s.values, v)
		links[link] = append(links[link], v)
	}
	for _, values := range links {
		slices.Sort(values)
		for i := 1; i < len(values); i++ {
			s.gaps = append(s.gaps, values[i]-values[i-1])
		}
	}
	return s
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// isClock reports that a lone column holds times of reception and not the gaps between them.
func (s sample) isClock() bool {
	n := len(s.values)
	return n < s.rows/2 || n > 3 && s.rising >= n-n/50 && len(slices.Compact(slices.Clone(s.values))) > n/2
}

// typical returns a gap that neither batches nor outages move far, or 0.
func typical(gaps []float64) float64 {
	if len(gaps) == 0 {
		return 0
	}
	sorted, sum := slices.Sorted(slices.Values(gaps)), 0.0
	sorted = sorted[:len(sorted)-len(sorted)/50]
	for _, g := range sorted {
		sum += g
	}
	return min(sum/float64(len(sorted)), max(sorted[len(sorted)*9/10], sorted[len(sorted)-1]/50))
}

var plainUnits = []time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}

// unixUnit returns the unit in which the values are a date between 2000 and 2100, if the gaps allow it, or 0.
func (s sample) unixUnit() time.Duration {
	if len(s.values) == 0 {
		return 0
	}
	middle := slices.Sorted(slices.Values(s.values))[len(s.values)/2]
	for _, unit := range plainUnits {
		if seconds := middle * unit.Seconds(); seconds > 0.9e9 && seconds < 4.1e9 && typical(s.gaps)*unit.Seconds() < 1000 {
			return unit
		}
	}
	return 0
}

// unitByGap returns the largest unit in which a typical gap is plausible between beacons.
func unitByGap(gap float64, period time.Duration) time.Duration {
	longest := 15.0
	if period > 0 {
		longest = 300 * period.Seconds()
	}
	for _, unit := range plainUnits {
		if gap*unit.Seconds() < longest {
			return unit
		}
	}
	return time.Second
}

// countsPeriods reports that the values are whole numbers from 1 up.
func (s sample) countsPeriods() bool {
	return slices.Contains(s.values, 1) && !slices.ContainsFunc(s.values, func(v float64) bool { return v < 1 || v != math.Trunc(v) })
}

// lower returns a short cell in lower case, without allocating.
func lower(cell []byte, room *[12]byte) []byte {
	if len(cell) > len(room) {
		return nil
	}
	for i, c := range cell {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		room[i] = c
	}
	return room[:len(cell)]
}

func flagOf(cell []byte) (yes, ok bool) {
	switch string(lower(cell, new([12]byte))) {
	case "1", "1.0", "1,0", "true", "yes", "y", "t", "ok":
		return true, true
	case "0", "0.0", "0,0", "false", "no", "n", "f":
		return false, true
	}
	return false, false
}

func directionOf(cell []byte) (sent, ok bool) {
	switch string(lower(cell, new([12]byte))) {
	case "tx", "sent", "send", "out", "outgoing", "transmit", "transmitted":
		return true, true
	case "rx", "recv", "receive", "received", "in", "incoming":
		return false, true
	}
	return false, false
}
