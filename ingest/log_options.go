package ingest

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/logrows"
	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/internal/text"
)

// LogOptions say how beacon logs are to be read. With the usual column names none is needed.
type LogOptions struct {
	Columns         map[string]string `key:"columns" doc:"the name or number of the column that holds time, sender, receiver, stream, seq, hop, distance, pir, received, lat, lon and so on"`
	Period          time.Duration     `key:"period" min:"0.1ms" max:"1h" doc:"the beacon period, which picks among streams; detected if not given"`
	SeqBits         int               `key:"seq_bits" min:"2" max:"64" doc:"the width of the counter, such as 7 for J2735; detected if not given"`
	MaxGap          time.Duration     `key:"max_gap" above:"0" max:"24h" doc:"a longer silence at an unknown distance ends a contact and is cut away"`
	TimeUnit        time.Duration     `key:"time_unit" min:"1ns" max:"1h" doc:"what a plain number in the time or pir column counts, such as 1ms; detected if not given"`
	TransmitLog     []string          `key:"transmit_log" path:"glob" doc:"logs of what was sent, which make the losses exact"`
	TransmitColumns map[string]string `key:"transmit_columns" doc:"the columns of the transmit logs, if they differ from those that columns names"`
	ReceiverTrack   []string          `key:"receiver_track" path:"glob" doc:"traces or GPS files of the receivers, which give lost beacons their distance"`
	SenderTrack     []string          `key:"sender_track" path:"glob" doc:"traces or GPS files of the senders, where no transmit log has their positions"`
	Buildings       string            `key:"buildings" path:"file" doc:"a SUMO .poly.xml or a GeoJSON file, by which each beacon's sight is clear or blocked"`
	Place           float64           `key:"place" unit:"m" min:"0" doc:"the width of the squares of fit_by_place, the map of measured losses; 0 for none"`
	ReceiverAt      map[string]string `key:"receiver_at" doc:"the place of a fixed receiver, as 'FILE=LAT LON'; FILE is a pattern or a part of the name"`
	Own             map[string]string `key:"own" doc:"the sender that is the receiver itself, as FILE=SENDER; FILE is a pattern or a part of the name"`
	Stream          []string          `key:"stream" doc:"use only these streams"`
	Keep            []string          `key:"keep" doc:"columns to keep as labels even if they have more than 32 values"`
	DistanceStep    float64           `key:"distance_step" unit:"m" min:"0" doc:"distances are rounded up to multiples of this; 0 drops them"`
	AssumePeriodic  bool              `key:"assume_periodic" doc:"take a stream without a counter to have the given period, whatever its stamps suggest"`
	MaxGarbage      float64           `key:"max_garbage" unit:"%" min:"0" max:"100%" doc:"the share of a file's rows that may be unreadable"`
	Synthetic       bool              `key:"synthetic" doc:"mark the data as invented, in everything made from it"`
	Note            string            `key:"note" doc:"a credit or a caveat to carry with everything made from the logs"`
	text.Options

	// OnlyKept drops the labels that Keep does not name, which saves time when their use is known.
	OnlyKept bool
	// OnlyLosses drops the RSSI and the distance travelled, which only a calibration needs.
	OnlyLosses bool
}

// DefaultLogOptions returns the settings that apply when none is given.
func DefaultLogOptions() LogOptions {
	return LogOptions{MaxGap: 10 * time.Second, MaxGarbage: 0.1, DistanceStep: 1}
}

// Check refuses settings that cannot be.
func (o *LogOptions) Check() error {
	if err := cmp.Or(checkLogRoles("columns", o.Columns), checkLogRoles("transmit_columns", o.TransmitColumns)); err != nil {
		return err
	}
	for _, pattern := range slices.Sorted(maps.Keys(o.ReceiverAt)) {
		if _, ok := parseLogPlace(o.ReceiverAt[pattern]); !ok {
			return param.Errorf("receiver_at", "%q is no place; write latitude and longitude in degrees, as in '40.8649 -77.8304'", o.ReceiverAt[pattern])
		}
	}
	switch {
	case o.MaxGap <= 0 || o.MaxGap < o.Period:
		return param.Errorf("max_gap", "%v is less than a period, so every gap would be cut", o.MaxGap)
	case len(o.TransmitColumns) > 0 && len(o.TransmitLog) == 0:
		return param.Errorf("transmit_columns", "it needs a transmit log to be given")
	case o.AssumePeriodic && o.Period == 0:
		return param.Errorf("assume_periodic", "it needs the period to be given")
	}
	return o.Validate()
}

func checkLogRoles(key string, columns map[string]string) error {
	for _, role := range slices.Sorted(maps.Keys(columns)) {
		if !slices.Contains(logrows.Roles(), role) {
			return param.Errorf(key, "no column holds %q; %s", role, fault.Suggest(role, logrows.Roles()))
		}
	}
	return nil
}

func parseLogPlace(s string) (p beacon.Place, ok bool) {
	parts := strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" ,;/()", r) })
	if len(parts) != 2 {
		return p, false
	}
	lat, latErr := strconv.ParseFloat(parts[0], 64)
	lon, lonErr := strconv.ParseFloat(parts[1], 64)
	p = beacon.Place{Lat: lat, Lon: lon}
	return p, latErr == nil && lonErr == nil && p.Valid()
}

// logSetting returns the value of the longest key that is a pattern for a file's name, or a part of it.
func logSetting(byFile map[string]string, path string) (value string, found bool) {
	longest := -1
	for _, key := range slices.Sorted(maps.Keys(byFile)) {
		matches, _ := filepath.Match(key, filepath.Base(path)) // a malformed pattern may still be a part
		inFolder := strings.Contains(key, "/") && strings.Contains(filepath.ToSlash(path), key)
		if (matches || inFolder || strings.Contains(filepath.Base(path), key)) && len(key) > longest {
			value, found, longest = byFile[key], true, len(key)
		}
	}
	return value, found
}

func (o *LogOptions) settings(path string, transmitLog bool) beacon.Settings {
	s := beacon.Settings{Text: o.Options, Columns: o.Columns, TimeUnit: o.TimeUnit, Period: o.Period, Matched: len(o.TransmitLog) > 0}
	if s.Borrowed = transmitLog && len(o.TransmitColumns) == 0; transmitLog && !s.Borrowed {
		s.Columns = o.TransmitColumns
	}
	if value, found := logSetting(o.ReceiverAt, path); found {
		place, _ := parseLogPlace(value) // Check has seen it
		s.Receiver = &place
	}
	return s
}

// parameters lists the settings that are given. The transmit logs and the tracks stand among the inputs.
func (o *LogOptions) parameters() map[string]string {
	given := map[string]string{}
	for _, f := range param.Fields(o) {
		if !f.Value.IsZero() && f.Tag.Get("path") == "" && f.Key != "note" {
			given[f.Key] = f.String()
		}
	}
	return given
}
