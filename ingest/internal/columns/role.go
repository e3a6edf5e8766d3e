// Package columns finds out what the columns of a log or a trace hold, from the
// parts of their names and from their first cells.
package columns

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"beaconry/internal/text"
)

// A Role is something that a column may hold, such as the time or the sender.
// Its lists are words with spaces between them.
type Role struct {
	Name     string // as --columns has it
	Quantity string // that its units measure, or ""

	// Names are whole names, the surest first. They are compared without case, underscores, dots and unit.
	Names string
	// Parts are patterns for other names, the surest first. The pattern "tx|src id|mac"
	// fits a name that has one of the words tx and src and one of id and mac, in any order.
	Parts []string
	// Beside are the other words that such a name may have.
	Beside string
	// Loose lets any words stand before the parts. It is for roles that Shows can tell well.
	Loose bool
	// Not are words that bar a name, unless it is one of Names as a whole.
	Not string

	// Holds reports that a cell is of the right kind; nil admits any.
	Holds func(Cell) bool
	// Shows tests a column whose name only fits Parts; nil admits any.
	Shows func(Cells) bool
}

// A match says how well a name fits a role. A lower rank is surer.
type match struct {
	rank int
	unit string // from the end of the name
}

// The ranks at which each way of matching starts.
const (
	wholeName = iota * 1000
	innerName // the last key of a nested object
	byParts
	byLooseParts
)

func (r *Role) match(c text.Column) (m match, ok bool) {
	inner := c.Name[strings.LastIndexByte(stem(c), '.')+1:]
	all, own := words(stem(c)), words(stem(text.NewColumn(inner)))
	unitWords := 0
	for n := 1; n < len(own) && n <= 3; n++ {
		if unit := strings.Join(own[len(own)-n:], "_"); isUnit(r.Quantity, unit) {
			m.unit, unitWords = unit, n
		}
	}
	names := strings.Fields(squash(r.Names))
	rankOf := func(key string) int {
		if i := slices.Index(names, squash(key)); i >= 0 || m.unit == "" {
			return i
		}
		return slices.Index(names, strings.TrimSuffix(squash(key), squash(m.unit)))
	}
	if m.rank = rankOf(c.Key); m.rank >= 0 {
		return m, true
	}
	all, own = all[:len(all)-unitWords], own[:len(own)-unitWords]
	if slices.ContainsFunc(all, func(word string) bool { return slices.Contains(strings.Fields(r.Not), word) }) {
		return m, false
	}
	if m.rank = innerName + rankOf(text.Key(inner)); m.rank >= innerName {
		return m, true
	}
	m.rank, ok = r.matchParts(all, len(all)-len(own))
	return m, ok
}

// matchParts ranks a name by the first pattern that it fits, and then by its length.
// Its first words, up to outer, are the keys of objects around it, and may be any.
func (r *Role) matchParts(name []string, outer int) (rank int, ok bool) {
	for i, pattern := range r.Parts {
		vocabulary := strings.Fields(strings.ReplaceAll(pattern, "|", " ") + " " + r.Beside)
		var parts []string
		rank, fits := byParts, true
		for at, word := range name {
			pieces := divide(word, vocabulary)
			parts = append(parts, pieces...)
			if pieces == nil && at >= outer {
				rank, fits = byLooseParts, fits && r.Loose && at < len(name)-1
			}
		}
		for group := range strings.FieldsSeq(pattern) {
			fits = fits && slices.ContainsFunc(strings.Split(group, "|"), func(word string) bool { return slices.Contains(parts, word) })
		}
		if fits && len(name) > 0 && divide(name[len(name)-1], vocabulary) != nil {
			return rank + 20*i + min(len(parts), 19), true
		}
	}
	return 0, false
}

// divide returns the words of a vocabulary that make up a word such as obuid, or nil.
// Single letters count only where they stand alone.
func divide(word string, vocabulary []string) []string {
	const longest = 24
	if slices.Contains(vocabulary, word) {
		return []string{word}
	}
	for _, first := range vocabulary {
		if rest, ok := strings.CutPrefix(word, first); ok && len(first) > 1 && len(rest) > 1 && len(word) <= longest {
			if pieces := divide(rest, vocabulary); pieces != nil {
				return append([]string{first}, pieces...)
			}
		}
	}
	return nil
}

// stem returns a column's name without a unit in brackets.
func stem(c text.Column) string {
	name := strings.TrimSpace(c.Name)
	if i := strings.LastIndexAny(name, "[("); i > 0 && strings.ContainsAny(name[len(name)-1:], ")]") {
		return name[:i]
	}
	return name
}

// words splits a name at its punctuation and where a capital starts a word, as in RxMACAddress.
func words(name string) (list []string) {
	for _, field := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '°' }) {
		letters, start := []rune(field), 0
		for i := 1; i < len(letters); i++ {
			beforeLower := i+2 < len(letters) && unicode.IsLower(letters[i+1]) && unicode.IsLower(letters[i+2])
			if unicode.IsUpper(letters[i]) && (!unicode.IsUpper(letters[i-1]) || beforeLower) {
				list, start = append(list, strings.ToLower(string(letters[start:i]))), i
			}
		}
		list = append(list, strings.ToLower(string(letters[start:])))
	}
	if n := len(list); n > 2 && list[n-2] == "d" && list[n-1] == "bm" { // dBm
		list = append(list[:n-2], "dbm")
	}
	return list
}

var squasher = strings.NewReplacer("_", "", ".", "")

// squash makes VehicleID, vehicle_id and "Vehicle ID" alike, given their text.Key.
func squash(key string) string { return squasher.Replace(key) }

// Fits reports whether a column's name, by itself, speaks for the role.
func (r *Role) Fits(c text.Column) bool {
	m, ok := r.match(c)
	return ok && m.rank < byLooseParts
}

// likeData spares the matching of rows that were split at the wrong separator.
var likeData = regexp.MustCompile(`^\d|[,;|]|\d{3}|\d\.\d`)

// Known returns the test by which text.Layout tells a header from the lines above it.
func Known(roles []*Role, given map[string]string) func(key string) bool {
	known := map[string]bool{} // a file's head is searched many times over
	for _, name := range given {
		known[text.Key(name)] = true
	}
	return func(key string) bool {
		if _, seen := known[key]; !seen {
			known[key] = !likeData.MatchString(key) && slices.ContainsFunc(roles, func(r *Role) bool { return r.Fits(text.Column{Name: key, Key: key}) })
		}
		return known[key]
	}
}
