package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Wrap breaks a paragraph between words, but not within square brackets, so that its lines
// fit a width if they can. Control characters, which a terminal would obey, become spaces.
func Wrap(paragraph string, width int) string {
	var lines []string
	for _, word := range words(paragraph) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last])+1+utf8.RuneCountInString(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

func words(paragraph string) (all []string) {
	for _, word := range strings.FieldsFunc(paragraph, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }) {
		if last := len(all) - 1; last >= 0 && strings.HasPrefix(all[last], "[") && !strings.Contains(all[last], "]") {
			all[last] += " " + word
		} else {
			all = append(all, word)
		}
	}
	return all
}
