package tabular

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/fault"
)

// mostPeriods is more than any site has. A file with more has frame numbers that mean something else.
const mostPeriods = 16

// periods tells apart the recordings that share an NGSIM file. Each counts its frames from its own start.
type periods struct {
	frame  int     // the column, or -1 if periods cannot be told
	step   float64 // of frames, in ms
	wanted int     // from 1, or 0 for all
	seen   []period
}

type period struct {
	start       float64 // the time of frame 0, in ms
	first, last time.Duration
	rows        int
}

// newPeriods heeds --where period=N, unless the file has such a column.
func newPeriods(h *header) periods {
	p := periods{frame: -1, step: h.preset.frameStep}
	if p.step == 0 || h.Named("period") >= 0 {
		return p
	}
	p.frame = h.column(h.preset.roles["frame"].Names)
	if number, ok := h.in.Where["period"]; ok && p.frame >= 0 {
		if p.wanted, _ = strconv.Atoi(strings.TrimSpace(number)); p.wanted < 1 && h.err == nil {
			h.err = fault.Usage("--where period=%s: give the number of a period, from 1", number)
		}
	}
	return p
}

// admits reports whether a row is of the wanted period.
func (p *periods) admits(now time.Duration, frame float64) bool {
	start := float64(now.Milliseconds()) - frame*p.step
	i := slices.IndexFunc(p.seen, func(s period) bool { return math.Abs(s.start-start) < 1000 })
	if i < 0 && (len(p.seen) > mostPeriods || math.IsNaN(start)) {
		return p.wanted == 0
	}
	if i < 0 {
		i, p.seen = len(p.seen), append(p.seen, period{start: start, first: now, last: now})
	}
	s := &p.seen[i]
	s.first, s.last, s.rows = min(s.first, now), max(s.last, now), s.rows+1
	return p.wanted == 0 || p.wanted == i+1
}

// check refuses periods that overlap, since their vehicles would seem to share the road.
func (p *periods) check(in *source.Input) error {
	var list []string
	overlap := false
	for i, s := range p.seen {
		list = append(list, fmt.Sprintf("%d has %d rows from %d ms", i+1, s.rows, s.first.Milliseconds()))
		overlap = overlap || slices.ContainsFunc(p.seen[:i], func(other period) bool { return other.first <= s.last && s.first <= other.last })
	}
	switch {
	case p.wanted > len(p.seen) && len(p.seen) > 0:
		return in.File.Errorf(0, "there is no period %d; period %s", p.wanted, strings.Join(list, ", "))
	case p.wanted == 0 && overlap && len(p.seen) <= mostPeriods:
		return in.File.Errorf(0, "%d recording periods share the file and overlap in time (period %s); choose one with --where period=1", len(p.seen), strings.Join(list, ", "))
	}
	return nil
}
