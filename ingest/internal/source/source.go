// Package source is the seam between the trace formats and the rest of ingest.
// A format turns a file into Records in any order, in metres (or degrees) and
// seconds, and says what it knows about them. Package track does the rest.
package source

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"beaconry/ingest/internal/spool"
	"beaconry/internal/text"
	"beaconry/table"
)

// A Format is one kind of trace file.
type Format struct {
	Name string
	// Detect looks at the file's head and reads nothing.
	Detect func(*Input) bool
	// Read calls Add or Drop once for each row.
	Read func(context.Context, *Input) error
	// Takes lists the keys of the options that only some formats heed.
	Takes []string
	// Joins says that a file may hold a part of a trace, such as one of its vehicles.
	Joins bool
}

// A Record is where one vehicle is at one time.
type Record struct {
	X, Y    float64
	Speed   float64 // NaN if unknown, as are the next two
	Heading float64
	Length  float64
	Vehicle int32 // from Input.Vehicle
	Road    int32 // from Input.Road; 0 if unknown
	Part    int32 // changes where the source says that a new track starts
	Lane    int16 // -1 if unknown
}

// Blank returns a record of which nothing is known.
func Blank() Record {
	nan := math.NaN()
	return Record{X: nan, Y: nan, Speed: nan, Heading: nan, Length: nan, Lane: -1}
}

// Settings are the user's options, as far as formats need them.
type Settings struct {
	Columns, Units, Where map[string]string
	Activity, PointOrder  string
	Persons, Containers   bool
	Begin, End            time.Duration
	Text                  text.Options
	TempDir               string
	Network               Network            // nil if none was given
	TypeLengths           map[string]float64 // by SUMO's vehicle type; nil if no file of types was given
}

// A Network places a vehicle for which a trace gives only a lane and a distance along it.
type Network interface {
	Place(road string, lane int, along float64) (x, y, heading float64, ok bool)
}

// A Frame is what x and y are.
type Frame uint8

// The frames. Degrees are longitude and latitude.
const (
	UnknownFrame Frame = iota
	Metres
	Degrees
	ClaimedDegrees // SUMO was asked for degrees, but does not always write them
)

// The points of a vehicle that a position can give.
const (
	Front  = "front" // the middle of the front bumper
	Centre = "centre"
)

// UsualLength is the length that a replay gives a vehicle without one, in metres.
const UsualLength = 4.5

// Facts are what a format knows about its records as a whole.
type Facts struct {
	Variant   string // shown after the format's name
	Frame     Frame
	Reference string // the point of a vehicle that the records give: Front, Centre, or "" if unknown
	// SUMO says that headings are right and refer to the grid of a UTM zone.
	SUMO bool
	// Stepwise says that a simulator wrote all vehicles at each of its steps.
	Stepwise bool
	// Mesoscopic says that positions stand still and then leap by a segment.
	Mesoscopic bool
	// Tracked says that tracks end where Record.Part changes and nowhere else.
	Tracked bool
	// Resampled says that the records were computed from the rows, and do not count as rows.
	Resampled bool
	// UnsureSpeed and UnsureTime say that no unit was stated, so that m/s or s was assumed.
	UnsureSpeed, UnsureTime bool
	// ClockHours has a bit for each hour of the day in which a clock time fell.
	ClockHours uint32
	// NoIDs says that the file does not name its one vehicle.
	NoIDs bool
	// Taken says which column was taken for what, and Unused names those left that look like an id or a speed.
	Taken, Unused string
	// Stored is the description of a trace that Beaconry wrote.
	Stored *table.Meta
	// Beside are the further files that have been read.
	Beside []table.Input
}

// The reasons for dropping a row that several formats share.
const (
	NoPosition = "without a finite position"
	NoFix      = "without a fix"
	Person     = "persons"
	Container  = "containers"
)

// EarliestDate is over three years, which no time since a start reaches.
const EarliestDate = 1e8 * time.Second

// MaxCoordinate is beyond any map. SUMO writes -2^30 for a position that it does not know.
const MaxCoordinate = 1e9

// A format that gives paths and not rows is resampled.
const (
	// Tick is the longest time between two records of a node. It bounds how far a replay reads ahead.
	Tick = time.Second
	// MaxTicks is the most records that the ticks may come to: 10,000 nodes for a day.
	MaxTicks = 1e9
	// MaxResampled, in seconds, keeps times within a Duration.
	MaxResampled = 1e8
)

