package links

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/ingest/internal/losses"
	"beaconry/internal/fault"
)

const (
	// Periods within samePeriod of each other are one. A given period may be off by nearPeriod if none is closer.
	samePeriod = 0.03
	nearPeriod = 0.12
	// usualPeriod stands in for that of a log without stamps.
	usualPeriod = 100 * time.Millisecond
)

func (l *link) describe() string {
	var parts []string
	for _, part := range [][2]string{{"sender", l.Sender}, {"receiver", l.Receiver}, {"stream", l.Stream}} {
		if part[1] != "" {
			parts = append(parts, fmt.Sprintf("%s %.40q", part[0], part[1]))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "its one link")
}

func (l *link) isUnicast() bool { return strings.Contains(l.Stream, " to ") }

func (l *link) head() *losses.Series {
	series, _ := l.tidied(losses.Examined, selection{})
	return series
}

// examine finds the timing of each link, from its source if that has stamps.
func examine(ctx context.Context, links []*link) error {
	sources := map[*link]losses.Timing{}
	for _, l := range links {
		if err := ctx.Err(); err != nil {
			return err
		}
		if l.source == nil || !l.source.timed {
			l.timing = l.head().Examine(l.otherStreams)
			if l.recording.listsGaps && (errors.Is(l.timing.Refusal, losses.ErrTriggered) || errors.Is(l.timing.Refusal, losses.ErrRegular)) {
				l.timing.Refusal, l.steadyGaps = nil, true
			}
			continue
		}
		t, known := sources[l.source]
		if !known {
			series := l.source.head()
			if t = series.Examine(true); t.Refusal != nil { // the losses are known all the same
				t = losses.Timing{Period: float64(series.Times[series.Len-1]-series.Times[0]) / float64(series.Len-1), Sure: true, Irregular: true}
			}
			sources[l.source] = t
		}
		l.timing = t
	}
	return nil
}

func within(a, b, share float64) bool { return math.Abs(a/b-1) <= share }

// dominant returns a link with the period that most rows have, or nil. Links that are sure of theirs come first.
func dominant(links []*link) *link {
	voters := slices.DeleteFunc(slices.Clone(links), func(l *link) bool { return l.timing.Refusal != nil || l.timing.Period == 0 })
	if slices.ContainsFunc(links, func(l *link) bool { return l.timing.Sure && l.rows > 50 || l.timing.Refusal != nil }) {
		voters = slices.DeleteFunc(voters, func(l *link) bool { return !l.timing.Sure && !l.timing.Flushed })
	}
	slices.SortStableFunc(voters, func(a, b *link) int { return cmp.Compare(a.timing.Period, b.timing.Period) })
	var best []*link
	most, rows, to := 0, 0, 0
	for from, l := range voters {
		for ; to < len(voters) && voters[to].timing.Period <= l.timing.Period*(1+samePeriod); to++ {
			rows += voters[to].rows
		}
		if rows > most {
			best, most = voters[from:to], rows
		}
		rows -= l.rows
	}
	for _, l := range best {
		if rows += l.rows; 2*rows >= most {
			return l
		}
	}
	return nil
}

// meanInterval returns that of all the links of a stream that is not periodic.
func meanInterval(links []*link, stream string) float64 {
	var time, rows float64
	for _, l := range links {
		if l.Stream == stream && l.timing.Irregular && l.timing.Refusal == nil {
			time, rows = time+l.timing.Period*float64(l.rows), rows+float64(l.rows)
		}
	}
	return time / rows
}

// nominal rounds a measured period to the fewest digits that its precision allows.
func nominal(period float64) time.Duration {
	for digits, share := range []float64{0.015, 0.002, 0.001, 1} {
		if rounded, _ := strconv.ParseFloat(strconv.FormatFloat(period, 'e', digits, 64), 64); within(rounded, period, share) {
			return max(time.Duration(math.Round(rounded)), 1)
		}
	}
	return 0
}

// settlePeriod chooses the log's period, and leaves out the links that do not have it.
func (s *Set) settlePeriod(links []*link) error {
	if err := s.choosePeriod(links); err != nil {
		return err
	}
	period, tolerance := float64(s.Report.Period), nearPeriod
	streams := map[string]bool{} // those known to have the period
	for _, l := range links {
		if t := l.timing; t.Refusal == nil && t.Period > 0 && within(t.Period, period, samePeriod) {
			streams[l.Stream], tolerance = true, samePeriod
		}
	}
	if s.triggered != nil {
		streams[s.triggered.Stream] = true
	}
	// A given period picks among streams. Where there is nothing to pick, it is obeyed.
	obey := s.Options.Period > 0 && len(streams) == 0 && !slices.ContainsFunc(links, func(l *link) bool { return l.Stream != links[0].Stream && l.rows > 10 })
	var refused []*link
	for _, l := range links {
		admitted := s.admit(l, tolerance, streams) || obey && s.obey(l)
		if l.leftOut = !admitted; l.leftOut {
			refused = append(refused, l)
		}
	}
	slices.SortStableFunc(refused, func(a, b *link) int { return cmp.Compare(b.rows, a.rows) })
	if len(refused) > 0 && !slices.ContainsFunc(links, func(l *link) bool { return !l.leftOut && (l.rows > 10 || l.rows >= refused[0].rows) }) {
		return s.refusal(refused[0])
	}
	s.warnOfTiming(links, refused)
	return nil
}

func (s *Set) choosePeriod(links []*link) error {
	if s.Report.Period = s.Options.Period; s.Report.Period > 0 {
		s.PeriodOrigin = "given"
		return nil
	}
	largest := slices.MaxFunc(links, func(a, b *link) int { return cmp.Compare(a.rows, b.rows) })
	switch most := dominant(links); {
	case most != nil && most.timing.Irregular:
		s.Report.Period, s.PeriodOrigin, s.triggered = nominal(meanInterval(links, most.Stream)), "detected", most
	case most != nil:
		s.Report.Period, s.PeriodOrigin = nominal(most.timing.Period), "detected"
		if !slices.ContainsFunc(links, func(l *link) bool { return l.timing.Sure || l.timing.Flushed || l.hasCounter() || l.source != nil }) {
			s.warn("the period of %v is a guess from very few stamps, and may be a multiple of the true one; check it, or give --period", s.Report.Period)
		} else if most.timing.Sparse && most.source == nil {
			s.warn("the period of %v is from the stamps alone, and nearly all beacons would be lost at it; if messages are triggered, rows repeat a beacon or several streams are mixed, it is too short; check it, or give --period", s.Report.Period)
		}
	case largest.timing.Refusal != nil:
		return s.refusal(largest)
	case !largest.timed:
		s.Report.Period, s.PeriodOrigin = usualPeriod, "assumed"
		s.warn("the log has no stamps, so the period is assumed to be %v; give --period if it is another", usualPeriod)
	default:
		return fault.Usage("%s: the stamps of %s are too few or too coarse to tell the beacon period; give it with --period", largest.recording.path, largest.describe())
	}
	if s.Report.Period > s.MaxGap {
		return fault.Usage("%s: beacons seem to come every %v, which is more than the max-gap of %v; give --time-unit if the times are not seconds, or a larger --max-gap",
			largest.recording.path, s.Report.Period, s.MaxGap)
	}
	return nil
}

// admit reports whether a link has the log's period, and sets the timing by which it is to be placed.
func (s *Set) admit(l *link, tolerance float64, streams map[string]bool) bool {
	t, period := &l.timing, float64(s.Report.Period)
	related := streams[l.Stream] || len(streams) == 0 || l.rows == 1 && l.recording.statesLosses()
	switch multiple := t.Period / period; {
	case errors.Is(t.Refusal, losses.ErrMixed):
		return false
	case t.Irregular: // streams that share a counter stay together unless the log has a true period
		return related || within(t.Period, period, samePeriod) || l.ownCounters != nil && s.triggered != nil && s.triggered.ownCounters != nil
	case t.Sure && t.Refusal == nil && within(t.Period, period, tolerance):
		if within(t.Period, period, 0.001) {
			t.Period = period
		}
		return true
	case t.Sure && (t.Counted || l.source != nil):
		return false
	case s.AssumePeriodic && (t.Refusal != nil || related):
	case t.Counted || !l.timed || l.source != nil:
		if !related {
			return false
		}
	case t.Sure && t.Refusal == nil && len(streams) == 0 && multiple > 1.5 && multiple < 10.5 && within(multiple, math.Round(multiple), 0.01):
		s.strided = l
	case !related, t.Sure && t.Refusal == nil && l.head().Steady(t.Period):
		return false
	default: // it may have lost too much to show its period
		if err := l.head().Keeps(*t, period); err != nil {
			if !t.Sure {
				t.Refusal = err
			}
			return false
		}
	}
	t.Period, t.Refusal, t.Doubtful = period, nil, false // the doubt was about another period, or is overruled
	return true
}

// obey admits a link at a given period that it does not show, unless it has no period at all.
func (s *Set) obey(l *link) bool {
	t := &l.timing
	switch {
	case errors.Is(t.Refusal, losses.ErrRegular):
		t.Refusal, t.Doubtful = nil, true
	case t.Refusal != nil:
		return false
	case !t.Counted && l.source == nil:
		l.shownPeriod = t.Period
	}
	if !t.Counted && l.source == nil {
		t.Period = float64(s.Report.Period)
	}
	return true
}

// refusal explains why a link is left out.
func (s *Set) refusal(l *link) error {
	place := l.recording.path + ": " + l.describe()
	switch err := l.timing.Refusal; {
	case errors.Is(err, losses.ErrMixed):
		return fmt.Errorf("%s %w; name what tells them apart with --columns sender=NAME,receiver=NAME,stream=NAME", place, err)
	case err != nil:
		return fmt.Errorf("%s %w; name a counter, or the column that separates senders or streams, with --columns, or give --transmit-log; --period with --assume-periodic overrides this", place, err)
	case l.timing.Period == 0:
		return fault.Usage("%s has too few rows, or stamps too coarse, to tell its period", place)
	}
	return fault.Usage("%s sends every %v, not every %v; a log has one period, which --period picks", place, nominal(l.timing.Period), s.Report.Period)
}

func (s *Set) warnOfTiming(links, refused []*link) {
	const most = 4
	var reasons []string
	alike := map[string][]*link{}
	for _, l := range refused {
		s.LeftOut += l.rows
		reason := fmt.Sprint(l.Stream, l.timing.Refusal)
		if l.timing.Refusal == nil && l.timing.Sure {
			reason += strconv.FormatFloat(l.timing.Period, 'e', 1, 64)
		}
		if alike[reason] = append(alike[reason], l); len(alike[reason]) == 1 && l.rows > 1 {
			reasons = append(reasons, reason)
		}
	}
	for _, reason := range reasons[:min(len(reasons), most)] {
		s.warn("left out %s: %v", countLinks(alike[reason]), s.refusal(alike[reason][0]))
	}
	if len(reasons) > most {
		s.warn("left out %d more streams for such reasons", len(reasons)-most)
	}
	period := float64(s.Report.Period)
	s.warnOf(links, fmt.Sprintf("is not periodic: its losses come from the counter or the transmit log, and its measured ages from the stamps, but a model takes each message as one period of %v; a counter that other traffic shares would overstate the losses", s.Report.Period),
		func(l *link) bool { return l.timing.Irregular })
	s.warnOf(links, "has no counter, and its gaps are unlike those that losses leave; if the sender picks its intervals, as for triggered CAMs, or several streams are mixed, they are no losses and the delivery is too low",
		func(l *link) bool { return l.timing.Doubtful && !l.timing.Counted && l.source == nil && !l.steadyGaps })
	s.warnOf(links, "has a counter that skips values in a fixed rhythm, and stamps too coarse to check it; if it also counts other frames, those are no losses, and the delivery is too low and the period too short",
		func(l *link) bool { return l.timing.Doubtful && l.timing.Counted && l.source == nil })
	if i := slices.IndexFunc(links, func(l *link) bool { return l.shownPeriod > 0 }); i >= 0 {
		s.warnOf(links, fmt.Sprintf("seems to send every %v and has no counter, so its losses at the given period of %v may be far off; check --period", nominal(links[i].shownPeriod), s.Report.Period),
			func(l *link) bool { return l.shownPeriod > 0 })
	}
	s.warnOf(links, "has PIR values that look sorted or chosen by the sender; a chain needs those of periodic beacons, in the order measured",
		func(l *link) bool { return l.steadyGaps })
	s.warnOf(links, "has a counter that never steps by one; the values between count as lost, unless --columns seq= has the counter ignored",
		func(l *link) bool { return l.timing.Strided })
	s.warnOf(links, "has a counter that also counts other frames, so its losses come from the stamps",
		func(l *link) bool { return l.timing.Shared && l.source == nil })
	s.warnOf(links, "is stamped in batches and has no counter, so the place of a loss within a batch is unknown, and a detected period is a guess; check it, or give --period",
		func(l *link) bool { return l.timing.Flushed })
	s.warnOf(links, fmt.Sprintf("sends over %.0f%% off the period of %v, at which the ages are worked out", 100*samePeriod, s.Report.Period),
		func(l *link) bool { return !l.timing.Irregular && !within(l.timing.Period, period, samePeriod) })
	s.warnOf(links, "shows a multiple of the given period, so the beacons between count as lost; check --period",
		func(l *link) bool { return l == s.strided })
}

// warnOf names the first link of which something holds, and counts the others.
func (s *Set) warnOf(links []*link, text string, holds func(*link) bool) {
	found := slices.DeleteFunc(slices.Clone(links), func(l *link) bool { return l.leftOut || !holds(l) })
	if len(found) == 0 {
		return
	}
	more := ""
	if len(found) > 1 {
		more = fmt.Sprintf(" (and %d more links)", len(found)-1)
	}
	s.warn("%s: %s%s %s", found[0].recording.path, found[0].describe(), more, text)
}

func countLinks(links []*link) string {
	rows := 0
	for _, l := range links {
		rows += l.rows
	}
	if len(links) == 1 {
		return fmt.Sprintf("%d rows", rows)
	}
	return fmt.Sprintf("%d rows of %d links like this one", rows, len(links))
}
