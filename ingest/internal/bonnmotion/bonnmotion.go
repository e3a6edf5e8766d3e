// Package bonnmotion reads BonnMotion's .movements files. Each line is a node: a list of
// waypoints, each a time, x and y, between which the node moves straight and evenly.
package bonnmotion

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"beaconry/ingest/internal/geo"
	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// Format is BonnMotion's own, which OMNeT++ also reads.
var Format = source.Format{Name: "bonnmotion", Detect: detect, Read: read}

type waypoint struct {
	time time.Duration
	x, y float64
}

// numbersPerWaypoint is 4 in a file that says that it has heights.
func numbersPerWaypoint(head []byte) int {
	if bytes.HasPrefix(head, []byte("#3D")) {
		return 4
	}
	return 3
}

// parse returns no waypoints for an empty line or a comment.
func parse(line []byte, width int) (waypoints []waypoint, err error) {
	if bytes.HasPrefix(line, []byte{'#'}) {
		return nil, nil
	}
	var numbers []float64
	for field := range bytes.FieldsSeq(line) {
		v, ok := text.ParseFloat(field)
		if !ok || !(math.Abs(v) < source.MaxCoordinate) {
			return nil, fmt.Errorf("%.40q is not a time or a coordinate; mend or remove the line", field)
		}
		if numbers = append(numbers, v); len(numbers) < width {
			continue
		}
		w := waypoint{time.Duration(math.Round(numbers[0] * 1e9)), numbers[1], numbers[2]}
		if w.time < 0 || len(waypoints) > 0 && w.time < waypoints[len(waypoints)-1].time {
			return nil, fmt.Errorf("the time goes back to %g s; a line lists a node's waypoints in order, from 0 s or later", numbers[0])
		}
		waypoints, numbers = append(waypoints, w), numbers[:0]
	}
	if len(numbers) > 0 {
		return waypoints, errIncomplete
	}
	return waypoints, nil
}

var errIncomplete = errors.New("the line ends inside a waypoint; write the file again")

// detect accepts lines of waypoints that all start at 0 s, as BonnMotion's do.
func detect(in *source.Input) bool {
	head := in.File.Head()
	cut := len(in.File.Peek()) == text.HeadSize
	if cut {
		head = head[:max(0, bytes.LastIndexAny(head, " \n"))]
	}
	lines, moves := bytes.Split(head, []byte{'\n'}), false
	for i, line := range lines {
		waypoints, err := parse(line, numbersPerWaypoint(head))
		if err != nil && (i < len(lines)-1 || !errors.Is(err, errIncomplete)) || len(waypoints) > 0 && waypoints[0].time != 0 {
			return false
		}
		moves = moves || slices.ContainsFunc(waypoints, func(w waypoint) bool { return w.time > 0 })
	}
	return moves && len(in.Columns) == 0
}

func read(ctx context.Context, in *source.Input) error {
	in.Frame, in.Tracked, in.Resampled = source.Metres, true, true
	width, lines, presence := numbersPerWaypoint(in.File.Head()), in.LongLines(), 0.0
	for lines.Next() {
		waypoints, err := parse(lines.Bytes(), width)
		if err != nil {
			return lines.Errorf("%w", err)
		}
		if len(waypoints) == 0 {
			continue
		}
		end := min(in.End, waypoints[len(waypoints)-1].time)
		if presence += max(0, end.Seconds()-max(0, in.Begin.Seconds())); presence > source.MaxTicks || end.Seconds() > source.MaxResampled {
			return lines.Errorf("following the nodes for %.0f s is beyond the limits of %g s and %g rows; cut the trace with --end", end.Seconds(), source.MaxResampled, source.MaxTicks)
		}
		r := source.Blank()
		if r.Vehicle, err = in.Vehicles.Index([]byte(strconv.Itoa(len(in.Vehicles.List)))); err != nil {
			return lines.Errorf("%w", err)
		}
		in.Rows += int64(len(waypoints))
		if err := follow(ctx, in, &r, waypoints); err != nil {
			return err
		}
	}
	return lines.Err()
}

// follow adds a record at each waypoint and at each tick between them.
func follow(ctx context.Context, in *source.Input, r *source.Record, waypoints []waypoint) error {
	add := func(t time.Duration, x, y float64) error {
		if r.X, r.Y = x, y; t < in.Begin || t > in.End {
			return nil
		}
		return errors.Join(ctx.Err(), in.Add(t, r))
	}
	for i, to := range waypoints[1:] {
		from := waypoints[i]
		dx, dy, span := to.x-from.x, to.y-from.y, to.time-from.time
		if span == 0 {
			if dx != 0 || dy != 0 { // a leap starts a new track
				r.Part++
			}
			continue
		}
		if r.Speed = math.Hypot(dx, dy) / span.Seconds(); r.Speed > 0 {
			r.Heading = geo.Heading(dx, dy)
		}
		for t := max(from.time, in.Begin); t < to.time && t <= in.End; t = t.Truncate(source.Tick) + source.Tick {
			share := float64(t-from.time) / float64(span)
			if err := add(t, from.x+share*dx, from.y+share*dy); err != nil {
				return err
			}
		}
	}
	last := waypoints[len(waypoints)-1]
	return add(last.time, last.x, last.y)
}
