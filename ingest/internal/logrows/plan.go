package logrows

import (
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/fault"
	"beaconry/internal/text"
)

// A plan says how the rows of one file are to be read.
type plan struct {
	at      layout
	labels  []int // columns
	unit    time.Duration
	metres  [roles]float64 // in one unit of a column
	degrees float64        // in one unit of latitude or longitude
}

// newPlan learns from head, the file's first rows.
func newPlan(in *beacon.Input, columns []text.Column, head Rows) (p plan, err error) {
	if p.at, err = findColumns(in, columns); err != nil {
		return p, err
	}
	at := &p.at
	_, timeGiven := in.Columns["time"]
	if in.Columns["pir"] != "" && !timeGiven {
		at[stamp] = -1
	}
	bare := len(columns) == 1 && columns[0].Name == "1" && !slices.Contains(at[:], 0)
	if bare {
		at[pir] = 0
	} else if at[stamp] >= 0 {
		at[pir] = -1
	}
	s := takeSample(head, *at, len(columns))
	if bare && s.isClock() {
		at[stamp], at[pir] = 0, -1
	}
	for _, r := range []role{received, lost, direction} {
		if in.Columns[Roles()[r]] == "" && (s.flags[r] == 0 || s.flags[r] < s.filled[r]*9/10) {
			at[r] = -1 // the name means something else here
		}
	}
	if at[stamp] < 0 && at[pir] < 0 && at[counter] < 0 && at[received] < 0 && at[lost] < 0 {
		return p, fault.Usage("%w", in.File.Errorf(1, "no column is known as time, seq or pir; the columns are %.200s; name them as in --columns time=%s,sender=NAME (numbers count from 1)",
			strings.Join(in.Names, ", "), in.Names[0]))
	}
	p.findMixing(in, columns, s)
	for i, c := range columns {
		if c.Key != "" && !slices.Contains(at[:], i) && !slices.Contains(in.Labels, c.Key) {
			p.labels, in.Labels = append(p.labels, i), append(in.Labels, c.Key)
		}
	}
	if p.degrees = 1; s.bigDegrees > s.filled[lat]/2 {
		p.degrees = 1e-7 // as in J2735 and ETSI messages
	}
	if err := p.findLengths(in, columns); err != nil {
		return p, err
	}
	return p, p.findTimeUnit(in, columns, s)
}

// streamNames name the stream only in a column whose values take turns.
var streamNames = strings.Fields("type kind msg message msg_id message_id msgid messageid service app topic port dst_port btp_port")

// findMixing looks for a column that separates what would otherwise be one link.
func (p *plan) findMixing(in *beacon.Input, columns []text.Column, s sample) {
	for i, c := range columns {
		_, streamGiven := in.Columns["stream"]
		switch {
		case !s.others[i].alternates(s.rows):
		case p.at[stream] < 0 && !streamGiven && slices.Contains(streamNames, c.Key):
			p.at[stream] = i
			in.Warn("column %s is taken to name the stream; --columns stream= says that none does", c.Name)
		case p.at[sender] < 0 && strings.HasSuffix(c.Key, "id"):
			in.Warn("all rows are taken to be from one sender; if column %s tells senders apart, give --columns sender=%[1]s", c.Name)
		}
	}
}

func (p *plan) findLengths(in *beacon.Input, columns []text.Column) error {
	for _, r := range []role{distance, x, y, receiverX, receiverY} {
		if p.metres[r] = 1; p.at[r] < 0 || unitOf(columns[p.at[r]]) == "" {
			continue
		}
		c := columns[p.at[r]]
		if p.metres[r] = lengthUnits[unitOf(c)]; p.metres[r] == 0 {
			return in.File.Errorf(1, "column %s is in %q, which is no known length; use m, km, cm, ft or mi", c.Name, unitOf(c))
		}
	}
	return nil
}

func (p *plan) findTimeUnit(in *beacon.Input, columns []text.Column, s sample) error {
	column := max(p.at[stamp], p.at[pir])
	if p.unit = in.TimeUnit; p.unit != 0 || column < 0 {
		return nil
	}
	c, gaps := columns[column], s.gaps
	if p.unit = timeUnits[unitOf(c)]; p.unit != 0 {
		return nil
	}
	if p.at[pir] >= 0 {
		gaps = s.values
	} else if p.unit = s.unixUnit(); p.unit != 0 {
		return nil
	}
	if p.at[pir] >= 0 && s.countsPeriods() && in.Period != time.Second {
		if p.unit = in.Period; p.unit == 0 {
			return fault.Usage("%w", in.File.Errorf(1, "the PIR values are whole numbers from 1, so they may count periods or seconds; give --period for periods, or --time-unit 1s"))
		}
		in.Warn("the PIR values are whole numbers from 1 and are taken to count periods; --time-unit says otherwise")
		return nil
	}
	if p.unit = unitByGap(typical(gaps), in.Period); p.unit != time.Second {
		in.Warn("column %s names no unit, and by its steps of about %.4g it is taken to count in %v; --time-unit says otherwise",
			c.Name, math.Round(typical(gaps)), p.unit)
	}
	return nil
}
