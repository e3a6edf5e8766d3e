package links

import (
	"fmt"
	"slices"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/losses"
	"beaconry/internal/fault"
	"beaconry/table"
)

// sourcesOf returns the transmissions that bear on a recording, by sender and stream:
// those of the transmit logs, or else those that it and the other files of its run hold.
func (s *Set) sourcesOf(r *Recording) (sources []*link, err error) {
	logs, transmitLogs := s.logs(), slices.DeleteFunc(slices.Clone(s.recordings), func(t *Recording) bool { return !t.transmitLog })
	from := slices.DeleteFunc(slices.Clone(transmitLogs), func(t *Recording) bool { return !r.span.Overlaps(t.span) })
	if len(from) == 0 {
		from = transmitLogs // the clocks differ
	}
	if len(transmitLogs) == 0 {
		from = slices.DeleteFunc(slices.Clone(logs), func(o *Recording) bool { return o != r && (r.session == "" || o.session != r.session) })
	}
	sources, twice := sentLinks(from)
	switch {
	case twice == nil || len(transmitLogs) == 0:
	case len(transmitLogs) == len(logs):
		sources, _ = sentLinks(transmitLogs[slices.Index(logs, r):][:1])
	default:
		err = fault.Usage("%s: several transmit logs cover sender %q at its times; give one for each log, in the same order", r.path, twice.Sender)
	}
	return sources, err
}

// sentLinks also returns a link, if there is one, whose sender and stream stand in two files.
func sentLinks(recordings []*Recording) (links []*link, twice *link) {
	seen := map[[2]string]*link{}
	for _, r := range recordings {
		for _, l := range r.links {
			first := seen[[2]string{l.Sender, l.Stream}]
			if l.sent && first == nil {
				seen[[2]string{l.Sender, l.Stream}], links = l, append(links, l)
			} else if l.sent && first.recording != r {
				twice = l
			}
		}
	}
	return links, twice
}

// logs returns the recordings that are no transmit logs.
func (s *Set) logs() []*Recording {
	return slices.DeleteFunc(slices.Clone(s.recordings), func(r *Recording) bool { return r.transmitLog })
}

// pair gives each link its source, and adds the links over which nothing came.
func (s *Set) pair(r *Recording) error {
	sources, err := s.sourcesOf(r)
	if err != nil || len(sources) == 0 {
		return err
	}
	r.sources = sources
	byName := map[[2]string]*link{}
	for _, source := range sources {
		byName[[2]string{source.Sender, source.Stream}] = source
	}
	type pairing struct {
		source  *link
		station string
	}
	var stations []string
	done, known, heard := map[pairing]bool{}, map[string]bool{}, map[*Recording]bool{}
	for _, l := range r.links {
		if !known[l.Receiver] {
			stations, known[l.Receiver] = append(stations, l.Receiver), true
		}
		for _, name := range [][2]string{{l.Sender, l.Stream}, {l.Sender, ""}, {"", l.Stream}, {"", ""}} {
			if l.source == nil {
				l.source = byName[name]
			}
		}
		if l.source == nil && l.Sender == "" && len(sources) == 1 {
			l.source = sources[0]
		}
		if done[pairing{l.source, l.Receiver}] = true; l.sent {
			l.source = nil
		} else if l.source != nil {
			heard[l.source.recording], l.source.recording.heard = true, true
		}
	}
	for _, source := range sources {
		for _, station := range stations {
			switch log := source.recording; {
			case done[pairing{source, station}], source.Sender == station, source.isUnicast(), slices.Contains(r.own, source.Sender):
			case len(s.Streams) > 0 && !slices.Contains(s.Streams, source.Stream):
			case log.transmitLog && !heard[log] && station == "":
				r.unheardLog = log
			case source.last-source.first > s.MaxGap && (s.links >= maxLinks || source.placed[sender] == beacon.Unknown && len(s.tracks[sender]) == 0):
				// Most pairs of a large simulation. Without a distance they have no class, so they are only counted.
				s.Cuts, s.CutSlots, s.CutSeconds = s.Cuts+1, s.CutSlots+source.rows, s.CutSeconds+seconds(source.last-source.first)
			default:
				contact := table.Contact{Recording: r.name, Sender: source.Sender, Receiver: station, Stream: source.Stream}
				r.links, s.links = append(r.links, &link{Contact: contact, recording: r, source: source}), s.links+1
			}
		}
	}
	return nil
}

// warnOfUnheard names a transmit log of which no log holds a beacon.
func (s *Set) warnOfUnheard() {
	for _, r := range s.recordings {
		if log := r.unheardLog; log != nil && !log.heard {
			log.heard = true // one warning is enough
			s.warn("%s: no sender of this transmit log was ever heard in %s, so it is not used; if it is the receiver's own, give the sender's instead", log.path, r.path)
		}
	}
}

// sentSeries unpacks a source once.
func (l *link) sentSeries() *losses.Sent {
	if l.indexed == nil {
		series, _ := l.tidied(l.rows, selection{points: true})
		l.indexed = losses.NewSent(series)
	}
	return l.indexed
}

// match places a link's rows by its source. If over a tenth have no transmission, a transmit
// log is the wrong one; a capture of the sender, which nobody vouched for, is just not used.
func (s *Set) match(l *link, series *losses.Series) (segments []losses.Segment, ok bool, err error) {
	rows := series.Len
	segments, repairs := series.Match(l.source.sentSeries(), float64(s.Report.Period), s.MaxGap)
	switch {
	case repairs.Garbage <= max(rows/10, min(rows-1, 2)):
		s.Repaired.Add(repairs)
		return segments, true, nil
	case l.source.recording.transmitLog:
		return nil, false, fmt.Errorf("%s: %d of the %d rows of %s have no transmission in %s; both logs need the same counter, or the same clock, and must cover the same time",
			l.recording.path, repairs.Garbage, rows, l.describe(), l.source.recording.path)
	}
	return nil, false, nil
}
