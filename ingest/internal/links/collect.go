// Package links sorts the rows of logs into links, settles the beacon period, and
// turns each link into the contacts of a stored log.
package links

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/losses"
	"beaconry/ingest/internal/position"
	"beaconry/table"
)

// Options are the user's decisions.
type Options struct {
	Period         time.Duration // 0 to detect it
	MaxGap         time.Duration
	CounterBits    int      // 0 to detect it
	Keep           []string // label columns to keep, however many values they have
	OnlyKept       bool
	DistanceStep   float64  // m; 0 drops the distances
	Streams        []string // nil for all
	AssumePeriodic bool
	OnlyLosses     bool // drops the RSSI and the distance travelled
	Located        []Located
}

const (
	// maxLabelValues is the most values that a column may have to be kept without being asked for.
	maxLabelValues = 32
	maxLinks       = 1_000_000
	// maxDistance is beyond any radio's range, so a greater one comes from a bad fix.
	maxDistance = 100e3
)

// A Set is the links of some logs.
type Set struct {
	Options
	Report

	recordings []*Recording
	labels     []*label
	links      int
	tracks     [2][]*TrackFile // by end
	positioned bool            // some row has a position
	numbers    int             // given to contacts so far
}

// A Recording is one file.
type Recording struct {
	implausible      int // distances
	firstImplausible string

	set          *Set
	name, path   string
	transmitLog  bool
	in           *beacon.Input
	links        []*link
	echoes       []*link // of the rows whose sender is their receiver
	index        map[string]*link
	labels       []*label
	key          []byte
	codes        []uint16
	rows, missed int
	overflow     bool
	listsGaps    bool
	session      string
	counterBits  int
	span         position.Span // of the stamps
	own          []string      // senders that are the recording station itself

	sources    []*link    // the transmissions that bear on it
	unheardLog *Recording // a transmit log of which it holds no beacon
	heard      bool       // of a transmit log: some log holds one of its beacons

	fixed    beacon.Position // of the receiver, if it is given
	stations map[station]*whereabouts
	// These say, of each end, that some row has 0, 0 for it, that some link has its positions, and that the user's track gave them.
	noFix, located, tracked [2]bool
	ranged                  bool // some link has distances
}

// statesLosses reports that the file has a row for each beacon sent, so that even a lone row is a known fate.
func (r *Recording) statesLosses() bool { return r.missed > 0 }

type link struct {
	store
	table.Contact
	recording         *Recording
	sent              bool // the rows are the transmissions of the station Receiver
	modulus           int64
	withoutRSSI       int      // received rows
	believed, doubted reading  // the last distances
	ownCounters       []uint32 // of the tidied rows, in place of a counter that the sender's streams share
	timing            losses.Timing
	source            *link        // the sender's transmissions, if they are known
	indexed           *losses.Sent // of a link that is a source

	active   []position.Span    // the stretches in which it has rows
	thinned  [2]*position.Track // each end's positions by their stamps
	withRSSI int                // rows

	otherStreams bool // its sender has some in the recording
	steadyGaps   bool
	leftOut      bool
	breaks       int     // gaps whose losses cannot be counted
	shownPeriod  float64 // by its stamps, if the period that the user gave overrules that
}

// A label is a column that may divide the links into classes. Code 0 is the empty value.
type label struct {
	name    string
	values  []string
	codes   map[string]uint16
	last    uint16
	limit   int
	dropped bool
}

func (l *label) code(value []byte) uint16 {
	if l.dropped || l.values[l.last] == string(value) {
		return l.last
	}
	code, known := l.codes[string(value)]
	if !known {
		if l.dropped = len(l.values) > l.limit; l.dropped {
			return l.last
		}
		code = uint16(len(l.values))
		l.values, l.codes[string(value)] = append(l.values, string(value)), code
	}
	l.last = code
	return code
}

