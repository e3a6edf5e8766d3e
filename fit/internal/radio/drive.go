// Package radio estimates path loss, shadowing and fading from the beacons of a drive test.
//
// Shadowing ties the beacons of a link together, so their full likelihood is an integral
// over all of them. The estimate maximises a composite likelihood instead: that of each
// beacon alone, which fixes the level and the spread, times that of pairs of beacons,
// which tells lasting shadowing from passing fading. Both depend on the log only through
// counts, so a fit takes the same time for a log of any length.
package radio

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"time"

	"beaconry/internal/sequence"
	"beaconry/table"
)

// A beacon is one that was sent, received or not.
type beacon struct {
	distance    float32 // m
	moved       float32 // by both ends in sum, since the beacon before; m
	rssi        float32 // dBm; 0 if unknown
	obstruction float32 // dB, by the usual losses of buildings
	stretch     int32
	class       int16 // -1 for none, as in a silence that was cut away
	received    bool
}

// A Drive is the beacons of a log that have a distance.
type Drive struct {
	series    [][]beacon // each without a gap in time, and of one link
	stretches int
	classes   int

	// Paced reports that some link moved but the log does not say how fast, so that a speed was assumed.
	Paced bool
	// HasBuildings reports that the log says what stood in each beacon's way.
	HasBuildings bool
	// Unplaced counts the beacons of cut silences that are left out, since their distance is a guess.
	Unplaced int
}

// silenceEdge is how far into a silence that was cut away, from either end, its beacons
// count as lost. They are placed as well as those of a silence that was kept.
const silenceEdge = 5 * time.Second

// Read reads the log that has been divided. Where the log does not say how the two
// ends moved, they are taken to have done so at a speed, in sum.
func Read(ctx context.Context, logPath string, log *sequence.Log, speed float64) (d *Drive, err error) {
	stored, err := table.OpenLog(logPath)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stored.Close()) }()
	r := reader{Drive: &Drive{stretches: len(log.Stretches()), classes: len(log.Classes)}, log: log, speed: speed}
	r.obstruction = slices.Index(stored.Labels, table.ObstructionLabel)
	r.HasBuildings = r.obstruction >= 0
	err = stored.Each(func(b *table.Burst) error {
		r.add(b)
		return ctx.Err()
	})
	r.endLink()
	return r.Drive, err
}

// A row is what the reader keeps of a log's row.
type row struct {
	beacon
	time           time.Duration
	travelled      float64
	number         int
	received, lost int
	cut            bool
}

func (r row) beacons() int { return r.received + r.lost }

// A reader takes the rows of one link at a time.
type reader struct {
	*Drive
	log         *sequence.Log
	speed       float64
	obstruction int // the place of that label
	link        table.Contact
	rows        []row
	open        []beacon
}

func (r *reader) add(b *table.Burst) {
	if b.Contact != r.link {
		r.endLink()
		r.link = b.Contact
	}
	next := row{beacon{distance: float32(b.Distance), rssi: float32(b.RSSI), class: -1}, b.Time, b.Travelled, b.Number, b.Received, b.Lost + b.Cut, b.Cut > 0}
	if r.HasBuildings {
		loss, err := strconv.ParseFloat(b.Labels[r.obstruction], 32)
		if next.obstruction = float32(loss); err != nil {
			next.distance = float32(math.NaN())
		}
	}
	if !next.cut {
		next.class = int16(r.log.ClassOf(b))
	}
	r.rows = append(r.rows, next)
}

func (r *reader) endLink() {
	steps := r.steps()
	for i := 0; i < len(r.rows); {
		if i > 0 && r.rows[i].number != r.rows[i-1].number && !r.rows[i-1].cut {
			r.endSeries()
		}
		end := i + 1
		for r.rows[i].cut && end < len(r.rows) && r.rows[end].cut {
			end++
		}
		r.expand(r.rows[i:end], steps[i:end], i > 0, end < len(r.rows))
		i = end
	}
	r.endSeries()
	r.rows = r.rows[:0]
}

// steps returns for each row how far the ends move from one of its beacons to the next.
func (r *reader) steps() []float64 {
	steps, tracked, moving := make([]float64, len(r.rows)), false, false
	for _, row := range r.rows {
		tracked, moving = tracked || row.travelled > 0, moving || math.Abs(float64(row.distance-r.rows[0].distance)) > standingSpread
	}
	r.Paced = r.Paced || moving && !tracked
	for i, row := range r.rows {
		switch {
		case !tracked && moving:
			steps[i] = r.speed * r.log.Period.Seconds()
		case i+1 < len(r.rows) && (row.cut || r.rows[i+1].number == row.number) && (row.travelled > 0 || i == 0):
			steps[i] = max(r.rows[i+1].travelled-row.travelled, 0) / float64(max(row.beacons(), 1))
		case i > 0:
			steps[i] = steps[i-1]
		}
	}
	return steps
}

// standingSpread is by how many metres the distance between two standing GPS receivers may wander.
const standingSpread = 10

// expand adds the beacons of one row, or of the rows of one cut silence. Of that it keeps each end at which the link was heard.
func (r *reader) expand(rows []row, steps []float64, heardBefore, heardAfter bool) {
	edge, all, at := int(silenceEdge/r.log.Period), 0, 0
	for _, row := range rows {
		all += row.beacons()
	}
	for i, row := range rows {
		for k := range row.beacons() {
			placed := !row.cut || heardBefore && at < edge || heardAfter && at >= all-edge
			if at++; !placed {
				r.Unplaced++
			}
			if !placed || math.IsNaN(float64(row.distance)) {
				r.endSeries()
				continue
			}
			b := row.beacon
			b.moved, b.stretch = float32(steps[i]), int32(r.log.StretchAt(r.link.Recording, row.time+time.Duration(k)*r.log.Period))
			if b.received = k < row.received; !b.received {
				b.rssi = 0
			}
			r.open = append(r.open, b)
		}
	}
}

func (r *reader) endSeries() {
	if len(r.open) > 0 {
		r.series, r.open = append(r.series, r.open), nil
	}
}
