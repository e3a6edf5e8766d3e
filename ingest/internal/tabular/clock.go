package tabular

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// A clock reads the time of each row: from a number, a date, a time of day beside a date, or a frame's number.
type clock struct {
	field
	date   int
	frames bool
	cell   []byte // the last that was read
	now    time.Duration
}

func newClock(h *header) clock {
	c := clock{field: absent}
	dates := h.cells(h.Best(h.preset.roles["date"]).Index).Mostly(isDate) // with the time of day
	if guessed := !h.given("time") && !h.Best(h.preset.roles["time"]).Sure; !h.given("frame") && (!dates || !guessed) {
		c.field = h.field("time", one)
	}
	if c.date = h.find("date"); c.index < 0 && c.date >= 0 {
		c.index, c.Unit, c.date = c.date, one, -1
		return c
	}
	if c.frames = c.index < 0 || usualRoles["frame"].Fits(h.Columns[c.index]); c.frames {
		if c.index < 0 {
			c.index = h.find("frame")
		}
		c.Unit, c.stated = unitNamed("time", cmp.Or(h.in.Units["time"], h.preset.units["frame"]))
	} else if !c.stated {
		c.Scale = unixScale(h.cells(c.index))
	}
	if c.index < 0 {
		h.require("time")
	}
	return c
}

// unixScale returns the seconds in one unit of a column: that under which it holds Unix times from 1990 to 2100, or else 1.
func unixScale(cells columns.Cells) float64 {
	for _, scale := range []float64{1e-3, 1e-6, 1e-9} {
		if filled, passed := cells.Count(func(c columns.Cell) bool { return c.Number*scale > 6.3e8 && c.Number*scale < 4.1e9 }); 2*passed > filled {
			return scale
		}
	}
	return 1
}

// usualRates are the frames per second of cameras and data sets.
var usualRates = []float64{1, 2, 5, 10, 12.5, 15, 20, 24, 25, 30, 50, 60, 100}

// settleRate takes the rate of frames that have no stated unit from the speeds, given the rate at which they match the motion.
func (c *clock) settleRate(h *header, measured float64) {
	i := slices.IndexFunc(usualRates, func(rate float64) bool { return math.Abs(measured/rate-1) < 0.01 })
	name := h.Columns[c.index].Name
	if i < 0 {
		h.fail("column %s counts frames; give their rate or step, as in --units time=25Hz or --units time=40ms", name)
		return
	}
	c.Scale, c.stated = 1/usualRates[i], true
	h.in.Warn("column %s counts frames, which were taken to come at %g Hz since only then do the positions agree with the speeds; --units time=%[2]gHz says so", name, usualRates[i])
}

// sheetEpoch is 1970 in the days by which spreadsheets count.
const sheetEpoch = 25569 * 24 * time.Hour

// onDate returns a time of day on the row's date.
func (c *clock) onDate(table columns.Rows, timeOfDay []byte, o text.Options) (time.Duration, error) {
	date := table.Cell(c.date)
	joined, settled := o.YearFirst(slices.Concat(date, []byte{' '}, timeOfDay))
	if !settled {
		return 0, table.Errorf("the date %.40q may have its day or its month first; say which with --dates day-first or --dates month-first", date)
	}
	now, form := text.ParseTime(joined, time.Second)
	if form != text.Date {
		return 0, table.Errorf("%.40q is not a date such as 2024-01-31; rewrite it, or do without it by --columns date=", date)
	}
	return now, nil
}

func (c *clock) read(table columns.Rows, in *source.Input) error {
	cell := table.Cell(c.index)
	if len(cell) > 0 && bytes.Equal(cell, c.cell) && c.date < 0 {
		return nil
	}
	step := time.Duration(math.Round(c.Scale * 1e9))
	now, form, err := table.Time(c.index, step)
	switch v, _ := text.ParseFloat(cell); {
	case err != nil && v > 1e9 && !math.IsInf(v, 0):
		return table.Errorf("the time %s is too large for its unit; give that, as in --units time=ms", cell)
	case err != nil:
		return err
	case form == text.Clock && c.date >= 0:
		if now, err = c.onDate(table, cell, in.Text); err != nil {
			return err
		}
	case form == text.Clock && !in.SUMO && now >= 0:
		in.ClockHours |= 1 << min(now/time.Hour, 24)
	case form == text.Plain && c.Scale == 86400 && now > sheetEpoch:
		now -= sheetEpoch
	case form == text.Plain && !c.stated:
		in.UnsureTime = true
	}
	c.now, c.cell = now, append(c.cell[:0], cell...)
	return nil
}
