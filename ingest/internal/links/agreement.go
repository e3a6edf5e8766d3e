package links

import (
	"math"
	"slices"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/losses"
	"beaconry/ingest/internal/position"
	"beaconry/internal/fault"
)

const (
	// agreeWithin is the metres by which two accounts of a position or a distance may differ, in three of four rows.
	agreeWithin = 50
	// beyondRange is a distance in metres at which most receptions cannot have been made.
	beyondRange = 20e3
)

// checkTrack holds a track against the positions that the log gives for the same end.
func (e *emitter) checkTrack(f *TrackFile, t *position.Track, end int) error {
	switch offset, compared := e.offset(end, t, true); {
	case !compared || offset <= agreeWithin:
		return nil
	case math.IsNaN(offset):
		return fault.Usage("%s: the track is in %s, and the %s's positions in %s are not; give both in the same coordinates", f.Path, coordinateNames[t.In], endNames[end], e.link.recording.path)
	default:
		return fault.Usage("%s: the track is %.0f m or more from where %s puts its %s at the same time, in a quarter of the rows; check that it is that vehicle's, and that both have the same clock and coordinates",
			f.Path, offset, e.link.recording.path, endNames[end])
	}
}

var coordinateNames = [...]string{beacon.Degrees: "degrees", beacon.Metres: "metres"}

// upperQuartile returns that of what measure gives for some hundred rows, and false if it gives nothing.
func upperQuartile(rows int, measure func(row int) (float64, bool)) (float64, bool) {
	var values []float64
	for row := 0; row < rows; row += 1 + rows/500 {
		if v, ok := measure(row); ok {
			values = append(values, v)
		}
	}
	if len(values) == 0 {
		return 0, false
	}
	slices.Sort(values)
	return values[len(values)*3/4], true
}

// offset returns how far a track is from the positions that the rows or their transmissions
// give for an end, and false if they never meet. It is NaN if their coordinates differ.
func (e *emitter) offset(end int, t *position.Track, given bool) (float64, bool) {
	return upperQuartile(e.series.Len, func(row int) (float64, bool) {
		slot, time, logged := int(e.series.Slots[row]), seconds(e.stampOf(row)), e.logged(end, row)
		if source := e.link.source; !logged.Known() && end == sender && source != nil && source.placed[sender] != beacon.Unknown {
			logged = source.sentSeries().Points[sender][slot].Unpack(source.placed[sender])
		}
		if given {
			time = e.trackTime(end, slot, time)
		}
		at := e.lookUp(t, time)
		return at.Distance(logged), at.Known() && logged.Known()
	})
}

// checkRoutes reports whether the routes agree with the distances that the log states. If they rest on the user's tracks, they must.
func (e *emitter) checkRoutes(routes []*route) (fit bool, err error) {
	onRoute := func(row int) (float64, bool) {
		i, _ := slices.BinarySearchFunc(e.segments, row, func(g losses.Segment, row int) int { return g.To - 1 - row })
		if routes[i] == nil {
			return 0, false
		}
		metres, span := routes[i].distance(e.clock(int(e.series.Slots[row])))
		return metres, !e.tooLong(span.Length())
	}
	offset, _ := upperQuartile(len(e.series.Distances), func(row int) (float64, bool) {
		metres, known := onRoute(row)
		return math.Abs(metres - float64(e.series.Distances[row])/100), known && e.series.Distances[row] >= 0
	})
	r := e.link.recording
	if e.given == [2]*position.Track{} {
		return offset <= agreeWithin, nil
	}
	const advice = "check that each track is of the right vehicle, and has the log's clock and coordinates"
	switch usual, _ := upperQuartile(e.series.Len, onRoute); {
	case e.mixedCoordinates:
		return false, fault.Usage("%s: one end's positions are in degrees and the other's in metres; give the tracks in the coordinates of the log", r.path)
	case offset > agreeWithin:
		return false, fault.Usage("%s: the tracks give distances that differ from the log's by %.0f m or more in a quarter of the rows of %s; %s", r.path, offset, e.link.describe(), advice)
	case usual > beyondRange:
		return false, fault.Usage("%s: by the tracks, %s was heard over %.0f km; %s", r.path, e.link.describe(), usual/1000, advice)
	}
	return true, nil
}
