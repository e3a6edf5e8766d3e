// Package beaconlog writes the beacons of a replication as a log that can be
// ingested, so that a chain can be fitted to a simulated channel.
//
// The log is CSV. It has a row for each counted beacon and each radio within the
// measured range, received or not, so that no loss has to be inferred.
package beaconlog

import (
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"

	"beaconry/internal/fault"
	"beaconry/replay"
	"beaconry/table"
)

// The reader of logs passes a first line that starts with "Synthetic" on to every
// figure made from the file.
const header = "# Synthetic: beacons simulated by Beaconry and not measured\n" +
	"time_s,sender,receiver,stream,seq,hop,distance_m,received\n"

// A Writer is a replay.Tap for one replication.
type Writer struct {
	out *csv.Writer
	err error
	w   *replay.World

	pending map[frameID][]row
	senders []sender // by Node
	streams int
	heard   map[int32]bool // by serial number
}

type frameID struct{ serial, seq int }

type row struct {
	receiver int32 // a serial number
	cells    [7]string
}

// A sender knows the stream of each radio that its last beacon had in range. A pair
// that comes into range again gets a new one, or the time apart would count as lost.
type sender struct {
	next    frameID
	streams map[int32]string
}

// New starts a log. Close it after the replication.
func New(out io.Writer) *Writer {
	l := &Writer{out: csv.NewWriter(out), pending: map[frameID][]row{}, heard: map[int32]bool{}}
	_, l.err = io.WriteString(out, header)
	return l
}

// Start refuses a protocol that sends no beacons.
func (l *Writer) Start(w *replay.World) {
	if l.w = w; !w.Traffic().Beacons {
		w.Fail(fault.Usage("only a protocol that beacons, such as piggyback, can write a beacon log"))
	}
}

// Sent notes who is in range of a beacon.
func (l *Writer) Sent(f *replay.Frame) {
	w, id := l.w, frameID{f.Serial, f.Seq}
	if !w.Counts(f) {
		return
	}
	for len(l.senders) <= int(f.From) {
		l.senders = append(l.senders, sender{})
	}
	last, links := l.senders[f.From], slices.Clone(w.Links(f.From))
	slices.SortFunc(links, func(a, b replay.Link) int {
		return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Serial, b.Serial))
	})
	streams, rows := make(map[int32]string, len(last.streams)), make([]row, 0, len(links))
	sent, name, seq := strconv.FormatFloat(f.Sent.Seconds(), 'f', 6, 64), table.Inert(w.ID(f.From)), strconv.Itoa(f.Seq)
	for _, link := range links {
		if !link.Equipped || float64(link.Distance) >= w.Scope() {
			continue
		}
		stream := last.streams[link.Serial]
		if stream == "" || last.next != id {
			l.streams++
			stream = strconv.Itoa(l.streams)
		}
		streams[link.Serial] = stream
		rows = append(rows, row{link.Serial, [...]string{sent, name, table.Inert(w.ID(link.Peer)), stream, seq,
			strconv.Itoa(int(link.Hop)), strconv.FormatFloat(float64(link.Distance), 'f', 2, 32)}})
	}
	l.senders[f.From], l.pending[id] = sender{frameID{f.Serial, f.Seq + 1}, streams}, rows
}

// Delivered writes a beacon's rows.
func (l *Writer) Delivered(f *replay.Frame, receivers []replay.Node) {
	clear(l.heard)
	for _, n := range receivers {
		l.heard[int32(l.w.Serial(n))] = true
	}
	if l.write(frameID{f.Serial, f.Seq}); l.err != nil {
		l.w.Fail(l.err)
	}
}

func (l *Writer) write(id frameID) {
	var cells []string
	for _, r := range l.pending[id] {
		received := "0"
		if l.heard[r.receiver] {
			received = "1"
		}
		cells = append(append(cells[:0], r.cells[:]...), received)
		l.err = cmp.Or(l.err, l.out.Write(cells))
	}
	delete(l.pending, id)
}

// Close writes the beacons that were never sent as lost, and returns the first error.
func (l *Writer) Close() error {
	clear(l.heard)
	for _, id := range slices.SortedFunc(maps.Keys(l.pending), func(a, b frameID) int { return cmp.Or(a.serial-b.serial, a.seq-b.seq) }) {
		l.write(id)
	}
	l.out.Flush()
	return cmp.Or(l.err, l.out.Error())
}
