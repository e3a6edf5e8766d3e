package mobility

import (
	"math"

	"beaconry/replay"
	"beaconry/table"
)

// fronts moves the centres of a stored trace forward by half a length. The ingest
// does so itself, but that of the first release stored them as they were.
type fronts struct {
	*oriented
	ends []legEnd // by track
}

// A legEnd is where a track's last leg ended, and which way the vehicle faced there.
type legEnd struct {
	x, y, east, north float64
	known             bool
}

func (f *fronts) Next(leg *replay.Leg) error {
	if err := f.oriented.Next(leg); err != nil {
		return err
	}
	f.ends = append(f.ends, make([]legEnd, max(0, leg.From.Track+1-len(f.ends)))...)
	end := &f.ends[leg.From.Track]
	if c, known := courseOf(leg); known {
		end.east, end.north = c.east, c.north
	}
	if end.known {
		leg.From.X, leg.From.Y = end.x, end.y
	} else {
		advance(&leg.From, end.east, end.north)
	}
	if !math.IsNaN(leg.To.Heading) {
		end.east, end.north = direction(leg.To.Heading)
	}
	advance(&leg.To, end.east, end.north)
	end.x, end.y, end.known = leg.To.X, leg.To.Y, true
	return nil
}

func advance(s *table.Sample, east, north float64) {
	half := s.Length / 2
	if math.IsNaN(half) {
		half = replay.DefaultLength / 2
	}
	s.X, s.Y = s.X+half*east, s.Y+half*north
}
