package ingest

import (
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/internal/text"
)

// TraceOptions are the settings of Trace. Each is a flag, and a key beside a trace's path in a pipeline.
type TraceOptions struct {
	Format       string            `key:"format" doc:"the file's format, such as sumo-xml, sumo-csv, parquet, trj, ns2, bonnmotion, ngsim, vissim, highd, ind, interaction, pneuma, gpx, gps or csv; detected if not given"`
	Net          string            `key:"net" path:"file" doc:"the SUMO .net.xml, for roads, lanes, directions and junctions"`
	Buildings    string            `key:"buildings" path:"file" doc:"a SUMO .poly.xml or a GeoJSON file with the buildings that block the radios"`
	VehicleTypes []string          `key:"vehicle_types" path:"glob" doc:"SUMO's route and additional files, whose vehicle types give the lengths"`
	Activity     string            `key:"activity" path:"file" doc:"the activity file of an ns-2 script, which says when each node is present"`
	Columns      map[string]string `key:"columns" doc:"the name or number of the column for time, frame, vehicle, x, y, lon, lat, point, speed, heading, road, lane, length and so on"`
	Units        map[string]string `key:"units" doc:"the unit of time, position, speed, heading or length, as in time=ms,position=ft,speed=mph; frames take time=25Hz"`
	Where        map[string]string `key:"where" doc:"keep only the rows whose columns have these values, as in Location=us-101"`
	Coordinates  string            `key:"coordinates" oneof:"metres|degrees" doc:"what x and y are; detected if not given"`
	PointOrder   string            `key:"point_order" oneof:"lat-lon|lon-lat" doc:"which comes first in a cell that holds both, such as POINT(41.9 12.5)"`
	Reference    string            `key:"reference" oneof:"front|centre" doc:"the point of a vehicle that x and y give, if the format does not say; a centre is moved to the front"`
	Persons      bool              `key:"persons" doc:"keep SUMO's persons, as person:ID"`
	Containers   bool              `key:"containers" doc:"keep SUMO's containers, as container:ID"`
	Synthetic    bool              `key:"synthetic" doc:"mark the traffic as simulated or invented, in everything made from it"`
	MaxGap       time.Duration     `key:"max_gap" min:"0" doc:"the longest time between two rows of one track; 1.5 steps if not given"`
	Begin        *time.Duration    `key:"begin" doc:"leave out what comes before this time"`
	End          *time.Duration    `key:"end" doc:"leave out what comes after this time; an ns-2 script is followed until then"`
	text.Options

	// Join names further files that make one trace with the first, such as one for each vehicle.
	Join []string
}

// DefaultTraceOptions returns the options under which everything is detected.
func DefaultTraceOptions() TraceOptions { return TraceOptions{} }

// Check refuses options that no file could satisfy.
func (o TraceOptions) Check() error {
	if _, ok := traceFormatNamed(o.Format); !ok && o.Format != "" {
		return param.Errorf("format", "unknown format %q; %s", o.Format, fault.Suggest(o.Format, traceFormatNames()))
	}
	if o.Begin != nil && o.End != nil && *o.End < *o.Begin {
		return param.Errorf("end", "%v is before begin, %v", *o.End, *o.Begin)
	}
	if err := (text.Options{Encoding: o.Encoding}).Validate(); err != nil {
		return param.Errorf("encoding", "%v", err)
	}
	if err := o.Validate(); err != nil {
		return param.Errorf("separator", "%v", err)
	}
	return nil
}

// besideFiles lists the further files that are read with a trace.
func (o TraceOptions) besideFiles() []string {
	return slices.Concat([]string{o.Net, o.Buildings, o.Activity}, o.VehicleTypes, o.Join)
}

// given returns the options that differ from their defaults, without the names of files.
func (o TraceOptions) given() map[string]string {
	given := map[string]string{}
	for _, f := range param.Fields(&o) {
		if !f.Value.IsZero() && f.String() != "" && f.Tag.Get("path") == "" {
			given[f.Key] = f.String()
		}
	}
	return given
}

// checkFor refuses an option that the format would pass over in silence.
func (o TraceOptions) checkFor(format source.Format, name string) error {
	for _, f := range param.Fields(&o) {
		takes := func(g source.Format) bool { return slices.Contains(g.Takes, f.Key) }
		if f.String() != "" && !takes(format) && slices.ContainsFunc(traceFormats, takes) {
			return fault.Usage("%s: --%s does not apply to the format %s; leave it out", name, strings.ReplaceAll(f.Key, "_", "-"), format.Name)
		}
	}
	return nil
}

func (o TraceOptions) settings(tempDir string) source.Settings {
	s := source.Settings{Columns: o.Columns, Units: o.Units, Where: o.Where, Activity: o.Activity, PointOrder: o.PointOrder, Persons: o.Persons,
		Containers: o.Containers, Text: o.Options, TempDir: tempDir, Begin: math.MinInt64, End: math.MaxInt64}
	if o.Begin != nil {
		s.Begin = *o.Begin
	}
	if o.End != nil {
		s.End = *o.End
	}
	return s
}
