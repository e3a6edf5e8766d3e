package report

import (
	"hash/crc32"
	"slices"

	"beaconry/analysis/report/internal/chart"
)

// namedStyles gives each strategy and each flooding scheme its place in the palette, in every figure.
var namedStyles = func() map[string]int {
	styles := map[string]int{"slotted": 0, "microslotted": 1, "simple": 2, "weighted-p": 3, "slotted-p": 4, "full": chart.Neutral}
	for i, t := range strategyTerms {
		if _, taken := styles[t.Name]; !taken {
			styles[t.Name] = i
		}
	}
	return styles
}()

// ownStyles is how many colours at the palette's end are kept for users' own strategies.
const ownStyles = 4

// strategy returns the run's strategy or flooding scheme, if its experiment sweeps that.
func (r *run) strategy() string {
	if name, ok := r.values["strategy"].(string); ok {
		return name
	}
	name, _ := r.values["scheme"].(string)
	return name
}

// colorsOf returns a place in the palette for each name. A user's own name gets one by
// its checksum, or the next that is free.
func colorsOf(names []string) map[string]int {
	colors, taken := map[string]int{}, map[int]bool{}
	for _, name := range names {
		if style, ok := namedStyles[name]; ok {
			colors[name], taken[style] = style, true
		}
	}
	size := len(chart.Palette)
	for _, name := range slices.Sorted(slices.Values(names)) {
		if _, ok := colors[name]; ok {
			continue
		}
		style := size - ownStyles + int(crc32.ChecksumIEEE([]byte(name))%ownStyles)
		for tries := 0; taken[style] && tries < size; tries++ {
			style = (style + size - 1) % size
		}
		colors[name], taken[style] = style, true
	}
	return colors
}

// styles returns the style of each series. Series of one strategy share its colour, and differ in marker and dashes.
func styles(series []group) []int {
	names, all := make([]string, len(series)), make([]int, len(series))
	for i, g := range series {
		names[i], all[i] = g.runs[0].strategy(), i
	}
	if !slices.ContainsFunc(names, func(name string) bool { return name != names[0] }) {
		return all
	}
	colors, seen := colorsOf(names), map[string]int{}
	for i, name := range names {
		if all[i] = colors[name]; seen[name] > 0 {
			all[i] = max(all[i], 0) + seen[name]*len(chart.Palette)
		}
		seen[name]++
	}
	return all
}
