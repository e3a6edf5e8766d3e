package mobility

import (
	"errors"
	"io"
	"math"

	"beaconry/replay"
)

// oriented gives a heading to each vehicle that enters standing and has none.
// Leaders, hops and zones all need one, and a fixed default would make them
// depend on the way that the road happens to run.
type oriented struct {
	*legs
	reopen     func() (*legs, error)
	entered    []bool      // by track
	headingMap *headingMap // made when first needed, since that reads the whole trace
}

func orient(open func() (*legs, error)) (replay.Mobility, error) {
	l, err := open()
	if err != nil {
		return nil, err
	}
	o := &oriented{legs: l, reopen: open}
	if l.detail.Reference == "centre" {
		return &fronts{oriented: o}, nil
	}
	return o, nil
}

// Unoriented returns the mobility with only the headings that the trace gives.
func (o *oriented) Unoriented() replay.Mobility { return o.legs }

func (o *oriented) Next(leg *replay.Leg) error {
	if err := o.legs.Next(leg); err != nil {
		return err
	}
	track := leg.From.Track
	for len(o.entered) <= track {
		o.entered = append(o.entered, false)
	}
	if o.entered[track] {
		return nil // the engine keeps a vehicle's last heading
	}
	o.entered[track] = true
	if _, known := courseOf(leg); known {
		return nil
	}
	if o.headingMap == nil {
		whole, err := o.reopen()
		if err != nil {
			return err
		}
		o.headingMap, err = newHeadingMap(whole)
		if err := errors.Join(err, whole.Close()); err != nil {
			return err
		}
	}
	c := o.headingMap.at(track, leg.From.X, leg.From.Y)
	leg.From.Heading = math.Mod(math.Atan2(c.east, c.north)*180/math.Pi+360, 360)
	leg.To.Heading = leg.From.Heading
	return nil
}

// A course is a place, and a unit vector along which traffic runs there.
type course struct{ x, y, east, north float64 }

func courseOf(leg *replay.Leg) (c course, known bool) {
	from, to := &leg.From, &leg.To
	c.x, c.y = from.X, from.Y
	if !math.IsNaN(from.Heading + to.Heading) {
		c.east, c.north = direction(from.Heading)
		return c, true
	}
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	if length == 0 {
		return c, false
	}
	c.east, c.north = (to.X-from.X)/length, (to.Y-from.Y)/length
	return c, true
}

const (
	courseCell = 2   // m; a square keeps one course, so that memory follows the roads' area
	passesBy   = 20  // m; traffic this near is on a standing vehicle's own road
	queueReach = 100 // m; standing vehicles this near make a line
	sideWeight = 100 // a metre to the side of a course counts as this many along it
)

// A headingMap knows which way traffic runs.
type headingMap struct {
	first    map[int]course // by track
	courses  []course
	standing []course              // the places of the vehicles that never have a course
	overall  course                // the line of all those
	guessed  map[[2]float64]course // by place
}

func newHeadingMap(source replay.Mobility) (*headingMap, error) {
	c, taken := &headingMap{first: map[int]course{}, guessed: map[[2]float64]course{}}, map[[2]float64]bool{}
	var leg replay.Leg
	for {
		if err := source.Next(&leg); errors.Is(err, io.EOF) {
			c.overall = lineOf(c.standing)
			return c, nil
		} else if err != nil {
			return nil, err
		}
		here, known := courseOf(&leg)
		_, before := c.first[leg.From.Track]
		switch {
		case known && !before:
			c.first[leg.From.Track] = here
		case !before && leg.Last:
			c.standing = append(c.standing, here)
		}
		if cell := [2]float64{math.Floor(here.x / courseCell), math.Floor(here.y / courseCell)}; known && !taken[cell] {
			taken[cell], c.courses = true, append(c.courses, here)
		}
	}
}

// at returns the course of a standing vehicle: the one on which it drives off,
// or that of passing traffic, or the line in which it stands with others.
func (c *headingMap) at(track int, x, y float64) course {
	if own, ok := c.first[track]; ok {
		return own
	}
	guess, ok := c.guessed[[2]float64{x, y}]
	if !ok {
		guess = c.guess(x, y)
		c.guessed[[2]float64{x, y}] = guess
	}
	return guess
}

func (c *headingMap) guess(x, y float64) course {
	guide, least := c.overall, math.Inf(1)
	for _, k := range c.courses {
		dx, dy := x-k.x, y-k.y
		if cost := math.Abs(dx*k.east+dy*k.north) + sideWeight*math.Abs(dx*k.north-dy*k.east); cost < least {
			guide, least = k, cost
		}
	}
	if len(c.courses) > 0 && math.Hypot(x-guide.x, y-guide.y) <= passesBy {
		return guide
	}
	var queue []course
	for _, k := range c.standing {
		if dx, dy := x-k.x, y-k.y; dx*dx+dy*dy <= queueReach*queueReach {
			queue = append(queue, k)
		}
	}
	line := lineOf(queue)
	// Two make no line, and a few that stand abreast make one across the road.
	if len(queue) < 3 || span(queue, line) < passesBy {
		return guide
	}
	if line.east*guide.east+line.north*guide.north < 0 {
		line.east, line.north = -line.east, -line.north
	}
	return line
}

// lineOf returns the principal axis of some places, facing east or, if that is nearer, north.
func lineOf(places []course) (line course) {
	for _, p := range places {
		line.x += p.x / float64(len(places))
		line.y += p.y / float64(len(places))
	}
	var xx, xy, yy float64
	for _, p := range places {
		dx, dy := p.x-line.x, p.y-line.y
		xx, xy, yy = xx+dx*dx, xy+dx*dy, yy+dy*dy
	}
	line.north, line.east = math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	if line.east+line.north < 0 {
		line.east, line.north = -line.east, -line.north
	}
	return line
}

// span returns how far some places reach along a line through their middle.
func span(places []course, line course) float64 {
	var from, to float64
	for _, p := range places {
		along := (p.x-line.x)*line.east + (p.y-line.y)*line.north
		from, to = min(from, along), max(to, along)
	}
	return to - from
}
