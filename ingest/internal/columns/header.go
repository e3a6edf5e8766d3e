package columns

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// A Header gives roles to the columns of one table, and keeps account of them.
type Header struct {
	Columns []text.Column
	Cells   []Cells           // from Sample; without them, only names count
	Roles   []*Role           // all that the table may have, so that none takes another's column
	Given   map[string]string // by role, the name or number of the user's column, or "" for none
	Flag    string            // that sets Given, if it is not --columns

	taken   []Choice
	missing []*Role
	wrong   []string // what the user named and the table lacks
}

// A Choice is the column of a role.
type Choice struct {
	Role  *Role
	Index int    // -1 if there is none
	Unit  string // as the file writes it, in brackets or at the end of the name
	Sure  bool   // the user named it, or it has one of the role's whole names
	Rival int    // another column with as good a name and the same unit, or -1
}

// Names lists the columns as they are written.
func (h *Header) Names() []string {
	names := make([]string, len(h.Columns))
	for i, c := range h.Columns {
		names[i] = c.Name
	}
	return names
}

// Named returns the column that the user means by a name or a number, or -1.
// Numbers count from 1, unless one of those in Given is 0.
func (h *Header) Named(name string) int {
	name = strings.TrimSpace(name)
	exact := slices.Index(h.Names(), name)
	if n, err := strconv.Atoi(name); err == nil && (exact < 0 || exact == n-1) {
		if !slices.Contains(slices.Collect(maps.Values(h.Given)), "0") {
			n--
		}
		if n >= 0 && n < len(h.Columns) {
			return n
		}
	}
	if exact >= 0 || name == "" {
		return exact
	}
	return slices.IndexFunc(h.Columns, func(c text.Column) bool { return c.Key == text.Key(name) })
}

// Find takes the column of a role: the user's, or else the one with the surest name whose cells fit.
func (h *Header) Find(r *Role) Choice {
	name, given := h.Given[r.Name]
	c := Choice{Role: r, Index: -1, Rival: -1, Sure: true}
	switch name = strings.TrimSpace(name); {
	case !given:
		c = h.Best(r)
	case name != "":
		if c.Index = h.Named(name); c.Index < 0 {
			h.wrong = append(h.wrong, fmt.Sprintf("there is no column %q for %s; %.300s", name, r.Name, fault.Suggest(name, h.Names())))
			break
		}
		m, _ := r.match(h.Columns[c.Index])
		c.Unit = cmp.Or(h.Columns[c.Index].Unit, m.unit)
	}
	return h.Take(c)
}

// Best returns the column that Find would take if the user had named none.
func (h *Header) Best(r *Role) Choice {
	const unfit = 10 * byLooseParts // a whole name stands if no other fits, so that its cells are reported
	best, bestRank := Choice{Role: r, Index: -1, Rival: -1}, 0
	for i, column := range h.Columns {
		m, ok := r.match(column)
		c := Choice{Role: r, Index: i, Unit: cmp.Or(column.Unit, m.unit), Sure: m.rank < byParts, Rival: -1}
		if !ok || h.isGiven(i) || !c.Sure && (h.isSpokenFor(i, r) || !h.fits(i, r)) {
			continue
		}
		if !h.Holds(i, r) {
			m.rank += unfit
		}
		if best.Index < 0 || m.rank < bestRank {
			best, bestRank = c, m.rank
		} else if m.rank == bestRank && best.Rival < 0 && c.Unit == best.Unit {
			best.Rival = i
		}
	}
	return best
}

// Take notes a column as that of its role, in place of any other. Index -1 leaves the role without.
func (h *Header) Take(c Choice) Choice {
	h.taken = slices.DeleteFunc(h.taken, func(other Choice) bool { return other.Role.Name == c.Role.Name })
	if c.Index >= 0 {
		h.taken = append(h.taken, c)
	}
	return c
}

func (h *Header) isGiven(column int) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(h.Given)), func(name string) bool { return name != "" && h.Named(name) == column })
}

func (h *Header) isTaken(column int) bool {
	return slices.ContainsFunc(h.taken, func(c Choice) bool { return c.Index == column })
}

// isSpokenFor reports that a column has a role, or one of the whole names of a role other than r.
func (h *Header) isSpokenFor(column int, r *Role) bool {
	return h.isTaken(column) || slices.ContainsFunc(h.Roles, func(other *Role) bool {
		m, ok := other.match(h.Columns[column])
		return ok && other.Name != r.Name && m.rank < innerName
	})
}

