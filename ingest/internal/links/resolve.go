package links

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/losses"
	"beaconry/internal/fault"
	"beaconry/table"
)

// A Report accounts for every row. Rows is the sum of Received and of the counts
// after it, with the Duplicates and Garbage of Repaired.
type Report struct {
	Period       time.Duration
	PeriodOrigin string // given, detected or assumed

	Rows     int
	Received int
	Missed   int // rows that state a loss
	Own      int // the receiver's own messages
	Other    int // no beacons
	LeftOut  int // of other streams
	Garbage  int // rows that are unreadable, and senders heard only once
	Repaired losses.Repairs
	// GuessedCopies is those of the Duplicates that only their stamps show to be such.
	GuessedCopies int

	Links, Contacts, Slots int
	Cuts, CutSlots         int
	CutSeconds             float64
	OffSeconds             float64 // of links whose receiver or sender was off
	Warnings               []string

	triggered *link // whose stream gave the period, if that is a mean
	strided   *link
	firstOff  string // describes the first such silence
	offs      int
}

func (r *Report) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Labels returns the names of the label columns that the log will have.
func (s *Set) Labels() (names []string) {
	for _, l := range s.labels {
		if !l.dropped {
			names = append(names, l.name)
		}
	}
	for _, name := range s.locatedLabels() {
		if i := slices.Index(names, name); i >= 0 {
			names[i] += "_logged"
		}
		names = append(names, name)
	}
	return names
}

// Columns returns the names of all the columns that have no role, kept or not.
func (s *Set) Columns() (names []string) {
	for _, l := range s.labels {
		names = append(names, l.name)
	}
	return names
}

// Resolve works out the losses, and writes every contact. The set is spent afterwards.
func (s *Set) Resolve(ctx context.Context, write func(*table.Burst) error) error {
	links, err := s.chooseLinks(ctx)
	if err == nil {
		err = examine(ctx, links)
	}
	if err == nil {
		err = s.settlePeriod(links)
	}
	if err != nil {
		return err
	}
	s.thinPositions()
	perfect := map[*link]bool{}
	lossy := map[*Recording]bool{}
	for _, l := range links {
		if l.leftOut {
			continue
		}
		e := s.emitter(l, write)
		if err := errors.Join(ctx.Err(), e.run()); err != nil {
			return err
		}
		s.Received, s.Slots, s.Links = s.Received+e.received, s.Slots+e.slots, s.Links+min(e.slots, 1)
		perfect[l] = e.received == e.slots && e.slots >= 200 && l.Receiver == "" && l.source == nil
		lossy[l.recording] = lossy[l.recording] || e.slots >= 100 && e.received < e.slots*99/100
	}
	if s.Received == 0 {
		return fmt.Errorf("%s: no link has two receptions within the max-gap of %v; are the sender and time columns, and the time's unit, the right ones?", links[0].recording.path, s.MaxGap)
	}
	if err := s.accountForTracks(); err != nil {
		return err
	}
	s.warnOfUnheard()
	s.warnOfOff()
	s.warnOfDistances()
	s.warnOf(links, "lost nothing while others did; if these are the receiver's own messages, say so with --own FILE=SENDER",
		func(l *link) bool { return perfect[l] && lossy[l.recording] })
	if slices.ContainsFunc(s.recordings, func(r *Recording) bool { return r.transmitLog }) {
		s.warnOf(links, "is in no transmit log, so losses before its first and after its last reception are not counted",
			func(l *link) bool { return l.source == nil && l.rows > 1 })
	}
	s.warnOf(links, "has gaps whose losses cannot be counted, as when its counter restarts in a silence or the clock steps; each ends a contact and is left out",
		func(l *link) bool { return l.breaks > 0 })
	s.warnOf(links, "has no stamps, so an outage longer than its counter's wrap is not seen, and a restart looks like an outage",
		func(l *link) bool { return !l.timed && l.source == nil && l.extent.wraps > 0 && l.modulus <= 256 })
	return nil
}

