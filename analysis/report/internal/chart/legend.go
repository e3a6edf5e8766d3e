package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend lists the named series of all panels, in rows below them.
type legend struct {
	entries []Series
	note    string
	edges   []vg.Length // the left of each column, and the right of the last
}

const (
	sampleWidth vg.Length = 24
	legendSize  vg.Length = 8
	legendGap   vg.Length = 11
)

// newLegend takes as many columns as fit.
func newLegend(c Chart, width vg.Length) legend {
	l, seen := legend{note: c.Note}, map[string]bool{"": true}
	var widths []vg.Length
	for _, p := range c.Panels {
		for _, s := range p.Series {
			if !seen[s.Name] {
				seen[s.Name] = true
				s.Name = clip(s.Name, sans(legendSize), width-sampleWidth-legendGap)
				l.entries, widths = append(l.entries, s), append(widths, textStyle(sans(legendSize)).Width(s.Name)+sampleWidth+legendGap)
			}
		}
	}
	for columns := max(1, len(widths)); ; columns-- {
		l.edges = make([]vg.Length, columns+1)
		for column := range columns {
			for i := column; i < len(widths); i += columns {
				l.edges[column+1] = max(l.edges[column+1], l.edges[column]+widths[i])
			}
		}
		if columns == 1 || l.edges[columns] <= width {
			return l
		}
	}
}

func (l legend) columns() int { return len(l.edges) - 1 }

func (l legend) height() vg.Length {
	rows := (len(l.entries) + l.columns() - 1) / l.columns()
	if l.note != "" {
		rows++
	}
	return vg.Length(rows) * rowHeight
}

func (l legend) draw(c draw.Canvas) {
	style := textStyle(sans(legendSize))
	left := c.Center().X - (l.edges[l.columns()]-legendGap)/2
	for i, s := range l.entries {
		at := vg.Point{X: left + l.edges[i%l.columns()], Y: c.Min.Y + l.height() - rowHeight*vg.Length(1+i/l.columns())}
		middle := at.Y + 4.5
		if s.joined() {
			c.StrokeLine2(s.lineStyle(), at.X, middle, at.X+sampleWidth-4, middle)
		}
		s.drawMarker(c, vg.Point{X: at.X + sampleWidth/2 - 2, Y: middle})
		c.FillText(style, vg.Point{X: at.X + sampleWidth, Y: at.Y}, s.Name)
	}
	if l.note != "" {
		style.XAlign, style.Color = draw.XRight, grey
		c.FillText(style, vg.Point{X: c.Max.X, Y: c.Min.Y - 2}, l.note)
	}
}
