package sequence

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"beaconry/internal/chain"
	"beaconry/internal/fault"
	"beaconry/table"
)

const (
	maxClasses = 1000
	// maxRun splits long runs of receptions, so that blocks can end inside them.
	maxRun = 64
)

// Divide reads a stored log.
func Divide(ctx context.Context, logPath string, o ClassOptions) (l *Log, err error) {
	stored, err := table.OpenLog(logPath)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stored.Close()) }()
	l = &Log{Meta: stored.Meta, Period: stored.Detail.Period, By: o.geometry(), Label: o.Column(), Timeline: Timeline{index: map[string]int{}}}
	if l.classify, err = o.classifier(stored); err != nil {
		return nil, err
	}
	d := divider{ctx: ctx, options: o, log: l, classes: map[classKey]*Class{}, hearings: map[[2]string][]hearing{}, contact: contact{number: -1}}
	if err := stored.Each(d.add); err != nil {
		return nil, err
	}
	d.closeContact()
	return l, d.finish()
}

// A divider deals the rows of a log out to the classes.
//
// It closes each contact into a loop: the history before its first beacon is that
// at its end. No period is then skipped for lack of a history, and as many
// transitions enter each history as leave it.
type divider struct {
	ctx       context.Context
	options   ClassOptions
	log       *Log
	classes   map[classKey]*Class
	classless Class
	hearings  map[[2]string][]hearing // by recording and receiver
	key       classKey
	class     *Class // of the row
	rows      int
	contact
}

// A contact is the one being read.
type contact struct {
	table.Contact
	number, recording int
	seconds           float32 // of the row, in its recording
	slots             int
	history           uint16
	early             []earlyRun // those whose history reaches back before the start
	heard             bool
	firstHeard        time.Duration
	lastHeard         time.Duration
	lost              int      // since the last reception, or the start
	silence           int      // beacons cut away since then
	outage            []runRef // the runs that hold that reception and those losses
}

type runRef struct {
	class *Class
	index int
}

func (r runRef) run() *Run { return &r.class.Runs[r.index] }

type earlyRun struct {
	runRef
	slots int
}

func (d *divider) add(b *table.Burst) error {
	if d.rows++; d.rows%(1<<16) == 0 && d.ctx.Err() != nil {
		return d.ctx.Err()
	}
	if b.Number != d.number {
		d.closeContact()
		d.contact = contact{Contact: b.Contact, number: b.Number, recording: d.log.recording(b), early: d.early[:0], outage: d.outage[:0]}
	}
	if err := d.choose(b); err != nil {
		return err
	}
	if b.Cut > 0 {
		d.cut(b.Cut)
		return nil
	}
	if d.seconds = d.log.note(d.recording, b.Time); b.Received > 0 {
		d.receive(b)
	}
	if b.Lost > 0 {
		d.lose(b.Lost)
	}
	return nil
}

// choose makes the row's class the current one.
func (d *divider) choose(b *table.Burst) error {
	switch key, ok := d.log.classify(b); {
	case !ok:
		d.key, d.class = classKey{}, &d.classless
	case key != d.key:
		if d.key, d.class = key, d.classes[key]; d.class == nil {
			d.class = &Class{Class: Name(d.log.By, key.label, key.edge)}
			d.classes[key] = d.class
		}
	}
	if len(d.classes) > maxClasses {
		return fault.Usage("by: %s makes more than %d classes; choose a column with fewer values, a wider bin, or edges", d.options.By, maxClasses)
	}
	return nil
}

func count(n int) uint32 { return uint32(min(n, math.MaxInt32)) }

// cut books beacons of a silence that was cut away, with the age that they would have had.
func (d *divider) cut(beacons int) {
	d.class.Cuts = append(d.class.Cuts, Run{Burst: chain.Burst{Lost: count(beacons)}, Elsewhere: count(d.lost + d.silence), Pace: 1})
	d.silence += beacons
}

// last returns the run of the last beacon, if that is in the current class.
func (d *divider) last() *Run {
	if n := len(d.outage); n > 0 && d.outage[n-1].class == d.class {
		return d.outage[n-1].run()
	}
	return nil
}

// start adds an empty run to the current class.
func (d *divider) start() *Run {
	c := d.class
	if len(d.outage) == 0 || d.outage[len(d.outage)-1].class != c {
		if n := len(c.Links); n == 0 || c.Links[n-1].Contact != d.Contact {
			c.Links = append(c.Links, Link{d.Contact, len(c.Runs)})
		}
	}
	ref := runRef{c, len(c.Runs)}
	c.Runs = append(c.Runs, Run{Burst: chain.Burst{Before: d.history}, Pace: 1, Stretch: int32(d.recording), seconds: d.seconds})
	if d.outage = append(d.outage, ref); d.slots < chain.MaxOrder {
		d.early = append(d.early, earlyRun{ref, d.slots})
	}
	return ref.run()
}

