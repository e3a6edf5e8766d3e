package tabular

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconry/ingest/internal/source"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// roles are what the user can assign a column to.
var roles = []string{"time", "date", "vehicle", "x", "y", "lon", "lat", "speed", "heading", "road", "lane", "length"}

// A header finds the columns of one table.
type header struct {
	in      *source.Input
	preset  *preset
	columns []text.Column
	used    []int
	err     error // the first
}

// A field is a column with its unit.
type field struct {
	index int // -1 if there is none
	unit
	stated bool // by the user, the file or the preset
}

func (h *header) fail(format string, args ...any) {
	if h.err == nil {
		h.err = h.in.File.Errorf(0, format, args...)
	}
}

func (h *header) names() []string {
	names := make([]string, len(h.columns))
	for i, c := range h.columns {
		names[i] = c.Name
	}
	return names
}

// fills reports whether a column has one of the names, with or without a unit of the role after it.
func fills(key, role, name string) bool {
	stem, _ := splitUnit(key, quantities[role])
	return squash(key) == name || squash(stem) == name
}

func (h *header) has(names string) bool {
	return slices.ContainsFunc(h.columns, func(c text.Column) bool {
		return slices.ContainsFunc(strings.Fields(names), func(name string) bool { return fills(c.Key, "x", name) })
	})
}

// named returns the column that the user means by a name or a number.
func (h *header) named(name string) int {
	i := slices.IndexFunc(h.columns, func(c text.Column) bool { return c.Name == name })
	if i < 0 {
		i = slices.IndexFunc(h.columns, func(c text.Column) bool { return c.Key == text.Key(name) })
	}
	if n, err := strconv.Atoi(name); i < 0 && err == nil && n >= 1 && n <= len(h.columns) {
		i = n - 1
	}
	if i < 0 && h.err == nil {
		h.err = fault.Usage("%s: there is no column %q; %s", h.in.File.Name, name, fault.Suggest(name, h.names()))
	}
	return h.use(i)
}

func (h *header) use(i int) int {
	if i >= 0 {
		h.used = append(h.used, i)
	}
	return i
}

// find returns the column of a role: the user's, or else the first of names that the file has.
func (h *header) find(role, names string) int {
	if name, ok := h.in.Columns[role]; ok {
		if name = strings.TrimSpace(name); name == "" {
			return -1
		}
		return h.named(name)
	}
	for name := range strings.FieldsSeq(names) {
		matches := func(c text.Column) bool { return fills(c.Key, role, name) && !taken(h.in.Settings, c.Key) }
		if i := slices.IndexFunc(h.columns, matches); i >= 0 {
			if j := slices.IndexFunc(h.columns[i+1:], matches); j >= 0 {
				h.fail("columns %d and %d (%s) could both be %s; choose one with --columns %[4]s=%[1]d", i+1, i+j+2, h.columns[i].Name, role)
			}
			return h.use(i)
		}
	}
	return -1
}

// taken reports whether the user gave a column to some role.
func taken(s source.Settings, key string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(s.Columns)), func(name string) bool { return text.Key(name) == key })
}

// field finds a role's column and its unit, which is usual if nothing states it.
func (h *header) field(role string, usual unit) field {
	f, quantity := field{index: h.find(role, h.preset.names[role]), unit: usual}, quantities[role]
	if f.index < 0 {
		return f
	}
	c := h.columns[f.index]
	if role == "time" && clockNote.MatchString(c.Unit) {
		c.Unit = ""
	}
	_, suffix := splitUnit(c.Key, quantity)
	name := cmp.Or(h.in.Units[quantity], c.Unit, suffix, h.preset.units[quantity])
	if f.stated = name != ""; f.stated {
		var ok bool
		if f.unit, ok = unitNamed(quantity, name); !ok {
			h.fail("column %s has the unit %q; say which of %s that is with --units %s=UNIT", c.Name, name, strings.Join(unitNames(quantity), ", "), quantity)
		}
	}
	return f
}

func (h *header) require(role string, index int) {
	if index < 0 {
		h.fail("no column is known to hold %s; name it with --columns %[1]s=NAME, from: %.300s", role, strings.Join(h.names(), ", "))
	}
}

// checkSettings refuses roles and units that do not exist.
func checkSettings(s source.Settings) error {
	for _, role := range slices.Sorted(maps.Keys(s.Columns)) {
		if !slices.Contains(roles, role) {
			return fault.Usage("--columns: unknown role %q; %s", role, fault.Suggest(role, roles))
		}
	}
	return checkUnits(s.Units)
}

// known reports whether a name is one by which a header can be told from the lines above it.
func (p *preset) known(s source.Settings, key string) bool {
	whole := squash(key)
	for role, names := range p.names {
		stem, _ := splitUnit(key, quantities[role])
		if list := strings.Fields(names); slices.Contains(list, whole) || stem != key && slices.Contains(list, squash(stem)) {
			return true
		}
	}
	if p.sumo && slices.Contains(strings.Fields(p.order), key[strings.LastIndexByte(key, '_')+1:]) {
		return true
	}
	return taken(s, key)
}
