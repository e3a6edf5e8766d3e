package logrows

import (
	"maps"
	"slices"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/columns"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// A Plan says how the rows of one file are to be read.
type Plan struct {
	in     *beacon.Input
	header columns.Header
	at     [roles]int // each role's column, or -1
	chosen [roles]columns.Choice
	labels []int // columns
	unit   time.Duration
	scale  [roles]float64 // metres or degrees in one unit of a column; 0 if the size of a latitude has to tell
	strict [roles]bool    // a cell that is no number makes its row garbage
}

// NewPlan learns from the names of a file's columns, of which there must be some, and from its first rows.
func NewPlan(in *beacon.Input, names []text.Column, head columns.Rows) (*Plan, error) {
	p := &Plan{in: in, header: columns.Header{Columns: names, Cells: columns.Sample(head, len(names)), Roles: usual[:], Flag: "--columns"}}
	if in.TransmitLog {
		p.header.Flag = "--transmit-columns"
	}
	in.Names = p.header.Names()
	if err := p.findColumns(); err != nil {
		return nil, fault.Usage("%w", in.File.Errorf(1, "%w", err))
	}
	if err := p.findPositions(); err != nil {
		return nil, err
	}
	for i, c := range names {
		// A column stays a label if its role is a guess, so that the user can still divide the links by it.
		certain := slices.ContainsFunc(p.chosen[:], func(c columns.Choice) bool { return c.Index == i && c.Sure })
		if c.Key != "" && !certain && !slices.Contains(in.Labels, c.Key) {
			p.labels, in.Labels = append(p.labels, i), append(in.Labels, c.Key)
		}
	}
	in.Taken, in.Unused, in.ListsGaps = p.header.Taken(), p.header.Unused(), p.at[pir] >= 0
	return p, p.findTimeUnit()
}

// Needed returns the last column that every row must have.
func (p *Plan) Needed() int { return slices.Max(p.at[:direction+1]) }

// Used lists the columns that have a role.
func (p *Plan) Used() []int {
	return slices.DeleteFunc(slices.Clone(p.at[:]), func(column int) bool { return column < 0 })
}

func (p *Plan) take(r role, c columns.Choice) { p.chosen[r], p.at[r] = p.header.Take(c), c.Index }

func (p *Plan) drop(r role) { p.take(r, columns.Choice{Role: usual[r], Index: -1}) }

func (p *Plan) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return p.at[r] < 0 })
}

func (p *Plan) hasRole(column int) bool { return slices.Contains(p.at[:], column) }

func (p *Plan) cells(r role) columns.Cells {
	if p.at[r] < 0 {
		return nil
	}
	return p.header.Cells[p.at[r]]
}

func (p *Plan) findColumns() error {
	h := &p.header
	if err := p.takeGiven(); err != nil {
		return err
	}
	for r := range roles {
		p.take(r, h.Find(usual[r]))
	}
	for _, r := range []role{received, lost, direction} {
		if h.Given[usual[r].Name] == "" && !p.cells(r).Mostly(usual[r].Holds) {
			p.drop(r) // the name means something else here
		}
	}
	p.guessLinks()
	p.chooseTimeOrPIR()
	if !p.has(stamp) && !p.has(pir) && !p.has(counter) && !p.has(received) && !p.has(lost) {
		p.askForColumns()
	}
	return h.Err()
}

// askForColumns requires the time, and the counter and the sender if some column looks like one.
func (p *Plan) askForColumns() {
	h, turns := &p.header, p.takeTurns(mostStreams)
	isCounter := func(cells columns.Cells) bool {
		byOne := 0
		eachStep(p.links(), cells, func(before, now columns.Cell) { byOne += count(now.Number == before.Number+1) })
		return byOne > max(len(cells)/2, 4) && cells.Mostly(columns.IsWhole)
	}
	isStamp := func(cells columns.Cells) bool { return cells.Rise() && !isCounter(cells) }
	hasCounter := slices.ContainsFunc(h.Cells, isCounter)
	if !hasCounter || slices.ContainsFunc(h.Cells, isStamp) {
		h.Require(&columns.Role{Name: usual[stamp].Name, Holds: columns.IsTime, Shows: isStamp})
	}
	if hasCounter {
		h.Require(&columns.Role{Name: usual[counter].Name, Shows: isCounter})
	}
	isSender := func(cells columns.Cells) bool {
		return turns(cells) && !slices.ContainsFunc(cells, func(c columns.Cell) bool { return c.Number < 0 })
	}
	if len(h.Columns) > 1 && slices.ContainsFunc(h.Cells, isSender) {
		h.Require(&columns.Role{Name: usual[sender].Name, Shows: isSender})
	}
}

// takeGiven passes on the user's columns. They may be meant for several files, so one file may lack
// those that tell links apart, and a transmit log that has no columns of its own may lack any.
func (p *Plan) takeGiven() error {
	h, in := &p.header, p.in
	h.Given = in.Columns
	given := maps.Clone(in.Columns)
	for r, role := range usual {
		name := given[role.Name]
		switch column := h.Named(name); {
		case name == "":
		case column < 0 && (in.Borrowed || !in.TransmitLog && r >= int(sender) && r <= int(stream)):
			in.Absent = append(in.Absent, role.Name)
			delete(given, role.Name)
		case column >= 0 && in.Borrowed && !h.Holds(column, role):
			return fault.Usage("column %s does not hold %s, as it does in the receive log; name the columns of the transmit log with --transmit-columns", name, role.Name)
		}
	}
	h.Given = given
	return nil
}

// chooseTimeOrPIR leaves one of the two. A lone column without a name is whichever its values suggest.
func (p *Plan) chooseTimeOrPIR() {
	h := &p.header
	_, timeGiven := h.Given["time"]
	switch bare := len(h.Columns) == 1 && h.Columns[0].Name == "1" && !p.hasRole(0); {
	case bare && isClock(h.Cells[0]):
		p.take(stamp, columns.Choice{Role: usual[stamp], Sure: true})
	case bare:
		p.take(pir, columns.Choice{Role: usual[pir], Sure: true})
	case h.Given["pir"] != "" && !timeGiven, p.has(pir) && !p.chosen[stamp].Sure && !p.has(counter):
		p.drop(stamp)
	case p.has(stamp):
		p.drop(pir)
	}
}