func (d *divider) advance(received, lost int) {
	d.slots, d.history = d.slots+received+lost, chain.Shift(d.history, count(received), count(lost))
}

func (d *divider) receive(b *table.Burst) {
	received := b.Received
	d.silence = 0
	if first := d.last(); !d.heard && len(d.outage) == 1 && first != nil {
		// Losses before the first reception follow it instead, which keeps them apart from those at the end.
		first.Received, first.Elsewhere, received = 1, 0, received-1
		d.slots, d.history = 0, 0
		d.advance(1, int(first.Lost))
	} else if d.heard && b.Irregular {
		for _, ref := range d.outage {
			ref.run().Pace = float32(max(b.Time-d.lastHeard, 0).Seconds() / d.log.Period.Seconds() / float64(d.lost+1))
		}
	}
	if !d.heard {
		d.heard, d.firstHeard = true, b.Time
	}
	d.lastHeard, d.class.Irregular = b.Time+time.Duration(b.Received-1)*d.log.Period, d.class.Irregular || b.Irregular
	for received > 0 {
		n, run := min(received, maxRun), d.last()
		if run == nil || run.Lost > 0 || int(run.Received)+n > maxRun || b.Irregular {
			run = d.start()
			d.outage = append(d.outage[:0], d.outage[len(d.outage)-1])
		}
		run.Received, received, d.lost = run.Received+uint32(n), received-n, 0
		d.advance(n, 0)
	}
}

func (d *divider) lose(n int) {
	run := d.last()
	if run == nil {
		run = d.start()
		run.Elsewhere = count(d.lost)
	}
	run.Lost = count(int(run.Lost) + n)
	if head := d.outage[0].run(); head.Received > 0 && len(d.outage) > 1 {
		head.Elsewhere = count(int(head.Elsewhere) + n)
	}
	d.lost += n
	d.advance(0, n)
}

func (d *divider) closeContact() {
	if d.heard {
		station := [2]string{d.Recording, d.Receiver}
		d.hearings[station] = append(d.hearings[station], hearing{d.firstHeard, d.Sender, 1}, hearing{max(d.firstHeard, d.lastHeard), d.Sender, -1})
	} else {
		for _, ref := range d.outage {
			ref.run().Elsewhere = unheard
		}
	}
	for n := d.slots; n > 0 && n < chain.MaxOrder; n *= 2 { // a short contact goes round several times
		d.history |= d.history << n
	}
	for _, e := range d.early {
		e.run().Before |= d.history << e.slots
	}
}

// finish gives the log its classes. One that has nothing but cut silence is none.
func (d *divider) finish() error {
	l, classed := d.log, 0
	maps.DeleteFunc(d.classes, func(_ classKey, c *Class) bool { return len(c.Runs) == 0 })
	l.position = map[classKey]int{}
	for i, key := range slices.SortedFunc(maps.Keys(d.classes), func(a, b classKey) int { return Compare(d.classes[a].Class, d.classes[b].Class) }) {
		c := d.classes[key]
		for j := range c.Runs {
			r := &c.Runs[j]
			r.Stretch = int32(l.stretch(int(r.Stretch), r.seconds)) // it held the recording until all were known
			c.Slots, c.Received = c.Slots+int(r.Received)+int(r.Lost), c.Received+int(r.Received)
		}
		if l.By == ByDistance {
			c.From = d.options.lowerEdge(c.UpTo)
		}
		l.Classes, l.position[key], classed = append(l.Classes, c), i, classed+c.Slots
	}
	for _, events := range d.hearings {
		l.Neighbours = max(l.Neighbours, mostAtOnce(events))
	}
	if classed == 0 {
		return fault.Usage("by: no beacon of the log has a class by %s; %s", d.options.By, classRemedies[l.By])
	}
	if n := int(Sum(d.classless.Runs, 1).Slots); n > 0 {
		l.Meta.Warnings = append(l.Meta.Warnings, fmt.Sprintf("%d of %d beacons have no class by %s and are left out", n, n+classed, d.options.By))
	}
	return nil
}

var classRemedies = map[string]string{
	ByNone: "the column is empty",
	ByHop:  "it needs a column named hop, or --columns hop=NAME",
	ByDistance: "it needs a column named distance, or both ends' positions: from columns, --receiver-at, --receiver-track, " +
		"--sender-track or --transmit-log; with --edges, some must lie within the last",
}
