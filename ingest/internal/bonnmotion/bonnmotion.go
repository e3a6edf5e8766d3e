// Package bonnmotion reads BonnMotion's .movements files. Each line is a node: a list of
// waypoints, each a time, x and y, between which the node moves straight and evenly.
package bonnmotion

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/geo"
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

// A node is where one line leaves off.
type node struct {
	source.Record
	last waypoint
}

func read(ctx context.Context, in *source.Input) error {
	in.Frame, in.Tracked, in.Resampled = source.Metres, true, true
	width, lines := numbersPerWaypoint(in.File.Head()), in.LongLines()
	var nodes []node
	var end time.Duration
	if in.End != math.MaxInt64 {
		end = in.End
	}
	for lines.Next() {
		waypoints, err := parse(lines.Bytes(), width)
		if err != nil {
			return lines.Errorf("%w", err)
		}
		if len(waypoints) == 0 {
			continue
		}
		n := node{source.Blank(), waypoints[len(waypoints)-1]}
		end = min(in.End, max(end, n.last.time))
		if ticks := float64(len(nodes)+1) * (end - max(0, in.Begin)).Seconds() / source.Tick.Seconds(); ticks > source.MaxTicks || end.Seconds() > source.MaxResampled {
			return lines.Errorf("following the nodes for %.0f s is beyond the limits of %g s and %g rows; cut the trace with --end", end.Seconds(), source.MaxResampled, source.MaxTicks)
		}
		if n.Vehicle, err = in.Vehicles.Index([]byte(strconv.Itoa(len(nodes)))); err != nil {
			return lines.Errorf("%w", err)
		}
		in.Rows += int64(len(waypoints))
		if err := follow(ctx, in, &n.Record, waypoints); err != nil {
			return err
		}
		nodes = append(nodes, n)
	}
	for _, n := range nodes { // each stays at its last waypoint until the end
		rest := waypoint{max(end, n.last.time), n.last.x, n.last.y}
		if err := cmp.Or(follow(ctx, in, &n.Record, []waypoint{n.last, rest}), add(in, &n.Record, rest)); err != nil {
			return err
		}
	}
	return lines.Err()
}

func add(in *source.Input, r *source.Record, at waypoint) error {
	if r.X, r.Y = at.x, at.y; at.time < in.Begin || at.time > in.End {
		return nil
	}
	return in.Add(at.time, r)
}

// follow adds a record at each waypoint but the last, and at each tick between them.
func follow(ctx context.Context, in *source.Input, r *source.Record, waypoints []waypoint) error {
	for i, to := range waypoints[1:] {
		from := waypoints[i]
		dx, dy, span := to.x-from.x, to.y-from.y, to.time-from.time
		if span == 0 {
			if dx == 0 && dy == 0 {
				continue
			}
			// A leap starts a new track, and the old one lasts until just before it.
			if from.time -= time.Microsecond; i > 0 && waypoints[i-1].time < from.time {
				if err := add(in, r, from); err != nil {
					return err
				}
			}
			r.Part++
			continue
		}
		if r.Speed = math.Hypot(dx, dy) / span.Seconds(); r.Speed > 0 {
			r.Heading = geo.Heading(dx, dy)
		}
		for t := max(from.time, in.Begin); t < to.time && t <= in.End; t = t.Truncate(source.Tick) + source.Tick {
			share := float64(t-from.time) / float64(span)
			if err := cmp.Or(ctx.Err(), add(in, r, waypoint{t, from.x + share*dx, from.y + share*dy})); err != nil {
				return err
			}
		}
	}
	return nil
}