// Holds reports that most of a column's values, if it has any, are of a role's kind.
func (h *Header) Holds(column int, r *Role) bool {
	if column >= len(h.Cells) {
		return true
	}
	filled, passed := h.Cells[column].Count(r.Holds)
	return 2*passed >= filled
}

func (h *Header) fits(column int, r *Role) bool {
	return h.Holds(column, r) && (r.Shows == nil || column >= len(h.Cells) || r.Shows(h.Cells[column]))
}

// Require notes that the table cannot be read without these roles. Err asks for those that have no column.
func (h *Header) Require(roles ...*Role) {
	for _, r := range roles {
		named := func(other *Role) bool { return other.Name == r.Name }
		if !slices.ContainsFunc(h.taken, func(c Choice) bool { return named(c.Role) }) && !slices.ContainsFunc(h.missing, named) && h.Given[r.Name] == "" {
			h.missing = append(h.missing, r)
		}
	}
}

// Err returns a usage error for all that the user named in vain and all that is
// required and missing, or nil. It proposes a flag only if there are columns that it could name.
func (h *Header) Err() error {
	problems := slices.Clone(h.wrong)
	var roles, settings, impossible []string
	for _, r := range h.missing {
		roles = append(roles, r.Name)
		switch possible := h.possible(r); len(possible) {
		case 0:
			impossible = append(impossible, r.Name)
		case 1:
			settings = append(settings, r.Name+"="+h.argument(possible[0]))
		default:
			settings = append(settings, r.Name+"=NAME")
		}
	}
	switch start := fmt.Sprintf("no column is known to hold %s; the columns are %.300s", listed(roles), strings.Join(h.Names(), ", ")); {
	case len(impossible) > 0:
		problems = append(problems, fmt.Sprintf("%s, and no unused one has values that could be %s; is this the right file?", start, listed(impossible)))
	case len(settings) > 0:
		problems = append(problems, fmt.Sprintf("%s; give names or numbers (from 1), as in %s %s", start, cmp.Or(h.Flag, "--columns"), strings.Join(settings, ",")))
	}
	if len(problems) == 0 {
		return nil
	}
	return fault.Usage("%s", strings.Join(problems, "; also, "))
}

// possible lists the unused columns whose values suit a role: those that pass all its tests, or else those of its kind.
func (h *Header) possible(r *Role) []int {
	var ofKind, fitting []int
	for i := range h.Columns {
		blank := i < len(h.Cells) && h.Cells[i].Distinct() == 0
		if h.isTaken(i) || blank || !h.Holds(i, r) {
			continue
		}
		if ofKind = append(ofKind, i); h.fits(i, r) {
			fitting = append(fitting, i)
		}
	}
	if len(fitting) > 0 {
		return fitting
	}
	return ofKind
}

// argument returns a column's name, or its number if the name would need quotes in a shell.
func (h *Header) argument(column int) string {
	if name := h.Columns[column].Name; name != "" && !strings.ContainsAny(name, " ,=\"'()[]\\$#;&|<>*?!`") {
		return name
	}
	return strconv.Itoa(column + 1)
}

func listed(items []string) string {
	if n := len(items); n > 1 {
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
	return strings.Join(items, "")
}

// Taken says which column was taken for what, from left to right, as in "time=rx_timestamp, seq=tx_seq_num".
func (h *Header) Taken() string {
	var pairs []string
	for _, c := range slices.SortedStableFunc(slices.Values(h.taken), func(a, b Choice) int { return a.Index - b.Index }) {
		if c.Role.Name != "" {
			pairs = append(pairs, c.Role.Name+"="+h.Columns[c.Index].Name)
		}
	}
	return strings.Join(pairs, ", ")
}

// Unused names the columns without a role that look like an id, a counter or a speed, as in "lane_id (an id)".
func (h *Header) Unused() string {
	var names []string
	for i, c := range h.Columns {
		like := slices.IndexFunc(hints, func(r *Role) bool {
			_, ok := r.match(c)
			return ok && !h.isTaken(i) && h.fits(i, r)
		})
		if like >= 0 {
			names = append(names, fmt.Sprintf("%s (%s)", c.Name, hints[like].Name))
		}
	}
	return strings.Join(names, ", ")
}