// chooseLinks returns the links that carry receptions of the streams asked for.
func (s *Set) chooseLinks(ctx context.Context) (links []*link, err error) {
	var streams, paths []string
	for _, r := range s.recordings {
		if r.transmitLog {
			continue
		}
		if err := s.pair(r); err != nil {
			return nil, err
		}
		if err := r.separateCounters(ctx, s.MaxGap); err != nil {
			return nil, err
		}
		paths = append(paths, r.path)
		for _, l := range r.links {
			switch {
			case l.sent:
				s.Own += l.rows
			case len(s.Streams) > 0 && !slices.Contains(s.Streams, l.Stream):
				if s.LeftOut += l.rows; len(streams) < 20 && l.Stream != "" && !slices.Contains(streams, l.Stream) {
					streams = append(streams, l.Stream)
				}
			default:
				links = append(links, l)
			}
		}
	}
	switch {
	case slices.ContainsFunc(links, func(l *link) bool { return l.rows > 0 }):
		return links, nil
	case s.LeftOut > 0:
		return nil, fault.Usage("stream: the log has no stream %q; %s", s.Streams[0], fault.Suggest(s.Streams[0], streams))
	}
	return nil, fmt.Errorf("%.200s: no received beacon among %d rows (%d are the station's own); give a receiver's log", strings.Join(paths, ", "), s.Rows, s.Own)
}

func (s *Set) emitter(l *link, write func(*table.Burst) error) *emitter {
	e := &emitter{Set: s, link: l, write: write, period: s.Report.Period.Seconds()}
	if t := l.timing; t.Irregular || t.Counted && t.Period > 0 && !within(t.Period, float64(s.Report.Period), nearPeriod) {
		e.period = l.timing.Period / 1e9
	}
	for _, label := range s.labels {
		if i := slices.Index(l.recording.labels, label); !label.dropped && i >= 0 {
			e.columns = append(e.columns, codeLabels+i)
		} else if !label.dropped {
			e.columns = append(e.columns, -1)
		}
	}
	e.located = make([]string, len(s.locatedLabels()))
	e.burst = table.Burst{Contact: l.Contact, Labels: make([]string, len(e.columns)+len(e.located)), Irregular: l.timing.Irregular, Number: s.numbers}
	return e
}

func (e *emitter) unpack() (tidied losses.Repairs) {
	l := e.link
	// The distances also decide, together with positions or a transmit log, which silences are losses.
	wanted := selection{make([]bool, len(l.codes)), e.DistanceStep > 0 || e.Located != nil || l.source != nil || e.mayLocate(), true}
	for code := range wanted.codes {
		wanted.codes[code] = code < codeLabels || slices.Contains(e.columns, code)
	}
	e.series, tidied = l.tidied(l.rows, wanted)
	if l.hasCounter() {
		tidied.Garbage += l.rows - l.counted
	}
	return tidied
}

const hugeLink = 1 << 21 // rows

func (e *emitter) run() (err error) {
	l, tidied := e.link, e.unpack()
	matched := false
	if l.source != nil {
		if e.segments, matched, err = e.match(l, e.series); err != nil {
			return err
		}
		if !matched {
			e.unpack()
			l.source, l.timing.Counted = nil, l.hasCounter() && !l.timing.Shared
		}
	}
	if l.chunks = nil; l.rows > hugeLink {
		runtime.GC() // lets the slots take the room of the packed rows
	}
	if e.Repaired.Add(tidied); !matched {
		var repairs losses.Repairs
		e.segments, repairs = e.series.Place(l.timing, e.MaxGap)
		if e.Repaired.Add(repairs); !l.timing.Counted {
			e.GuessedCopies += repairs.Duplicates
		}
		if l.breaks = repairs.Breaks; !l.recording.statesLosses() && e.isStray() {
			e.Garbage, l.breaks = e.Garbage+e.series.Len, 0
			return nil
		}
	}
	routes, err := e.locate()
	if err != nil {
		return err
	}
	e.emit(routes)
	return e.err
}