// An Input is a trace being read, file by file, and what has come of it so far.
type Input struct {
	File *text.File
	Path string // of File, or "-"
	// Unnamed is the id for a vehicle that File does not name, and Joined says that there are other files.
	Unnamed string
	Joined  bool
	Settings
	Facts

	Vehicles, Roads Names
	Rows            int64 // read
	Dropped         map[string]int64
	Warnings        []string
	Lacking         bool // some record has no speed or no heading

	records    *spool.Spool[Record]
	first      time.Duration
	latest     time.Duration
	incomplete bool             // the step at latest is
	leftOut    map[int32]string // vehicles that proved to be none, with the reason
}

// NewInput returns an input without a file or records. It must be closed.
func NewInput(s Settings) *Input {
	in := &Input{Settings: s, Dropped: map[string]int64{}, leftOut: map[int32]string{},
		Vehicles: NewNames("vehicles"), Roads: NewNames("roads"),
		records: spool.New[Record](s.TempDir), first: math.MaxInt64, latest: math.MinInt64}
	_, _ = in.Roads.Index(nil) // 0 is the unknown road
	return in
}

// Add stores a record, or drops it if it has no position.
func (in *Input) Add(t time.Duration, r *Record) error {
	if !(math.Abs(r.X) < MaxCoordinate && math.Abs(r.Y) < MaxCoordinate) {
		in.Drop(NoPosition)
		return nil
	}
	if !in.Resampled {
		in.Rows++
	}
	in.Lacking = in.Lacking || !(r.Speed >= 0) || math.IsNaN(r.Heading)
	in.first, in.latest = min(in.first, t), max(in.latest, t)
	return in.records.Add(int64(t), r)
}

// AddFix is Add for a position in degrees. A receiver without a fix puts itself at 0° 0°.
func (in *Input) AddFix(t time.Duration, r *Record) error {
	if r.X == 0 && r.Y == 0 {
		in.Drop(NoFix)
		return nil
	}
	return in.Add(t, r)
}

// Drop counts a row that is left out.
func (in *Input) Drop(reason string) {
	in.Rows++
	in.Dropped[reason]++
}

// LeaveOut drops all records of a vehicle, those already added too.
func (in *Input) LeaveOut(vehicle int32, reason string) { in.leftOut[vehicle] = reason }

// Warn notes something that the user should know about the file.
func (in *Input) Warn(format string, args ...any) {
	in.Warnings = append(in.Warnings, in.File.Errorf(0, format, args...).Error())
}

// Cut notes that the file ends early, at the place that cause names. If that is
// inside a step, the step's rows are dropped, since a vehicle missing from it
// would seem to have left.
func (in *Input) Cut(cause error, insideStep bool, step time.Duration) {
	kept := "the rows before that are kept"
	if in.incomplete = insideStep && step == in.latest && !in.Joined; in.incomplete {
		kept = fmt.Sprintf("the complete steps, those before %g s, are kept", step.Seconds())
	} else if in.Stepwise && in.latest >= in.first {
		kept = fmt.Sprintf("the complete steps, up to %g s, are kept", in.latest.Seconds())
	}
	in.Warnings = append(in.Warnings, fmt.Sprintf("%v; %s", cause, kept))
}

// First returns the earliest time of any record.
func (in *Input) First() time.Duration { return in.first }

// Unsorted reports whether the records came out of the order of time.
func (in *Input) Unsorted() bool { return in.records.Unsorted() }

// Each visits the records in order of time. It tells dropped of those that Cut and LeaveOut excluded.
func (in *Input) Each(ctx context.Context, dropped func(reason string), visit func(time.Duration, *Record) error) error {
	return in.records.Each(ctx, func(t int64, r *Record) error {
		if len(in.leftOut) > 0 && in.leftOut[r.Vehicle] != "" {
			dropped(in.leftOut[r.Vehicle])
			return nil
		}
		if in.incomplete && time.Duration(t) == in.latest {
			dropped("in the step that was cut off")
			return nil
		}
		return visit(time.Duration(t), r)
	})
}

// Close frees the records. It leaves File open.
func (in *Input) Close() error { return in.records.Close() }

// ReadBeside reads a further file that belongs to the trace.
func (in *Input) ReadBeside(ctx context.Context, path string, read func(*text.File) error) error {
	f, err := text.Open(ctx, path, text.Options{Encoding: in.Text.Encoding})
	if err != nil {
		return err
	}
	if err = read(f); err == nil {
		var input table.Input
		input, err = in.Credit(f)
		in.Beside = append(in.Beside, input)
	}
	return errors.Join(err, f.Close())
}

// Credit identifies a file that has been read, and takes over its warnings.
func (in *Input) Credit(f *text.File) (table.Input, error) {
	sum, err := f.SHA256()
	in.Warnings = append(in.Warnings, f.Warnings()...)
	return table.Input{Name: filepath.Base(f.Name), SHA256: sum}, err
}
