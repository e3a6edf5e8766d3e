package tabular

import (
	"bytes"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/geo"
	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/sumo"
	"beaconry/internal/text"
)

// A commonRecorder reads a table with one column for each role.
type commonRecorder struct {
	numbers
	in                           *source.Input
	x, y, speed, heading, length field
	rearX, rearY                 field
	vehicle, road, lane, track   int
}

func newCommonRecorder(h *header, table rows) *commonRecorder {
	names, one := h.preset.names, unit{scale: 1}
	c := &commonRecorder{numbers: numbers{rows: table}, in: h.in, speed: h.field("speed", one), heading: h.field("heading", one),
		vehicle: h.find("vehicle", names["vehicle"]), road: h.find("road", names["road"]), lane: h.find("lane", names["lane"]), track: -1}
	c.findPosition(h)
	c.rearX, c.rearY = h.field("rear_x", c.x.unit), h.field("rear_y", c.x.unit)
	if c.x.angular {
		c.length = h.field("length", one)
	} else {
		c.length = h.field("length", c.x.unit)
		h.require("vehicle", c.vehicle) // a GPS track may be of one vehicle, and have no id
	}
	if slices.Contains(h.names(), "time_s") && slices.Contains(h.names(), "vehicle") {
		c.track = h.find("", "track")
	}
	h.in.UnsureSpeed = !c.speed.stated
	return c
}

func (c *commonRecorder) findPosition(h *header) {
	_, userChoseDegrees := h.in.Columns["lon"]
	c.x, c.y = h.field("x", unit{scale: 1}), h.field("y", unit{scale: 1})
	if degrees := (unit{scale: 1, angular: true}); c.x.index < 0 || userChoseDegrees {
		if lon := h.field("lon", degrees); lon.index >= 0 {
			c.x, c.y = lon, h.field("lat", degrees)
			h.require("lat", c.y.index)
		}
	}
	h.require("x", c.x.index)
	h.require("y", c.y.index)
	if c.x.stated && !c.y.stated {
		c.y.unit = c.x.unit
	}
	if c.x.angular {
		h.in.Frame = source.Degrees
	} else if c.x.stated {
		h.in.Frame = source.Metres
	}
}

func (c *commonRecorder) blank() bool {
	return len(c.Cell(c.vehicle)) == 0 && c.vehicle >= 0 && len(c.Cell(c.x.index)) == 0
}

func (c *commonRecorder) finish() {}

func (c *commonRecorder) value(f field) float64 { return c.float(f.index)*f.scale + f.offset }

func (c *commonRecorder) record(now time.Duration) error {
	r := source.Blank()
	r.Speed, r.Heading, r.Length = c.value(c.speed), c.value(c.heading), c.value(c.length)
	if r.X, r.Y = c.point(c.x, c.y); c.rearX.index >= 0 {
		c.measureBody(&r)
	}
	if c.identify(&r); c.err != nil {
		return c.err
	}
	if c.x.angular && r.X == 0 && r.Y == 0 {
		c.in.Drop(source.NoFix)
		return nil
	}
	return c.in.Add(now, &r)
}

// measureBody takes the length and the heading that a row lacks from the vehicle's rear and front.
func (c *commonRecorder) measureBody(r *source.Record) {
	x, y := c.point(c.rearX, c.rearY)
	length := math.Hypot(r.X-x, r.Y-y)
	if length > 0 && math.IsNaN(r.Length) {
		r.Length = length
	}
	if length > 0 && math.IsNaN(r.Heading) {
		r.Heading = geo.Heading(r.X-x, r.Y-y)
	}
}

// point reads x and y from two cells, or from one that holds "x y z".
func (c *commonRecorder) point(fx, fy field) (x, y float64) {
	if fx.index != fy.index {
		return c.value(fx), c.value(fy)
	}
	cell := c.Cell(fx.index)
	if text.IsMissing(cell) {
		return math.NaN(), math.NaN()
	}
	if bytes.IndexByte(cell, ',') >= 0 && bytes.IndexByte(cell, '.') < 0 {
		cell = bytes.ReplaceAll(cell, []byte{','}, []byte{'.'})
	}
	first, rest, _ := bytes.Cut(cell, []byte{' '})
	second, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte{' '})
	x, okX := text.ParseFloat(first)
	y, okY := text.ParseFloat(second)
	if !okX || !okY {
		c.err = c.Errorf("%.40q is not x and y with a space between them; mend or remove the row", cell)
	}
	return x * fx.scale, y * fx.scale
}

// identify sets the vehicle, its road and lane, and its track.
func (c *commonRecorder) identify(r *source.Record) {
	id, road := c.Cell(c.vehicle), c.Cell(c.road)
	if c.vehicle < 0 {
		id = []byte("1")
	}
	if cell := c.Cell(c.lane); !text.IsMissing(cell) {
		var edge []byte
		if edge, r.Lane = sumo.SplitLane(cell); r.Lane < 0 {
			r.Lane = c.laneNumber()
		} else if len(road) == 0 {
			road = edge
		}
	}
	var err error
	if len(id) == 0 {
		c.err = c.Errorf("the row has no vehicle id; mend or remove it")
	} else if r.Vehicle, err = c.in.Vehicles.Index(id); err == nil {
		r.Road, err = c.in.Roads.Index(road)
	}
	if err != nil {
		c.err = c.locate(err)
	}
	if track := c.float(c.track); track >= 0 && track < math.MaxInt32 {
		r.Part = int32(track)
	}
}

func (c *commonRecorder) laneNumber() int16 {
	v, err := c.Float(c.lane)
	if err != nil || v != math.Trunc(v) || v > math.MaxInt16 {
		c.err = c.Errorf("the lane %.40q is not a lane's number; name another column with --columns lane=NAME, or none with --columns lane=", c.Cell(c.lane))
	}
	return int16(max(v, -1))
}
