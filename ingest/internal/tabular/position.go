package tabular

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// A position is two columns, or one whose cells hold both coordinates.
type position struct {
	x, y     field
	latFirst bool // in one cell
}

var degrees = columns.Unit{Scale: 1, Angular: true}

// findPosition prefers the user's columns, then x and y by their whole names, degrees, x and y by other names, and a point.
func findPosition(h *header) position {
	x, lon := h.Best(h.preset.roles["x"]), h.Best(h.preset.roles["lon"])
	point := h.Best(h.preset.roles["point"])
	var p position
	switch {
	case h.given("point"):
		p = findPoint(h)
	case h.given("lon"), h.given("lat") && !h.given("x"), !h.given("x") && lon.Index >= 0 && (x.Index < 0 || !x.Sure || isOff(h, "x")):
		p = position{x: h.field("lon", degrees), y: h.field("lat", degrees)}
		h.require("lon", "lat")
	case !h.given("x") && x.Index < 0 && h.cells(point.Index).Mostly(isWKT):
		p = findPoint(h)
	default:
		p = position{x: h.field("x", one), y: h.field("y", one)}
		if p.x.index < 0 && !h.given("x") && h.preset.noPosition != "" {
			h.fail("there are no coordinates; %s", h.preset.noPosition)
		} else {
			h.require("x", "y")
		}
	}
	if p.x.stated && !p.y.stated {
		p.y.Unit = p.x.Unit
	}
	if p.x.Angular {
		h.in.Frame = source.Degrees
	} else if p.x.stated {
		h.in.Frame = source.Metres
	}
	if p.x.index >= 0 && p.x.index == p.y.index && p.x.Angular && !h.given("x") {
		p.settleOrder(h)
	}
	return p
}

// isOff reports that the user has switched a role off.
func isOff(h *header, role string) bool {
	_, named := h.Given[role]
	return named && !h.given(role)
}

// findPoint takes a column of points as degrees if they can be.
func findPoint(h *header) position {
	f := h.field("point", degrees)
	if !f.stated && h.cells(f.index).Mostly(func(c columns.Cell) bool {
		x, y, _ := splitPoint([]byte(c.Text))
		return math.Abs(x) > 360 || math.Abs(y) > 360
	}) {
		f.Unit = one
	}
	return position{x: f, y: f}
}

// geometryColumn matches the names that GIS tools give a column of WKT, which has the longitude first.
var geometryColumn = regexp.MustCompile(`geom|wkt|lo?ng?(itude)?_?lat`)

// settleOrder decides whether the latitude comes first in a cell. WKT says that it does not, but data sets and people often write it so.
func (p *position) settleOrder(h *header) {
	cells := h.cells(p.x.index)
	beyondPole := func(which int) bool {
		return slices.ContainsFunc(cells, func(c columns.Cell) bool {
			first, second, _ := splitPoint([]byte(c.Text))
			v := math.Abs([]float64{first, second}[which] * p.x.Scale)
			return v > 90 && v <= 180
		})
	}
	switch column := h.Columns[p.x.index]; {
	case h.in.PointOrder != "":
		p.latFirst = h.in.PointOrder == "lat-lon"
	case beyondPole(0) != beyondPole(1):
		p.latFirst = beyondPole(1)
	case !geometryColumn.MatchString(column.Key):
		p.latFirst = true
		h.in.Warn("the points in column %s were read with the latitude first; --point-order lat-lon or --point-order lon-lat settles it", column.Name)
	}
}

// read returns x and y, or longitude and latitude.
func (p *position) read(n *numbers) (x, y float64) {
	if p.x.index != p.y.index {
		return n.value(p.x), n.value(p.y)
	}
	cell := n.Cell(p.x.index)
	if text.IsMissing(cell) || bytes.HasSuffix(cell, []byte("EMPTY")) {
		return math.NaN(), math.NaN()
	}
	x, y, ok := splitPoint(cell)
	if !ok {
		n.err = n.Errorf("%.40q is not a point such as 3.5 20.1 or POINT(3.5 20.1); mend or remove the row", cell)
	}
	if p.latFirst {
		x, y = y, x
	}
	return x * p.x.Scale, y * p.x.Scale
}

// splitPoint reads the first two numbers of "x y z", "x, y", "(x, y)" or "POINT Z (x y z)".
func splitPoint(cell []byte) (first, second float64, ok bool) {
	if name, inside, found := bytes.Cut(cell, []byte{'('}); found && (len(name) == 0 || strings.Contains(strings.ToUpper(string(name)), "POINT")) {
		cell = bytes.TrimSpace(bytes.TrimSuffix(inside, []byte{')'}))
	}
	if bytes.IndexByte(cell, ',') >= 0 {
		comma := " "
		if bytes.IndexByte(cell, '.') < 0 && bytes.IndexByte(cell, ' ') >= 0 && !bytes.Contains(cell, []byte(", ")) {
			comma = "." // a decimal comma
		}
		cell = bytes.ReplaceAll(cell, []byte{','}, []byte(comma))
	}
	a, rest, _ := bytes.Cut(cell, []byte{' '})
	b, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte{' '})
	first, okFirst := text.ParseFloat(a)
	second, okSecond := text.ParseFloat(b)
	return first, second, okFirst && okSecond
}

// referenceOf returns the point of a vehicle that a column's name speaks of, such as xCenter.
func referenceOf(c text.Column) string {
	switch {
	case strings.Contains(c.Key, "center"), strings.Contains(c.Key, "centre"):
		return source.Centre
	case strings.Contains(c.Key, "front"):
		return source.Front
	}
	return ""
}
