package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The styles without a colour.
const (
	Neutral = -1 // black and dotted, for a reference such as a bound
	Common  = -2 // grey
)

var (
	ink       = color.NRGBA{0x11, 0x11, 0x11, 0xff}
	grey      = color.NRGBA{0x77, 0x77, 0x77, 0xff}
	gridColor = color.NRGBA{0xe4, 0xe4, 0xe4, 0xff}
	white     = color.NRGBA{0xff, 0xff, 0xff, 0xff}

	// Palette starts with Okabe and Ito's colours, less the yellow that is lost on white.
	// Markers and dashes differ too, so that a figure survives printing in grey.
	Palette = opaque(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255, 0x999933,
		0x44aa99, 0x8c510a, 0xaa4499, 0x117733, 0x6b7b8c, 0xe4002b, 0x7b2ff7, 0x5e8c00, 0x00565c)
	dashes = [][]vg.Length{nil, {5, 2}, {6, 2, 1.5, 2}}
	shapes = [][]vg.Point{polygon(12, 0, 2.1), polygon(4, 45, 2.6), polygon(3, 90, 2.9), polygon(4, 0, 2.7), polygon(3, 270, 2.9)}
	speck  = polygon(6, 0, 1.3)
	ring   = polygon(16, 0, 3.6)
)

func opaque(values ...uint32) (colors []color.NRGBA) {
	for _, v := range values {
		colors = append(colors, color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 0xff})
	}
	return colors
}

func polygon(corners int, degrees, radius float64) (points []vg.Point) {
	for i := range corners {
		sin, cos := math.Sincos(degrees*math.Pi/180 + 2*math.Pi*float64(i)/float64(corners))
		points = append(points, vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)})
	}
	return points
}

func (s Series) joined() bool { return s.Mark == Curve || s.Mark == Line }

func (s Series) color() color.NRGBA {
	if s.Style == Neutral {
		return ink
	}
	if s.Style == Common {
		return grey
	}
	return Palette[s.Style%len(Palette)]
}

func (s Series) lineStyle() draw.LineStyle {
	if s.Style == Neutral {
		return draw.LineStyle{Color: ink, Width: 1, Dashes: []vg.Length{1.5, 2}}
	}
	return draw.LineStyle{Color: s.color(), Width: 1.1, Dashes: dashes[max(s.Style, 0)/len(Palette)%len(dashes)]}
}

func (s Series) drawMarker(c draw.Canvas, at vg.Point) {
	place := func(shape []vg.Point) (points []vg.Point) {
		for _, p := range shape {
			points = append(points, p.Add(at))
		}
		return points
	}
	switch s.Mark {
	case Curve, Markers:
		c.FillPolygon(s.color(), place(shapes[max(s.Style, 0)%len(shapes)]))
	case Rings:
		outline := place(ring)
		c.StrokeLines(draw.LineStyle{Color: s.color(), Width: 0.9}, append(outline, outline[:2]...))
	case Specks:
		c.FillPolygon(grey, place(speck))
	}
}

// A painter draws a panel's data.
type painter struct {
	Panel
	x, y scale
}

func (p painter) at(c draw.Canvas, x, y float64) vg.Point {
	if p.Rows != nil {
		x, y = y, -x
	}
	return vg.Point{X: c.X(p.x.place(x)), Y: c.Y(p.y.place(y))}
}

// Plot draws the grid, all intervals, and then the values on top of them.
func (p painter) Plot(c draw.Canvas, _ *plot.Plot) {
	p.grid(c)
	if p.Empty() {
		style := textStyle(sans(legendSize))
		style.XAlign, style.Color = draw.XCenter, grey
		c.FillText(style, c.Center(), "no values")
	}
	for _, s := range p.Series {
		for _, stretch := range stretches(s.Points, func(q Point) float64 { return q.X + q.Y + q.Low + q.High }) {
			p.interval(c, s, stretch)
		}
	}
	for _, s := range p.Series {
		for _, stretch := range stretches(s.Points, func(q Point) float64 { return q.X + q.Y }) {
			p.values(c, s, stretch)
		}
	}
}

func (p painter) grid(c draw.Canvas) {
	var lines [][]vg.Point
	for _, t := range p.x.ticks {
		if x := c.X(p.x.place(t.Value)); !t.IsMinor() {
			lines = append(lines, []vg.Point{{X: x, Y: c.Min.Y}, {X: x, Y: c.Max.Y}})
		}
	}
	for _, t := range p.y.ticks {
		if y := c.Y(p.y.place(t.Value)); !t.IsMinor() {
			lines = append(lines, []vg.Point{{X: c.Min.X, Y: y}, {X: c.Max.X, Y: y}})
		}
	}
	c.StrokeLines(draw.LineStyle{Color: gridColor, Width: 0.5}, lines...)
}

// stretches cuts the points wherever need gives NaN.
func stretches(points []Point, need func(Point) float64) (all [][]Point) {
	for len(points) > 0 {
		end := slices.IndexFunc(points, func(q Point) bool { return math.IsNaN(need(q)) })
		if end < 0 {
			return append(all, points)
		}
		if end > 0 {
			all = append(all, points[:end])
		}
		points = points[end+1:]
	}
	return all
}

func (p painter) interval(c draw.Canvas, s Series, points []Point) {
	var lows, highs []vg.Point
	for _, q := range points {
		lows, highs = append(lows, p.at(c, q.X, q.Low)), append(highs, p.at(c, q.X, q.High))
	}
	if s.joined() && len(points) > 1 {
		pale := s.color()
		pale.A = uint8(max(0x1c, 0x38-4*len(p.Series)))
		slices.Reverse(highs)
		c.FillPolygon(pale, append(lows, highs...))
		return
	}
	for i := range lows {
		c.StrokeLines(draw.LineStyle{Color: s.color(), Width: 1}, []vg.Point{lows[i], highs[i]})
	}
}

// mostMarkers is about how many markers a curve gets.
const mostMarkers = 24

func (p painter) values(c draw.Canvas, s Series, points []Point) {
	line := make([]vg.Point, len(points))
	for i, q := range points {
		line[i] = p.at(c, q.X, q.Y)
	}
	every := 1
	if s.joined() && len(line) > 1 {
		c.StrokeLines(s.lineStyle(), line)
		every = 1 + (len(line)-1)/mostMarkers
	} else if s.Mark == Line {
		s.Mark = Markers // a lone point would not show
	}
	for i := max(s.Style, 0) % every; i < len(line); i += every {
		s.drawMarker(c, line[i])
	}
}