// Open starts a file, whose rows in.Add will take.
func (s *Set) Open(name string, in *beacon.Input) *Recording {
	r := &Recording{set: s, name: name, path: in.File.Name, transmitLog: in.TransmitLog, in: in, index: map[string]*link{}}
	if in.Receiver != nil {
		r.fixed = beacon.InDegrees(*in.Receiver)
	}
	s.recordings, in.Add = append(s.recordings, r), r.add
	return r
}

func (s *Set) label(name string) *label {
	if i := slices.IndexFunc(s.labels, func(l *label) bool { return l.name == name }); i >= 0 {
		return s.labels[i]
	}
	l := &label{name: name, values: []string{""}, codes: map[string]uint16{"": 0}, limit: maxLabelValues, dropped: table.IsLogColumn(name)}
	if slices.Contains(s.Keep, name) {
		l.limit = math.MaxUint16 - 1
	} else if s.OnlyKept {
		l.dropped = true
	}
	s.labels = append(s.labels, l)
	return l
}

func (r *Recording) add(b *beacon.Record) {
	if r.rows++; r.codes == nil {
		for i := 0; i < len(r.in.Labels) && !r.transmitLog; i++ {
			r.labels = append(r.labels, r.set.label(r.in.Labels[i]))
		}
		r.codes = make([]uint16, codeLabels+len(r.labels))
	}
	if r.transmitLog && len(b.Sender) > 0 && bytes.Equal(b.Sender, b.Receiver) {
		b.Fate = beacon.Sent
	}
	l := r.linkOf(b)
	if l == nil {
		return
	}
	if r.codes[codeHop], r.codes[codeMissed] = uint16(b.Hop), 0; b.Fate == beacon.Missed && !l.sent {
		r.codes[codeMissed] = 1
		r.missed++
	}
	if b.RSSI != 0 {
		l.withRSSI++
	} else if b.Fate == beacon.Received {
		l.withoutRSSI++
	}
	if r.codes[codeRSSI] = 0; !r.set.OnlyLosses && b.Fate == beacon.Received && math.Abs(b.RSSI) < 300 {
		r.codes[codeRSSI] = uint16(int16(math.Round(b.RSSI * 100)))
	}
	for i, column := range r.labels {
		if !column.dropped {
			r.codes[codeLabels+i] = column.code(b.Labels[i])
		}
	}
	distance := b.Distance
	if b.SenderAt.In != beacon.Unknown || b.ReceiverAt.In != beacon.Unknown {
		r.noFix = [2]bool{r.noFix[sender] || b.SenderAt.In == beacon.NoFix, r.noFix[receiver] || b.ReceiverAt.In == beacon.NoFix}
		if math.IsNaN(distance) && b.ReceiverAt.Known() {
			distance = b.SenderAt.Distance(b.ReceiverAt)
		} else if math.IsNaN(distance) {
			distance = b.SenderAt.Distance(r.fixed)
		}
	}
	l.add(b, centimetres(r.plausible(l, b, distance)), r.codes)
	if l.timed {
		l.noteActivity(seconds(b.Time))
	}
}

// checkSignals warns of links in which only some rows have an RSSI. A table of all beacons sent, joined with those received, looks so.
func (r *Recording) checkSignals() {
	with, without := 0, 0
	for _, l := range r.links {
		if l.withRSSI > 0 && !l.sent {
			with, without = with+l.withRSSI, without+l.withoutRSSI
		}
	}
	if !r.transmitLog && without > max(10, with/50) {
		r.in.Warnings = append(r.in.Warnings, fmt.Sprintf("%s: %d of %d rows have no RSSI, and count as received; if they stand for lost beacons, remove them, "+
			"or add a column named received with 1 and 0", r.path, without, with+without))
	}
}

// A distance can change by maxJump metres, and by maxClosing metres a second.
const maxJump, maxClosing = 1000, 200

// A reading is a link's distance at a time in seconds.
type reading struct {
	at, metres float64
	taken      bool
}

func (r reading) leadsTo(next reading) bool {
	return r.taken && math.Abs(next.metres-r.metres) <= maxJump+maxClosing*math.Abs(next.at-r.at)
}

