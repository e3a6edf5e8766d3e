package links

import (
	"slices"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/position"
)

const (
	// thinnedTo is the most seconds between the fixes that are kept of a link's rows for the use of other links.
	thinnedTo = 0.5
	// datedFrom is a time in seconds above which a clock is taken to be the calendar's, and so common to all logs.
	datedFrom = 1e8
)

// A station is a sender or a receiver within a recording.
type station struct {
	name string
	end  int
}

func (l *link) station(end int) station {
	return station{[...]string{l.Sender, l.Receiver}[end], end}
}

// The whereabouts of a station are what all links of a recording, and of those made beside it, say of it.
type whereabouts struct {
	parts     []*position.Track // from each link that has its positions
	track     *position.Track   // the parts joined, once it is needed
	logged    []*link           // of a receiver: all that it logged
	ownFrames []position.Span   // of a receiver: when it logged its own transmissions
}

// mayLocate reports whether any positions are at hand.
func (s *Set) mayLocate() bool {
	return s.positioned || len(s.tracks[sender])+len(s.tracks[receiver]) > 0
}

// thinPositions keeps each link's positions at hand for the other links, if there are any.
func (s *Set) thinPositions() {
	var all []*link
	for _, r := range s.recordings {
		all = append(append(all, r.links...), r.echoes...)
	}
	for _, l := range all {
		if l.placed == [2]beacon.Coordinates{} {
			continue
		}
		if s.positioned = true; len(all) == 1 || !l.timed {
			continue
		}
		series, _ := l.tidied(l.rows, selection{points: true})
		for end, points := range series.Points {
			t := &position.Track{}
			for row, p := range points {
				t.Add(seconds(series.Times[row]), p.Unpack(l.placed[end]))
			}
			if t.Clean(); len(t.Fixes) > 0 {
				t.Thin(thinnedTo)
				l.thinned[end] = t
			}
		}
	}
}

// station returns the whereabouts of one end of a link.
func (r *Recording) station(l *link, end int) *whereabouts {
	if r.stations == nil {
		r.indexStations()
	}
	return r.stations[l.station(end)]
}

func (r *Recording) indexStations() {
	r.stations = map[station]*whereabouts{}
	own := slices.Concat(r.links, r.echoes)
	for _, l := range own {
		for end := range endNames {
			if r.stations[l.station(end)] == nil {
				r.stations[l.station(end)] = &whereabouts{}
			}
		}
	}
	type entry struct {
		*whereabouts
		part *position.Track
	}
	added := map[entry]bool{}
	add := func(at station, part *position.Track) {
		if w := r.stations[at]; w != nil && part != nil && !added[entry{w, part}] {
			w.parts, added[entry{w, part}] = append(w.parts, part), true
		}
	}
	// A sender's name is that of the same station anywhere. A receiver's may be the number of an interface.
	addByName := func(l *link) {
		if l.Sender != "" {
			add(station{l.Sender, sender}, l.thinned[sender])
			add(station{l.Sender, receiver}, l.thinned[sender])
		}
		if l.Receiver != "" && !l.sent {
			add(station{l.Receiver, sender}, l.thinned[receiver])
		}
		if slices.Contains(r.own, l.Sender) {
			add(station{"", receiver}, l.thinned[sender])
		}
	}
	for _, l := range own {
		addByName(l)
		w := r.stations[l.station(receiver)]
		if w.logged = append(w.logged, l); l.sent {
			w.ownFrames = append(w.ownFrames, l.active...)
			add(l.station(receiver), l.thinned[sender])
			continue
		}
		for end, part := range l.thinned {
			add(l.station(end), part)
		}
	}
	for _, l := range r.sources {
		addByName(l)
	}
	for _, other := range r.set.recordings {
		if r.set.positioned && (r.session != "" && other.session == r.session || r.span.From > datedFrom && r.span.Overlaps(other.span)) {
			for _, l := range slices.Concat(other.links, other.echoes) {
				addByName(l)
			}
		}
	}
}

// fromOtherLinks returns what other links say of an end's position, or nil if that is nothing or disagrees with the link's rows.
func (e *emitter) fromOtherLinks(end int) *position.Track {
	w := e.link.recording.station(e.link, end)
	if len(w.parts) == 0 || len(w.parts) == 1 && w.parts[0] == e.link.thinned[end] || !e.isTimed() {
		return nil
	}
	if w.track == nil {
		w.track = &position.Track{}
		for _, part := range w.parts {
			w.track.Join(part)
		}
		w.track.Clean()
	}
	if offset, compared := e.offset(end, w.track, false); compared && !(offset <= agreeWithin) {
		return nil
	}
	return w.track
}

func (e *emitter) isTimed() bool { return e.series.Times != nil || e.sentTimes() != nil }
