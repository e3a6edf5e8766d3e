package chart

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(f font.Font) text.Style {
	return text.Style{Color: ink, Font: f, Handler: plot.DefaultTextHandler}
}

// clip makes users' text one printable line, and cuts its middle out if it is too wide.
func clip(s string, f font.Font, width vg.Length) string {
	const longest = 200
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || r > 0xFFFF { // XML forbids some of the first, and the PDF writer all of the second
			return '?'
		}
		return r
	}, s))
	face, line := font.DefaultCache.Lookup(f, f.Size), string(runes)
	for half := min(len(runes), longest) / 2; half > 0 && face.Width(line) > width; half-- {
		line = string(runes[:half-1]) + "…" + string(runes[len(runes)-half+1:])
	}
	return line
}

// A legend lists the named series of all panels, in rows below them.
type legend struct {
	entries []Series
	note    string
	columns int
	width   vg.Length // of a column
}

const (
	sampleWidth vg.Length = 26
	legendSize  vg.Length = 8
)

func newLegend(c Chart, width vg.Length) legend {
	l, seen := legend{note: c.Note, width: 1}, map[string]bool{"": true}
	for _, p := range c.Panels {
		for _, s := range p.Series {
			if !seen[s.Name] {
				seen[s.Name] = true
				s.Name = clip(s.Name, sans(legendSize), width-sampleWidth-gutter)
				l.entries = append(l.entries, s)
				l.width = max(l.width, textStyle(sans(legendSize)).Width(s.Name)+sampleWidth+gutter)
			}
		}
	}
	l.columns = max(1, min(len(l.entries), int(width/l.width)))
	return l
}

func (l legend) height() vg.Length {
	rows := (len(l.entries) + l.columns - 1) / l.columns
	if l.note != "" {
		rows++
	}
	return vg.Length(rows) * rowHeight
}

func (l legend) draw(c draw.Canvas) {
	style := textStyle(sans(legendSize))
	left := c.Center().X - l.width*vg.Length(l.columns)/2 + gutter/2
	for i, s := range l.entries {
		at := vg.Point{X: left + l.width*vg.Length(i%l.columns), Y: c.Min.Y + l.height() - rowHeight*vg.Length(1+i/l.columns)}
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