// plausible returns NaN for a distance that is negative, or that no vehicle could have reached, such as a
// logger's 99999. Two readings in a row that agree are believed.
func (r *Recording) plausible(l *link, b *beacon.Record, distance float64) float64 {
	if math.IsNaN(distance) {
		return distance
	}
	next, before := reading{seconds(b.Time), distance, true}, l.doubted
	if l.doubted = (reading{}); distance >= 0 && (!l.timed || !l.believed.taken || l.believed.leadsTo(next) || before.leadsTo(next)) {
		l.believed = next
		return distance
	}
	if l.doubted = next; r.implausible == 0 {
		r.firstImplausible = fmt.Sprintf("%.6g m in data row %d", distance, r.rows)
	}
	r.implausible++
	return math.NaN()
}

// centimetres rounds a distance up, less a hair for the noise of arithmetic.
func centimetres(metres float64) int32 {
	if !(metres >= 0 && metres < maxDistance) {
		return noDistance
	}
	return int32(math.Ceil(metres*100 - 1e-4))
}

func seconds(t time.Duration) float64 { return float64(t) / 1e9 }

func (r *Recording) linkOf(b *beacon.Record) *link {
	key := append(r.key[:0], b.Sender...)
	key = append(append(key, 0), b.Receiver...)
	key = append(append(key, 0), b.Stream...)
	if b.Fate == beacon.Sent {
		key = append(key, 0)
	}
	r.key = key
	l := r.index[string(key)]
	if l != nil {
		return l
	}
	if r.overflow = r.set.links == maxLinks; r.overflow {
		return nil
	}
	l = &link{recording: r, sent: b.Fate == beacon.Sent}
	l.Contact = table.Contact{Recording: r.name, Sender: string(b.Sender), Receiver: string(b.Receiver), Stream: string(b.Stream)}
	if r.index[string(key)] = l; !l.sent && l.Sender != "" && l.Sender == l.Receiver {
		l.sent, r.echoes = true, append(r.echoes, l)
	} else {
		r.links = append(r.links, l)
	}
	r.set.links++
	return l
}

// Close ends the file, and returns the number of its rows.
func (r *Recording) Close() (rows int, err error) {
	if r.overflow {
		return 0, errors.New(r.path + ": more than a million links; is the right column taken as the sender and the receiver?")
	}
	if r.implausible > 0 {
		r.in.Warnings = append(r.in.Warnings, fmt.Sprintf("%s: %d distances, the first being %s, are negative or out of line with the row before, and count as unknown; "+
			"if there are many, check that no link mixes senders", r.path, r.implausible, r.firstImplausible))
	}
	r.checkSignals()
	streams, several := map[string]string{}, map[string]bool{}
	for _, l := range r.links {
		if first, known := streams[l.Sender]; known && first != l.Stream {
			several[l.Sender] = true
		}
		streams[l.Sender] = l.Stream
	}
	for _, l := range r.links {
		l.otherStreams = several[l.Sender]
		l.sent = l.sent || slices.Contains(r.in.Own, l.Sender)
	}
	if r.transmitLog { // all its rows are transmissions, unless it says which are
		if marked := slices.DeleteFunc(slices.Clone(r.links), func(l *link) bool { return !l.sent }); len(marked) > 0 {
			r.links = marked
		}
		for _, l := range r.links {
			l.sent = true
		}
	} else {
		r.findOwnRows()
		r.set.Rows += r.rows + r.in.Garbage + r.in.Skipped
		r.set.Garbage += r.in.Garbage
		r.set.Other += r.in.Skipped
		r.set.Missed += r.missed
		for _, l := range r.echoes {
			r.set.Own += l.rows
		}
	}
	r.session, r.counterBits, r.listsGaps = r.in.Session, r.in.CounterBits, r.in.ListsGaps
	r.own, r.in, r.index = r.in.Own, nil, nil
	r.span = position.Span{From: math.Inf(1), To: math.Inf(-1)}
	for _, l := range r.links {
		r.span = r.span.Union(position.Span{From: seconds(l.first), To: seconds(l.last)})
	}
	r.findModuli()
	return r.rows, nil
}
