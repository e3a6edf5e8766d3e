package logrows

import (
	"math"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/columns"
	"beaconry/internal/text"
)

// Read adds every row to the input.
func (p *Plan) Read(rows columns.Rows) error {
	r := reader{Plan: *p, rows: rows, clocks: map[string]*int64{}}
	r.record = beacon.Blank()
	r.record.Labels = make([][]byte, len(p.labels))
	for rows.Next() {
		if err := r.read(); err != nil {
			p.in.Discard(err)
		}
	}
	return rows.Err()
}

type reader struct {
	Plan
	rows      columns.Rows
	record    beacon.Record
	unstamped int

	// clocks holds, for each link of a file without stamps, the sum of its PIR values or the number of its rows.
	clocks map[string]*int64
	key    []byte
}

func (r *reader) cell(role role) []byte { return r.rows.Cell(r.at[role]) }

func (r *reader) bad(role role, problem string) error {
	return r.rows.Errorf("%.40q in column %s %s", r.cell(role), r.header.Columns[r.at[role]].Name, problem)
}

func (r *reader) read() error {
	b := &r.record
	b.Sender, b.Receiver, b.Stream = r.cell(sender), r.cell(receiver), r.cell(stream)
	for i, column := range r.labels {
		b.Labels[i] = r.rows.Cell(column)
	}
	for _, step := range [...]func(*reader) error{(*reader).readFate, (*reader).readCounter, (*reader).readHop, (*reader).readPositions} {
		if err := step(r); err != nil {
			return err
		}
	}
	switch {
	case r.at[stamp] >= 0:
		return r.addStamped()
	case r.at[pir] >= 0:
		return r.addGap()
	case r.at[counter] < 0: // each row is the next beacon
		rows, _ := r.clock()
		b.Counter, *rows = *rows, *rows+1
	case b.Counter < 0:
		return r.bad(counter, "is not a counter")
	}
	r.in.Add(b)
	return nil
}

func (r *reader) addStamped() (err error) {
	b := &r.record
	if b.Time, _, err = r.rows.Time(r.at[stamp], r.unit); err == nil {
		r.in.Add(b)
	} else if (b.Fate == beacon.Missed || b.Counter >= 0) && text.IsMissing(r.cell(stamp)) {
		r.in.Skipped++ // what never came has no stamp; the rows around it show the loss
		if r.unstamped++; r.unstamped == 1 && b.Fate != beacon.Missed {
			r.in.Warnings = append(r.in.Warnings, r.rows.Errorf("a row with a counter but no time, as this one, is taken as a beacon that was lost").Error())
		}
		return nil
	}
	return err
}

// addGap adds the reception that ends a PIR, and for a link's first PIR the one that starts it.
func (r *reader) addGap() error {
	gap, _, err := r.rows.Time(r.at[pir], r.unit)
	if err != nil {
		return err
	}
	now, first := r.clock()
	if gap < 0 || gap > math.MaxInt64/2-time.Duration(*now) {
		return r.bad(pir, "is not a time between two receptions")
	}
	b := &r.record
	if b.Counter = -1; first {
		b.Time = 0
		r.in.Add(b)
	}
	*now += int64(gap)
	b.Time = time.Duration(*now)
	r.in.Add(b)
	return nil
}

func (r *reader) clock() (clock *int64, first bool) {
	r.key = r.key[:0]
	for _, role := range [...]role{sender, receiver, stream} {
		r.key = append(append(r.key, r.cell(role)...), 0)
	}
	if r.at[pir] >= 0 && r.at[sender] < 0 && r.at[receiver] < 0 && r.record.Hop > 0 {
		// Nothing else tells the links of a PIR list apart, and a history must not cross them.
		r.key = append(append(r.key, "hop "...), r.cell(hop)...)
		r.record.Sender = r.key[len(r.key)-len("hop ")-len(r.cell(hop)):]
	}
	if clock = r.clocks[string(r.key)]; clock == nil {
		clock, first = new(int64), true
		r.clocks[string(r.key)] = clock
	}
	return clock, first
}

func (r *reader) readFate() error {
	b := &r.record
	b.Fate = beacon.Received
	for _, role := range [...]role{received, lost} {
		if r.at[role] < 0 {
			continue
		}
		yes, ok := flagOf(r.cell(role))
		if !ok {
			return r.bad(role, "is neither 1 nor 0")
		}
		if yes == (role == lost) {
			b.Fate = beacon.Missed
		}
	}
	if r.at[direction] >= 0 {
		sent, ok := directionOf(r.cell(direction))
		if !ok {
			return r.bad(direction, "is neither tx nor rx")
		}
		if sent {
			b.Fate = beacon.Sent
		}
		if sent && r.at[receiver] >= 0 {
			b.Receiver = b.Sender
		}
	}
	if r.at[sender] >= 0 && len(b.Sender) == 0 && b.Fate != beacon.Sent {
		return r.bad(sender, "names no sender")
	}
	return nil
}

// whole reads a whole number, which may be written as 12.0, 1.2e1 or 0x0c.
func (r *reader) whole(role role, ifMissing int64) (int64, error) {
	if r.at[role] < 0 {
		return ifMissing, nil
	}
	cell := r.cell(role)
	if n, ok := text.ParseInt(cell); ok {
		return n, nil
	}
	if text.IsMissing(cell) {
		return ifMissing, nil
	}
	v, err := r.rows.Float(r.at[role])
	if err == nil && (v != math.Trunc(v) || math.Abs(v) > 1<<53) {
		err = r.bad(role, "is not a whole number")
	}
	return int64(v), err
}

func (r *reader) readCounter() (err error) {
	r.record.Counter, err = r.whole(counter, -1)
	return err
}

func (r *reader) readHop() error {
	n, err := r.whole(hop, 0)
	if err == nil && (n < -math.MaxInt16 || n > math.MaxInt16) {
		return r.bad(hop, "is not a number of hops")
	}
	r.record.Hop = int(max(n, -n)) // some logs sign it by direction
	return err
}
