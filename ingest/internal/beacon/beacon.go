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
	Distance                 float64  // m; NaN if unknown
	Labels                   [][]byte // by Input.Labels
}

// Blank returns a reception of which nothing is known.
func Blank() Record { return Record{Time: NoTime, Counter: -1, Distance: math.NaN()} }

// Settings are what the user has said about a file.
type Settings struct {
	Text     text.Options
	Columns  map[string]string // role to name
	TimeUnit time.Duration     // 0 to detect it
	Period   time.Duration     // 0 if not given
	Receiver *Place            // nil if not given
}

// An Input is one file being read.
type Input struct {
	File *text.File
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

// A Place is a point on WGS 84, in degrees.
type Place struct{ Lat, Lon float64 }

// Valid is false for NaN, for the values that stand for "unavailable", and for
// the 0, 0 of a receiver without a fix.
func (p Place) Valid() bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 && p != Place{} }

// Distance returns the metres between two places within radio range, or NaN if one is not valid.
func (p Place) Distance(q Place) float64 {
	const semiMajor, eccentricity2, radians = 6378137, 6.69437999014e-3, math.Pi / 180
	if !p.Valid() || !q.Valid() {
		return math.NaN()
	}
	sin, cos := math.Sincos((p.Lat + q.Lat) / 2 * radians)
	w := 1 - eccentricity2*sin*sin
	normal := semiMajor / math.Sqrt(w)
	east := math.Remainder(p.Lon-q.Lon, 360) * radians * normal * cos
	return math.Hypot(east, (p.Lat-q.Lat)*radians*normal*(1-eccentricity2)/w)
}
