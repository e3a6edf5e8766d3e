package tabular

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// A header finds the columns of one table, and their units.
type header struct {
	columns.Header
	in     *source.Input
	preset *preset
	used   []int
	needed []int // of those, the ones that no row may leave off
	err    error // the first, apart from those of Header
}

// A field is a column with its unit.
type field struct {
	index int // -1 if there is none
	columns.Unit
	stated bool // by the user, the file or the preset
}

var (
	absent = field{index: -1}
	one    = columns.Unit{Scale: 1}
)

func newHeader(in *source.Input, p *preset, all []text.Column) *header {
	return &header{Header: columns.Header{Columns: all, Roles: p.roles.list(), Given: in.Columns}, in: in, preset: p}
}

func (h *header) fail(format string, args ...any) {
	if h.err == nil {
		h.err = h.in.File.Errorf(0, format, args...)
	}
}

// conclude tells the input which columns were taken, or returns what is wrong with them.
func (h *header) conclude() error {
	if err := h.Err(); err != nil {
		if strings.Contains(err.Error(), "x=NAME,y=NAME") {
			return h.in.File.Errorf(0, "%w, or for degrees with lon and lat in place of x and y", err)
		}
		return h.in.File.Errorf(0, "%w", err)
	}
	if !h.preset.sumo && h.in.Stored == nil {
		h.in.Taken = h.Taken()
	}
	if !h.preset.stepwise && !h.preset.sumo && h.in.Stored == nil { // the others' columns are all known
		h.in.Unused = h.Unused()
	}
	return h.err
}

// has reports whether a column has one of the whole names.
func (h *header) has(names string) bool {
	return slices.ContainsFunc(h.Columns, (&columns.Role{Quantity: "position", Names: names}).Fits)
}

// fits reports whether a column's name speaks for one of the usual roles.
func (h *header) fits(role string) bool { return slices.ContainsFunc(h.Columns, usualRoles[role].Fits) }

func (h *header) given(role string) bool { return strings.TrimSpace(h.Given[role]) != "" }

func (h *header) use(c columns.Choice) columns.Choice {
	if c.Rival >= 0 && c.Sure && c.Role.Name != "" {
		h.fail("columns %d and %d (%s) could both be %s; choose one with --columns %[4]s=%[1]d", c.Index+1, c.Rival+1, h.Columns[c.Index].Name, c.Role.Name)
	}
	if c.Index >= 0 {
		h.used = append(h.used, c.Index)
	}
	return c
}

// find returns the column of a role, or -1.
func (h *header) find(role string) int { return h.use(h.Find(h.preset.roles[role])).Index }

// release leaves roles without their columns.
func (h *header) release(roles ...string) {
	for _, role := range roles {
		h.Take(columns.Choice{Role: h.preset.roles[role], Index: -1})
	}
}

// column returns the first column with one of the whole names, which has no role, or -1.
func (h *header) column(names string) int { return h.use(h.Best(&columns.Role{Names: names})).Index }

// named returns the column that the user means by a name or a number.
func (h *header) named(name string) int {
	i := h.Named(name)
	if i < 0 && h.err == nil {
		h.err = fault.Usage("%s: there is no column %q; %s", h.in.File.Name, name, fault.Suggest(name, h.Names()))
	}
	return h.use(columns.Choice{Index: i, Rival: -1}).Index
}

func (h *header) require(roles ...string) {
	for _, role := range roles {
		h.Require(h.preset.roles[role])
	}
}

// field finds a role's column and its unit, which is usual if nothing states it.
func (h *header) field(role string, usual columns.Unit) field {
	c := h.use(h.Find(h.preset.roles[role]))
	f, quantity := field{index: c.Index, Unit: usual}, c.Role.Quantity
	if f.index < 0 {
		return f
	}
	if notUnit.MatchString(c.Unit) {
		c.Unit = ""
	}
	name := cmp.Or(h.in.Units[quantity], c.Unit, h.preset.units[quantity])
	if f.stated = name != ""; f.stated {
		var ok bool
		if f.Unit, ok = unitNamed(quantity, name); !ok {
			h.fail("column %s has the unit %q; say which of %s that is with --units %s=UNIT", h.Columns[f.index].Name, name, strings.Join(columns.UnitNames(quantity), ", "), quantity)
		}
	}
	return f
}

// cells returns the first cells of a column, and none for -1.
func (h *header) cells(column int) columns.Cells {
	if column < 0 || column >= len(h.Cells) {
		return nil
	}
	return h.Cells[column]
}

// checkSettings refuses roles and units that do not exist.
func checkSettings(s source.Settings) error {
	for _, role := range slices.Sorted(maps.Keys(s.Columns)) {
		if usualRoles[role] == nil {
			return fault.Usage("--columns: unknown role %q; %s", role, fault.Suggest(role, slices.Sorted(maps.Keys(usualRoles))))
		}
	}
	return checkUnits(s.Units)
}

// known returns the test of the names by which a header can be told from the lines above it.
func (p *preset) known(s source.Settings) func(key string) bool {
	known, given := columns.Known(p.roles.list(), s.Columns), slices.Collect(maps.Values(s.Columns))
	return func(key string) bool {
		// Under a wrong separator each row is one cell. Trying every role on those would take most of a small file's time.
		if key == "" || key[0]-'0' < 10 || strings.ContainsAny(key, ",;|") {
			return slices.ContainsFunc(given, func(name string) bool { return text.Key(name) == key })
		}
		return known(key) || p.sumo && slices.Contains(strings.Fields(p.order), key[strings.LastIndexByte(key, '_')+1:])
	}
}
