package chart

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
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

// wrap clips a title, but first breaks one that is too wide at its last semicolon.
func wrap(s string, f font.Font, width vg.Length) string {
	if i := strings.LastIndex(s, "; "); i >= 0 && textStyle(f).Width(s) > width {
		return clip(s[:i], f, width) + "\n" + clip(s[i+2:], f, width)
	}
	return clip(s, f, width)
}
