package chart

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Map is some panels of coloured squares over roads and buildings, with one scale of colours.
type Map struct {
	Panels []MapPanel
	Label  string  // of the colours, which run from 0
	Width  float64 // of a square, in metres
	Note   string
}

// A MapPanel is one map. Its lines and rings are in metres.
type MapPanel struct {
	Title            string
	Squares          []Square
	Roads, Buildings [][][2]float64
	Units            [][2]float64
}

// A Square has its centre, and a value from 0 to 1.
type Square struct{ X, Y, Value float64 }

// heat runs from pale yellow to dark red, so that it keeps its order in grey and for the colour-blind.
var heat = [...][3]float64{{255, 247, 188}, {254, 196, 79}, {236, 112, 20}, {190, 35, 30}, {103, 0, 31}}

func heatOf(share float64) color.Color {
	at := max(0, min(1, share)) * float64(len(heat)-1)
	i := min(int(at), len(heat)-2)
	mix := func(k int) uint8 { return uint8(heat[i][k] + (heat[i+1][k]-heat[i][k])*(at-float64(i)) + 0.5) }
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that is not below v.
func roundUp(v float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range [...]float64{1, 2, 5} {
		if step*decade >= v {
			return step * decade
		}
	}
	return 10 * decade
}

// An extent is a rectangle in metres.
type extent struct{ x0, y0, x1, y1 float64 }

func (e extent) touches(points [][2]float64) bool {
	o := extent{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, p := range points {
		o = extent{min(o.x0, p[0]), min(o.y0, p[1]), max(o.x1, p[0]), max(o.y1, p[1])}
	}
	return o.x0 <= e.x1 && o.x1 >= e.x0 && o.y0 <= e.y1 && o.y1 >= e.y0
}

// Render returns the map in both formats.
func (m Map) Render() (svg, pdf []byte, err error) {
	const titleHeight, keyHeight, tallest vg.Length = 16, 40, 330
	e, top := extent{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}, 1e-3
	for _, p := range m.Panels {
		for _, s := range p.Squares {
			e, top = extent{min(e.x0, s.X-m.Width), min(e.y0, s.Y-m.Width), max(e.x1, s.X+m.Width), max(e.y1, s.Y+m.Width)}, max(top, s.Value)
		}
	}
	columns := min(len(m.Panels), 2)
	if e.x1-e.x0 > 3*(e.y1-e.y0) {
		columns = 1
	}
	width := (fullWidth - 2*margin - vg.Length(columns-1)*gutter) / vg.Length(columns)
	scale := min(width/vg.Length(e.x1-e.x0), tallest/vg.Length(e.y1-e.y0))
	size := vg.Point{X: scale * vg.Length(e.x1-e.x0), Y: scale * vg.Length(e.y1-e.y0)}
	rows := (len(m.Panels) + columns - 1) / columns
	height := vg.Length(rows)*(size.Y+titleHeight+margin) + keyHeight + margin
	return render(fullWidth, height, func(c draw.Canvas) {
		for i, p := range m.Panels {
			corner := vg.Point{X: margin + vg.Length(i%columns)*(width+gutter) + (width-size.X)/2, Y: height - vg.Length(i/columns+1)*(size.Y+titleHeight+margin)}
			style := textStyle(sans(9))
			style.XAlign = draw.XCenter
			c.FillText(style, corner.Add(vg.Point{X: size.X / 2, Y: size.Y + 4}), clip(p.Title, sans(9), width))
			m.paint(draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(size)}}, p, e, roundUp(top))
		}
		m.key(c, roundUp(top), scale, roundUp((e.x1-e.x0)/10))
	})
}

func (m Map) paint(c draw.Canvas, p MapPanel, e extent, top float64) {
	scale := float64(c.Size().X) / (e.x1 - e.x0)
	at := func(points ...[2]float64) (out []vg.Point) {
		for _, q := range points {
			out = append(out, c.Min.Add(vg.Point{X: vg.Length((q[0] - e.x0) * scale), Y: vg.Length((q[1] - e.y0) * scale)}))
		}
		return out
	}
	half := m.Width / 2
	for _, s := range p.Squares {
		c.FillPolygon(heatOf(s.Value/top), at([2]float64{s.X - half, s.Y - half}, [2]float64{s.X + half, s.Y - half}, [2]float64{s.X + half, s.Y + half}, [2]float64{s.X - half, s.Y + half}))
	}
	for _, ring := range p.Buildings {
		if e.touches(ring) {
			c.FillPolygon(color.Gray{205}, c.ClipPolygonXY(at(ring...)))
		}
	}
	for _, line := range p.Roads {
		if e.touches(line) {
			c.StrokeLines(draw.LineStyle{Color: color.Gray{90}, Width: 0.3}, c.ClipLinesXY(at(line...))...)
		}
	}
	for _, unit := range at(p.Units...) {
		c.DrawGlyph(draw.GlyphStyle{Color: color.RGBA{0, 114, 178, 255}, Radius: 5, Shape: draw.PyramidGlyph{}}, unit)
	}
}

// key draws the scale of colours, that of lengths, and the note.
func (m Map) key(c draw.Canvas, top float64, scale vg.Length, metres float64) {
	const steps, step, low, high = 20, 8, 16, 24
	style := textStyle(sans(8))
	for i := range steps {
		x := margin + vg.Length(i)*step
		c.FillPolygon(heatOf((float64(i)+0.5)/steps), []vg.Point{{X: x, Y: low}, {X: x + step, Y: low}, {X: x + step, Y: high}, {X: x, Y: high}})
	}
	c.FillText(style, vg.Point{X: margin, Y: high + 3}, m.Label)
	c.FillText(style, vg.Point{X: margin, Y: margin}, "0")
	c.FillText(style, vg.Point{X: 220, Y: high + 3}, strconv.FormatFloat(metres, 'g', 6, 64)+" m")
	c.StrokeLine2(draw.LineStyle{Color: ink, Width: 1.5}, 220, high-2, 220+scale*vg.Length(metres), high-2)
	style.XAlign = draw.XRight
	c.FillText(style, vg.Point{X: margin + steps*step, Y: margin}, strconv.FormatFloat(top, 'g', 3, 64))
	c.FillText(style, vg.Point{X: fullWidth - margin, Y: margin}, m.Note)
}
