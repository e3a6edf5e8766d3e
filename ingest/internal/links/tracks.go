package links

import (
	"fmt"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/position"
	"beaconry/internal/fault"
)

// A TrackFile is a trace that the user gave for one end of the links.
type TrackFile struct {
	Path     string
	Vehicles map[string]*position.Track // cleaned, and none empty; by the seconds of the file's clock

	span    position.Span
	used    bool
	problem error // why it did not fit a link
}

// AddTrack adds a track of receivers, or else of senders.
func (s *Set) AddTrack(f *TrackFile, ofReceivers bool) {
	f.span = position.Span{From: math.Inf(1), To: math.Inf(-1)}
	for _, t := range f.Vehicles {
		f.span = f.span.Union(t.Span())
	}
	end := sender
	if ofReceivers {
		end = receiver
	}
	s.tracks[end] = append(s.tracks[end], f)
}

// trackTime returns the time at which to look an end up in the user's track.
// A sender's track is on the sender's clock if that is known.
func (e *emitter) trackTime(end, slot int, stamp float64) float64 {
	if end == sender && e.onSentClock {
		return seconds(e.sentTimes()[slot])
	}
	return stamp
}

// chooseTracks finds what is known of the link's ends beside its own rows.
func (e *emitter) chooseTracks() (err error) {
	for end := range endNames {
		e.others[end] = e.fromOtherLinks(end)
		if len(e.tracks[end]) == 0 {
			continue
		}
		if !e.isTimed() {
			return fault.Usage("%s: the log has no stamps, so it cannot be matched with the track %s; name its column of times with --columns time=NAME", e.link.recording.path, e.tracks[end][0].Path)
		}
		if e.given[end], err = e.givenTrack(end); err != nil {
			return err
		}
		e.link.recording.tracked[end] = e.link.recording.tracked[end] || e.given[end] != nil
	}
	return nil
}

// givenTrack joins the user's tracks that are of an end of the link, by their time, their vehicle's id and their positions.
func (e *emitter) givenTrack(end int) (*position.Track, error) {
	r, span := e.link.recording, e.link.recording.span
	if sent := e.sentTimes(); end == sender && len(sent) > 0 {
		sentSpan := position.Span{From: seconds(sent[0]), To: seconds(sent[len(sent)-1])}
		if e.onSentClock = slices.ContainsFunc(e.tracks[end], func(f *TrackFile) bool { return f.span.Overlaps(sentSpan) }); e.onSentClock {
			span = sentSpan
		}
	}
	fitting := map[*TrackFile]*position.Track{}
	var files []*TrackFile
	for _, f := range e.tracks[end] {
		if !f.span.Overlaps(span) {
			continue
		}
		if t, err := e.vehicleIn(f, end); err != nil {
			f.problem = err
		} else {
			files, fitting[f] = append(files, f), t
		}
	}
	if rivals := simultaneous(files); rivals != nil {
		logs := e.logs()
		if len(logs) != len(e.tracks[end]) || fitting[e.tracks[end][slices.Index(logs, r)]] == nil {
			return nil, fault.Usage("%s: the tracks %s and %s both cover its times; give one %s track for each log, in the same order, or give their vehicles the ids that the log uses",
				r.path, rivals[0].Path, rivals[1].Path, endNames[end])
		}
		files = e.tracks[end][slices.Index(logs, r):][:1]
	}
	var joined *position.Track
	for _, f := range files {
		if f.used = true; len(files) == 1 {
			return fitting[f], nil
		} else if joined == nil {
			joined = &position.Track{}
		}
		joined.Join(fitting[f])
	}
	if joined != nil {
		joined.Clean()
	}
	return joined, nil
}

// simultaneous returns two files that cover the same time, or nil.
func simultaneous(files []*TrackFile) []*TrackFile {
	for i, a := range files {
		for _, b := range files[:i] {
			if min(a.span.To, b.span.To)-max(a.span.From, b.span.From) > activePause {
				return []*TrackFile{b, a}
			}
		}
	}
	return nil
}

// vehicleIn returns the vehicle of a file that is an end of the link, or why there is none.
// It is the one with the station's id, or else the only one that can be it.
func (e *emitter) vehicleIn(f *TrackFile, end int) (*position.Track, error) {
	r, name := e.link.recording, e.link.station(end).name
	names := []string{name}
	if end == receiver && name == "" {
		names = r.own
	}
	for _, name := range names {
		if t := f.Vehicles[name]; t != nil {
			return t, e.checkTrack(f, t, end)
		}
	}
	var found []*position.Track
	var mismatch error
	for id, t := range f.Vehicles {
		if r.stations[station{id, sender}] != nil && id != "" || r.stations[station{id, receiver}] != nil && id != "" {
			continue // it is another station
		}
		_, compared := e.offset(end, t, true)
		if !compared && (len(f.Vehicles) > 1 || !r.hasOne(end)) {
			continue
		}
		if mismatch = e.checkTrack(f, t, end); mismatch == nil {
			found = append(found, t)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case mismatch != nil && len(f.Vehicles) == 1:
		return nil, mismatch
	case name == "":
		return nil, fault.Usage("%s: %s does not name its %s, and nothing tells which vehicle of the track that is; give a track of that vehicle alone", f.Path, r.path, endNames[end])
	}
	return nil, fault.Usage("%s: no vehicle has the id of %s %.40q in %s; give the track a column of ids with the names that the log uses", f.Path, endNames[end], name, r.path)
}

// hasOne reports whether all the recording's links, strays apart, have the same station at an end.
func (r *Recording) hasOne(end int) bool {
	var first *link
	for _, l := range r.links {
		switch {
		case l.sent || l.leftOut || l.rows < 2:
		case first == nil:
			first = l
		case first.station(end) != l.station(end):
			return false
		}
	}
	return true
}

// accountForTracks reports tracks that fit no log, and logs that have none. It is an error if there are both.
func (s *Set) accountForTracks() error {
	for end, files := range s.tracks {
		unused := slices.DeleteFunc(slices.Clone(files), func(f *TrackFile) bool { return f.used })
		bare := slices.DeleteFunc(s.logs(), func(r *Recording) bool { return len(files) == 0 || r.tracked[end] || len(r.links) == 0 })
		for _, f := range unused {
			switch {
			case len(bare) > 0 && f.problem != nil:
				return f.problem
			case f.problem != nil:
				s.warn("%v; it is not used", f.problem)
			case len(bare) > 0:
				return fault.Usage("%s: the track runs %s, and the log %s runs %s; both need the same clock and time zone",
					f.Path, describeSpan(f.span), bare[0].path, describeSpan(bare[0].span))
			default:
				s.warn("%s: the track runs %s, when no log does, and is not used", f.Path, describeSpan(f.span))
			}
		}
		if len(bare) > 0 {
			s.warn("no %s track fits %d of the logs, such as %s, which runs %s", endNames[end], len(bare), bare[0].path, describeSpan(bare[0].span))
		}
	}
	return nil
}

func describeSpan(s position.Span) string {
	if s.From <= datedFrom {
		return fmt.Sprintf("from %.1f to %.1f s", s.From, s.To)
	}
	date := func(seconds float64) string { return time.Unix(int64(seconds), 0).UTC().Format(time.DateTime) }
	return fmt.Sprintf("from %s to %s UTC", date(s.From), date(s.To))
}
