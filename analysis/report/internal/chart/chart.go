// Package chart draws panels of curves with their intervals, as SVG and PDF, at
// the width of two columns of a paper. Equal charts give equal bytes.
package chart

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Chart is a grid of panels with one legend.
type Chart struct {
	Panels  []Panel
	Columns int
	Note    string // printed in a corner, so that it travels with the file
}

// A Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
	// Rows, if given, turns the panel on its side: a point's X is an index of
	// Rows, and the Y axis lies at the bottom.
	Rows []string
}

// Empty reports whether the panel has no point with a value.
func (p Panel) Empty() bool {
	return !slices.ContainsFunc(p.Series, func(s Series) bool {
		return slices.ContainsFunc(s.Points, func(q Point) bool { return !math.IsNaN(q.Y) })
	})
}

// A Series is one entry of the legend, if it has a name.
type Series struct {
	Name   string
	Style  int // chooses colour, marker and dashes
	Mark   Mark
	Points []Point
}

// A Point is a value with its interval. What is unknown is NaN, and breaks the line.
type Point struct{ X, Y, Low, High float64 }

// A Mark is a way to draw a series.
type Mark uint8

// Curve and Line have a band for the interval, and the others a bar.
const (
	Curve Mark = iota // a line with markers
	Line
	Markers
	Rings
	Specks // small grey dots
)

const (
	fullWidth   vg.Length = 510
	panelHeight vg.Length = 170
	rowHeight   vg.Length = 13
	margin      vg.Length = 6
	gutter      vg.Length = 14
)

// Render returns the chart in both formats.
func (c Chart) Render() (svg, pdf []byte, err error) { return render(c.layOut()) }

// Narrow returns the chart as an SVG with one panel below the other.
func (c Chart) Narrow() ([]byte, error) {
	c.Columns = 1
	width, height, paint := c.layOut()
	canvas := newSVG(width, height)
	paint(draw.NewCanvas(canvas, width, height))
	return canvas.bytes()
}

func (c Chart) layOut() (width, height vg.Length, paint func(draw.Canvas)) {
	width = fullWidth
	if c.Columns == 1 {
		width *= 0.62
	}
	key := newLegend(c, width-2*margin)
	tiles := draw.Tiles{Cols: c.Columns, Rows: (len(c.Panels) + c.Columns - 1) / c.Columns, PadX: gutter, PadY: gutter,
		PadTop: margin, PadLeft: margin, PadRight: 2 * margin, PadBottom: margin + key.height()}
	height = vg.Length(tiles.Rows)*(c.panelHeight()+gutter) + key.height()

	return width, height, func(canvas draw.Canvas) { c.draw(canvas, tiles, key, width) }
}

func (c Chart) draw(canvas draw.Canvas, tiles draw.Tiles, key legend, width vg.Length) {
	plots := make([][]*plot.Plot, tiles.Rows)
	for row := range plots {
		plots[row] = make([]*plot.Plot, c.Columns)
	}
	for i, p := range c.Panels {
		plots[i/c.Columns][i%c.Columns] = c.plot(p, i%c.Columns == 0, width/vg.Length(c.Columns))
	}
	cells := plot.Align(plots, tiles, canvas)
	for i := range c.Panels {
		plots[i/c.Columns][i%c.Columns].Draw(cells[i/c.Columns][i%c.Columns])
	}
	key.draw(draw.Crop(canvas, margin, -margin, margin, 0))
}

// render draws on a white sheet of each format.
func render(width, height vg.Length, paint func(draw.Canvas)) (svg, pdf []byte, err error) {
	svgCanvas, pdfCanvas := newSVG(width, height), newPDF(width, height)
	canvas := draw.NewCanvas(vg.MultiCanvas(svgCanvas, pdfCanvas), width, height)
	canvas.SetColor(white)
	canvas.Fill(canvas.Path())
	paint(canvas)
	var pdfOut bytes.Buffer
	if err := pdfCanvas.doc.Output(&pdfOut); err != nil {
		return nil, nil, fmt.Errorf("cannot draw a PDF: %w", err)
	}
	svg, err = svgCanvas.bytes()
	return svg, pdfOut.Bytes(), err
}

func (c Chart) panelHeight() vg.Length {
	rows := 0
	for _, p := range c.Panels {
		if p.Rows == nil {
			return panelHeight
		}
		rows = max(rows, len(p.Rows))
	}
	return vg.Length(rows)*rowHeight + 56
}

func (c Chart) plot(p Panel, leftmost bool, width vg.Length) *plot.Plot {
	out := plot.New()
	out.BackgroundColor = nil
	out.Title.TextStyle.Font, out.Title.Padding = sans(9), 4
	out.Title.Text = wrap(p.Title, sans(9), width-2*gutter)
	// Panels of one quantity share a scale.
	var xs, ys, bounds []float64
	for _, other := range c.Panels {
		for _, s := range other.Series {
			for _, point := range s.Points {
				if other.X == p.X {
					xs = append(xs, point.X)
				}
				if other.Y == p.Y {
					ys, bounds = append(ys, point.Y), append(bounds, point.Low, point.High)
				}
			}
		}
	}
	painter := painter{Panel: p}
	if p.Rows == nil {
		painter.x, painter.y = p.X.apply(&out.X, xs, nil, int(width/42)), p.Y.apply(&out.Y, ys, bounds, 6)
	} else {
		painter.x, painter.y = p.Y.apply(&out.X, ys, bounds, int(width/56)), nameRows(&out.Y, p.Rows, leftmost)
	}
	out.Add(painter)
	return out
}
