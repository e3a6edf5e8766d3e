package markov

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"beaconry/internal/fault"
	"beaconry/replay/channel/markov/internal/chain"
	"beaconry/table"
)

const (
	maxClasses = 1000
	// maxRun splits long runs of receptions, so that blocks can end inside them.
	maxRun = 64
)

// A sequence is what one class of a log measured. Unless its own row says otherwise,
// a loss belongs to the class of the last reception before it, so a class holds whole gaps.
type sequence struct {
	Class
	bursts []chain.Burst
	links  []linkSpan
	// silences are the stays of a link in the class without any reception. They are in no burst.
	silences []int
	unheard  int // their sum
}

// played returns the bursts with each silence added to the losses of one of them,
// since a chain without the silences would flatter the class.
func (s *sequence) played() []chain.Burst {
	if len(s.silences) == 0 || len(s.bursts) == 0 {
		return s.bursts
	}
	bursts := slices.Clone(s.bursts)
	for i, silence := range s.silences {
		b := &bursts[i*len(bursts)/len(s.silences)]
		b.Lost = uint32(min(int(b.Lost)+silence, math.MaxInt32))
	}
	return bursts
}

// A linkSpan is the part of a sequence's bursts, from start to the next span, that one link gave.
type linkSpan struct {
	table.Contact
	start int
}

func (s *sequence) linkBursts(i int) []chain.Burst {
	if i+1 < len(s.links) {
		return s.bursts[s.links[i].start:s.links[i+1].start]
	}
	return s.bursts[s.links[i].start:]
}

// A measurement is a log divided into classes.
type measurement struct {
	meta      table.Meta
	period    time.Duration
	sequences []*sequence
}

func measure(ctx context.Context, logPath string, o ClassOptions) (m *measurement, err error) {
	log, err := table.OpenLog(logPath)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	d := divider{ctx: ctx, options: o, classes: map[classKey]*sequence{}}
	if d.classify, err = o.classifier(log); err != nil {
		return nil, err
	}
	if err := log.Each(d.add); err != nil {
		return nil, err
	}
	d.closeLoop()
	m = &measurement{meta: log.Meta, period: log.Detail.Period}
	classed := 0
	for _, s := range d.classes {
		m.sequences, classed = append(m.sequences, s), classed+s.Slots
	}
	slices.SortFunc(m.sequences, func(a, b *sequence) int { return compareClasses(a.Class, b.Class) })
	if classed == 0 {
		return nil, fault.Usage("by: no beacon of the log has a class by %s; %s", o.By, classRemedies[o.geometry()])
	}
	if d.classless > 0 {
		m.meta.Warnings = append(m.meta.Warnings, fmt.Sprintf("%d of %d beacons have no class by %s and are left out", d.classless, d.classless+classed, o.By))
	}
	return m, nil
}

var classRemedies = map[string]string{
	byNone:     "the column is empty",
	byHop:      "it needs a column named hop, or --columns hop=NAME",
	byDistance: "it needs a column named distance, both ends' coordinates, or the sender's and --receiver-at; with --edges, some must lie within the last",
}

// A divider deals the rows of a log out to the classes.
//
// It closes each contact into a loop: the history before its first beacon is that
// at its end. No period is then skipped for lack of a history, and as many
// transitions enter each history as leave it.
type divider struct {
	ctx       context.Context
	options   ClassOptions
	classify  func(*table.Burst) (classKey, bool)
	classes   map[classKey]*sequence
	key       classKey
	current   *sequence // of key; nil if the row has no class
	rows      int
	classless int
	loop
}

// A loop is the contact being read.
type loop struct {
	number  int
	slots   int
	history uint16
	leading int          // losses before the first reception in the contact or the class
	early   []earlyBurst // those whose history reaches back before the start
	open    *sequence    // the class whose last burst ends here, in a reception
}

type earlyBurst struct {
	in           *sequence
	index, slots int
}

func (d *divider) add(b *table.Burst) error {
	if d.rows++; d.rows%(1<<16) == 0 && d.ctx.Err() != nil {
		return d.ctx.Err()
	}
	if b.Number != d.number {
		d.closeLoop()
		d.loop = loop{number: b.Number, early: d.early[:0]}
	}
	if err := d.choose(b); err != nil {
		return err
	}
	if b.Received == 0 {
		d.leading += b.Lost
		return nil
	}
	if s := d.current; s != nil && (s != d.open || d.slots == 0) && (len(s.links) == 0 || s.links[len(s.links)-1].Contact != b.Contact) {
		s.links = append(s.links, linkSpan{b.Contact, len(s.bursts)})
	}
	received := b.Received
	if d.leading > 0 { // they follow the first reception instead, which keeps them apart from those at the end
		if received--; received == 0 {
			d.leading += b.Lost
		}
		d.emit(1, d.leading)
		d.leading = 0
	}
	for ; received > maxRun; received -= maxRun {
		d.emit(maxRun, 0)
	}
	if received > 0 {
		d.emit(received, b.Lost)
	}
	return nil
}

// choose makes the row's class the current one.
func (d *divider) choose(b *table.Burst) error {
	key, ok := d.classify(b)
	if d.current != nil && (!ok || key != d.key) {
		d.endSilence()
	}
	switch {
	case !ok:
		d.current = nil
	case d.current == nil || key != d.key:
		if d.key, d.current = key, d.classes[key]; d.current == nil {
			d.current = &sequence{Class: d.options.class(key)}
			d.classes[key] = d.current
		}
	}
	if len(d.classes) > maxClasses {
		return fault.Usage("by: %s makes more than %d classes; choose a column with fewer values, a wider bin, or edges", d.options.By, maxClasses)
	}
	return nil
}

func (d *divider) emit(received, lost int) {
	s := d.current
	switch {
	case s == nil:
		d.classless += received + lost
	case s == d.open && int(s.bursts[len(s.bursts)-1].Received)+received <= maxRun:
		last := &s.bursts[len(s.bursts)-1]
		last.Received, last.Lost = last.Received+uint32(received), uint32(lost)
	default:
		if d.slots < chain.MaxOrder {
			d.early = append(d.early, earlyBurst{s, len(s.bursts), d.slots})
		}
		s.bursts = append(s.bursts, chain.Burst{Received: uint32(received), Lost: uint32(lost), Before: d.history})
	}
	if s != nil {
		s.Slots, s.Received = s.Slots+received+lost, s.Received+received
	}
	if d.open = s; lost > 0 {
		d.open = nil
	}
	d.slots += received + lost
	d.history = chain.Shift(d.history, uint32(received), uint32(lost))
}

// endSilence books the losses that no reception in their class has followed.
func (d *divider) endSilence() {
	if d.leading == 0 {
		return
	}
	if s := d.current; s != nil {
		s.Slots, s.unheard, s.silences = s.Slots+d.leading, s.unheard+d.leading, append(s.silences, d.leading)
	} else {
		d.classless += d.leading
	}
	d.history, d.slots = chain.Shift(d.history, 0, uint32(min(d.leading, chain.MaxOrder))), d.slots+d.leading
	d.leading, d.open = 0, nil
}

func (d *divider) closeLoop() {
	d.endSilence()
	for n := d.slots; n > 0 && n < chain.MaxOrder; n *= 2 { // a short contact goes round several times
		d.history |= d.history << n
	}
	for _, e := range d.early {
		e.in.bursts[e.index].Before |= d.history << e.slots
	}
}
