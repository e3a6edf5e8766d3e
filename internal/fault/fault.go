// Package fault marks the errors that come from wrong usage or configuration,
// and helps to word them.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

type usage struct{ error }

func (u usage) Unwrap() error { return u.error }

// Usage returns an error for which the command exits with status 2.
func Usage(format string, args ...any) error { return usage{fmt.Errorf(format, args...)} }

// IsUsage reports whether err or an error that it wraps came from Usage.
func IsUsage(err error) bool { return errors.As(err, new(usage)) }

// Suggest words the remedy for an unknown name: the nearest valid one if any
// is near, and otherwise all of them.
func Suggest(name string, valid []string) string {
	best, bestCost := "", max(2, len(name)/2)+1
	for _, v := range valid {
		if c := editDistance(strings.ToLower(name), strings.ToLower(v)); c < bestCost {
			best, bestCost = v, c
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("did you mean %q?", best)
	case len(valid) == 0:
		return "none is defined"
	}
	return "use one of: " + strings.Join(valid, ", ")
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
