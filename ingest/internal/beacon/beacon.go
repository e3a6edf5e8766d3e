// Package beacon is what the readers of the log formats have in common.
package beacon

import (
	"fmt"
	"math"
	"time"

	"beaconry/internal/text"
)

// A Format is one kind of log file.
type Format struct {
	Name   string
	Detect func(*text.File) bool
	Read   func(*Input) error
}

// Fate says what a row tells of its beacon.
type Fate uint8

// A Sent row's Receiver is the station that logged it.
const (
	Received Fate = iota
	Missed
	Sent
)

// NoTime is the Time of a row in a log without stamps.
const NoTime = time.Duration(math.MinInt64)

// A Record is one row of a log. Its slices are valid only while it is being added.
type Record struct {
	Fate                     Fate
	Time                     time.Duration
	Sender, Receiver, Stream []byte
	Counter                  int64    // negative if there is none
	Hop                      int      // 0 if unknown
	Distance                 float64  // m, as the log states it; NaN leaves it to the positions
	RSSI                     float64  // dBm; 0 if unknown
	SenderAt, ReceiverAt     Position // a Sent row has SenderAt; Settings.Receiver stands in for a missing ReceiverAt
	Labels                   [][]byte // by Input.Labels
}

// Blank returns a reception of which nothing is known.
func Blank() Record { return Record{Time: NoTime, Counter: -1, Distance: math.NaN()} }

// Signal returns a value for Record.RSSI: the power, or 0 if it cannot be one that a radio received.
func Signal(dBm float64) float64 {
	if dBm > -127 && dBm < 0 { // drivers write -127 or -128 for none
		return dBm
	}
	return 0
}

// Settings are what the user has said about a file.
type Settings struct {
	Text     text.Options
	Columns  map[string]string // role to name
	Borrowed bool              // Columns are those of the receive logs, and this is a transmit log
	Matched  bool              // the senders have to be found in a transmit log
	TimeUnit time.Duration     // 0 to detect it
	Period   time.Duration     // 0 if not given
	Receiver *Place            // nil if not given
}

// An Input is one file being read.
type Input struct {
	File *text.File
	Path string // of File, or "-"
	Settings
	TransmitLog bool // it holds what was sent
	Add         func(*Record)

	// A reader sets these before it adds a link's first row.
	Labels      []string // the names of the other columns
	CounterBits int      // 0 if the format does not fix it

	// It sets these at any time.
	Own       []string // senders whose rows turned out to be the station's own transmissions
	Session   string   // files with the same one were written by one run, on one clock
	Absent    []string // the roles whose named column the file lacks
	Names     []string // of the columns
	Taken     string   // which column was taken for what
	Unused    string   // other columns that look useful
	ListsGaps bool     // the rows are PIR values
	Synthetic bool
	Notes     []string
	Warnings  []string

	Skipped      int // rows that are no beacons, or that the radio marked as corrupted
	Garbage      int
	FirstGarbage error
}

// Discard counts a row that cannot be read. The error names its file and line.
func (in *Input) Discard(err error) {
	if in.Garbage++; in.FirstGarbage == nil {
		in.FirstGarbage = err
	}
}

// Warn adds a warning about the file.
func (in *Input) Warn(format string, args ...any) {
	in.Warnings = append(in.Warnings, in.File.Name+": "+fmt.Sprintf(format, args...))
}
