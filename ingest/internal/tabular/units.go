package tabular

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"beaconry/ingest/internal/columns"
	"beaconry/internal/fault"
	"beaconry/internal/text"
	"beaconry/internal/unit"
)

var quantities = []string{"heading", "length", "position", "speed", "time"}

// notUnit is what may stand in brackets after a column's name without being its unit.
var notUnit = regexp.MustCompile(`(?i):|utc|gmt|iso|local|wgs|^txt$`)

// unitNamed also takes any step or rate as a unit of time, as 0.04s or 25Hz are that of a frame number.
func unitNamed(quantity, name string) (columns.Unit, bool) {
	if u, ok := columns.UnitNamed(quantity, name); ok || quantity != "time" {
		return u, ok
	}
	name = strings.TrimSpace(name)
	if _, bare := text.ParseFloat([]byte(name)); bare { // it may be a step or a rate
		return columns.Unit{}, false
	}
	step, err := unit.Parse(name, "s")
	if err != nil {
		var rate float64
		rate, err = unit.Parse(strings.Replace(name, "fps", "Hz", 1), "Hz")
		step = 1 / rate
	}
	return columns.Unit{Scale: step}, err == nil && step >= 1e-9 && step <= 86400
}

func checkUnits(given map[string]string) error {
	for _, quantity := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(quantities, quantity) {
			return fault.Usage("--units: unknown quantity %q; use %s", quantity, strings.Join(quantities, ", "))
		}
		if _, ok := unitNamed(quantity, given[quantity]); !ok {
			names := columns.UnitNames(quantity)
			if quantity == "time" {
				names = append(names, "or a step or rate such as 40ms or 25Hz")
			}
			return fault.Usage("--units: %q is no unit of %s; use %s", given[quantity], quantity, strings.Join(names, ", "))
		}
	}
	return nil
}

var legend = regexp.MustCompile(`^[*#\s]*([^:]+?)\s*:.*\[([^\[\]]+)\]`)

// applyLegend takes units from lines above the header such as "* SPEED: Speed [km/h]".
func applyLegend(columns []text.Column, preamble []string) {
	for _, line := range preamble {
		m := legend.FindStringSubmatch(line)
		for i := 0; m != nil && i < len(columns); i++ {
			if columns[i].Unit == "" && columns[i].Key == text.Key(m[1]) {
				columns[i].Unit = m[2]
			}
		}
	}
}
