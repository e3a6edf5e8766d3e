//go:build peers

package compat

import (
	"maps"
	"slices"
	"strings"
)

// An offer is what a version lets its users write, as statements such as "fit --order" or
// "fit --order: default 10". A statement "X: requires Y" is a demand on the user.
type offer map[string]bool

const requires = ": requires "

// breaks lists what the release offered and now does not, and new demands on what the release had.
func (release offer) breaks(now offer) (breaks []string) {
	for _, s := range slices.Sorted(maps.Keys(release)) {
		subject, _, _ := strings.Cut(s, ": ")
		if !now[s] && !strings.Contains(s, requires) && (s == subject || now[subject]) {
			breaks = append(breaks, "gone: "+s)
		}
	}
	for _, s := range slices.Sorted(maps.Keys(now)) {
		if subject, _, ok := strings.Cut(s, requires); ok && release[subject] && !release[s] {
			breaks = append(breaks, "new: "+s)
		}
	}
	return breaks
}
