package chart

import (
	"bytes"
	"fmt"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An svgCanvas is gonum's, but it holds each text to the width that the layout
// gave it, so that nothing overlaps where the viewer has only a wider font.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func newSVG(width, height vg.Length) *svgCanvas { return &svgCanvas{Canvas: vgsvg.New(width, height)} }

func (c *svgCanvas) FillString(f font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, f.Width(text))
	c.Canvas.FillString(f, at, text)
}

func (c *svgCanvas) bytes() ([]byte, error) {
	var drawn bytes.Buffer
	if _, err := c.WriteTo(&drawn); err != nil {
		return nil, err
	}
	parts := bytes.Split(drawn.Bytes(), []byte("<text "))
	out := bytes.Clone(parts[0])
	for i, part := range parts[1:] {
		out = fmt.Appendf(out, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" %s`, c.widths[i].Points(),
			bytes.Replace(part, []byte("Liberation Sans;"), []byte("Liberation Sans,Arial,sans-serif;"), 1))
	}
	return out, nil
}

// Inline returns an SVG file's root element, for use within a page.
func Inline(svg []byte) string {
	_, element, _ := strings.Cut(string(svg), "<svg")
	return "<svg" + element
}
