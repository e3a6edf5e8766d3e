package logrows

import (
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/text"
)

// Read adds every row to the input. Head holds the first of them a second time.
func Read(in *beacon.Input, columns []text.Column, head, rows Rows) error {
	p, err := newPlan(in, columns, head)
	if err != nil {
		return err
	}
	in.ListsGaps = p.at[pir] >= 0
	r := reader{plan: p, in: in, rows: rows, columns: columns, clocks: map[string]*int64{}}
	r.record = beacon.Blank()
	r.record.Labels = make([][]byte, len(p.labels))
	for rows.Next() {
		if err := r.read(); err != nil {
			in.Discard(err)
		}
	}
	return rows.Err()
}

type reader struct {
	plan
	in        *beacon.Input
	rows      Rows
	columns   []text.Column
	record    beacon.Record
	unstamped int

	// clocks holds, for each link of a file without stamps, the sum of its PIR values or the number of its rows.
	clocks map[string]*int64
	key    []byte
}

func (r *reader) cell(role role) []byte { return r.rows.Cell(r.at[role]) }

func (r *reader) bad(role role, problem string) error {
	return r.rows.Errorf("%.40q in column %s %s", r.cell(role), r.columns[r.at[role]].Name, problem)
}

func (r *reader) read() error {
	b := &r.record
	b.Sender, b.Receiver, b.Stream = r.cell(sender), r.cell(receiver), r.cell(stream)
	for i, column := range r.labels {
		b.Labels[i] = r.rows.Cell(column)
	}
	for _, step := range [...]func(*reader) error{(*reader).readFate, (*reader).readCounter, (*reader).readHop, (*reader).readDistance} {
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

func (r *reader) readCounter() (err error) {
	b := &r.record
	if r.at[counter] < 0 {
		return nil
	}
	if b.Counter, err = r.rows.Int(r.at[counter]); err != nil && text.IsMissing(r.cell(counter)) {
		b.Counter, err = -1, nil
	}
	return err
}

func (r *reader) readHop() error {
	if r.record.Hop = 0; r.at[hop] < 0 {
		return nil
	}
	n, err := r.rows.Int(r.at[hop])
	if err != nil && text.IsMissing(r.cell(hop)) {
		return nil
	}
	if err == nil && (n < -math.MaxInt16 || n > math.MaxInt16) {
		return r.bad(hop, "is not a number of hops")
	}
	r.record.Hop = int(max(n, -n)) // some logs sign it by direction
	return err
}

func (r *reader) readDistance() (err error) {
	value := func(role role, scale float64) float64 {
		v, cellErr := r.rows.Float(r.at[role])
		if err == nil {
			err = cellErr
		}
		return v * scale
	}
	length := func(role role) float64 { return value(role, r.metres[role]) }
	place := func(lat, lon role) beacon.Place {
		return beacon.Place{Lat: value(lat, r.degrees), Lon: value(lon, r.degrees)}
	}
	switch b := &r.record; {
	case r.at[distance] >= 0:
		b.Distance = length(distance)
	case r.has(lat, lon, receiverLat, receiverLon):
		b.Distance = place(lat, lon).Distance(place(receiverLat, receiverLon))
	case r.has(x, y, receiverX, receiverY):
		b.Distance = math.Hypot(length(x)-length(receiverX), length(y)-length(receiverY))
	case r.in.Receiver != nil && r.has(lat, lon):
		b.Distance = place(lat, lon).Distance(*r.in.Receiver)
	}
	return err
}

func (r *reader) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(role role) bool { return r.at[role] < 0 })
}
