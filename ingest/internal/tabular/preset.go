// Package tabular reads traces that are tables, in delimited text or Parquet.
// A preset says what one source calls its columns and which units it uses.
package tabular

import (
	"regexp"
	"strings"

	"beaconry/ingest/internal/source"
)

// The formats that are delimited text.
var (
	SUMO   = sumoPreset.format("sumo-csv")
	NGSIM  = ngsimPreset.format("ngsim")
	Vissim = vissimPreset.format("vissim")
	GPS    = gpsPreset.format("gps")
	CSV    = commonPreset.format("csv")
)

// A preset is one source's habits.
type preset struct {
	// names lists for each role the columns that may fill it, best first, as squash gives them.
	names map[string]string
	units map[string]string // by quantity, where the file states none
	facts source.Facts
	// marks recognises the source by its header.
	marks func(has func(names string) bool) bool
	// order names the columns of a file without a header, and bare matches a row of one.
	order string
	bare  *regexp.Regexp
	// run is a column in which a second value means that several recordings share the file.
	run  string
	sumo bool
}

const (
	timeNames = "time timestamp t simtime simulationtime simsec timestep elapsedtime elapsed seconds datetime utc utctime gpstime clock"
	idNames   = "vehicle vehicleid vehid vehiclenumber vehicleno vehnr vehno veh carid car nodeid node deviceid device id trackid tripid tag uniqueid"
	lonNames  = "lon longitude lng long"
	latNames  = "lat latitude"
	xNames    = "x xpos posx xposition positionx xcoord coordx xcoordinate easting worldx frontx"
	yNames    = "y ypos posy yposition positiony ycoord coordy ycoordinate northing worldy fronty"
)

var commonPreset = &preset{
	names: map[string]string{
		"time": timeNames, "date": "date", "vehicle": idNames, "x": xNames, "y": yNames, "lon": lonNames, "lat": latNames,
		"speed": "speed vehiclespeed velocity vel v spd", "heading": "heading bearing course angle azimuth",
		"road": "road roadid edge edgeid link linkid linkname", "lane": "lane laneindex laneid laneno lanenumber",
		"length": "length vehiclelength vehlength",
	},
	marks: func(func(string) bool) bool { return true },
}

var gpsPreset = &preset{
	names: map[string]string{
		"time": timeNames, "date": "date", "vehicle": idNames, "lon": lonNames, "lat": latNames,
		"speed": "speed groundspeed velocity sog vehiclespeed vel v spd", "heading": "heading bearing course cog azimuth",
		"road": commonPreset.names["road"], "lane": commonPreset.names["lane"], "length": commonPreset.names["length"],
	},
	marks: func(has func(string) bool) bool { return has(lonNames) && has(latNames) && !has(xNames) },
}

// sumoPreset covers native CSV and Parquet under each --output.column-header, and xml2csv.py.
var sumoPreset = &preset{
	names: map[string]string{"time": "timesteptime time"},
	units: map[string]string{"time": "s"},
	marks: func(has func(string) bool) bool {
		return has("timesteptime") || has("time") && has("id") && (has("pos") && has("lane edge") || has("angle") && has("slope edge"))
	},
	order: "time id x y angle type speed pos lane edge slope",
	bare:  regexp.MustCompile(`^[\d:.]+([;,\t][^;,\t]*){7}[;,\t]([^;,\t]+_\d+[;,\t]|[;,\t][^;,\t]*)[;,\t][-\d.]*$`),
	sumo:  true,
}

// ngsimPreset takes the local coordinates, x across the road and y along it.
var ngsimPreset = &preset{
	names: map[string]string{"time": "globaltime", "vehicle": "vehicleid", "x": "localx", "y": "localy",
		"speed": "vvel", "lane": "laneid", "length": "vlength"},
	units: map[string]string{"time": "ms", "position": "ft", "speed": "ft/s", "length": "ft"},
	facts: source.Facts{Stepwise: true, Reference: source.Front},
	marks: func(has func(string) bool) bool { return has("vehicleid") && has("localx") && has("globaltime") },
	order: "Vehicle_ID Frame_ID Total_Frames Global_Time Local_X Local_Y Global_X Global_Y v_Length v_Width v_Class v_Vel v_Acc " +
		"Lane_ID Preceding Following Space_Headway Time_Headway",
	bare: regexp.MustCompile(`^(\d+[\s,;]+){3}\d{13}([\s,;]+[-\d.]+){14}$`),
	run:  "location",
}

// vissimPreset covers the names of version 7 and those before it.
var vissimPreset = &preset{
	names: map[string]string{"time": "simsec t", "vehicle": "no vehnr", "x": "coordfrontx worldx coordfront", "y": "coordfronty worldy coordfront",
		"speed": "speed v vms", "road": `lane\link\no lane\link link`, "lane": `lane\index lane`, "length": "length",
		"rear_x": "coordrearx rworldx coordrear", "rear_y": "coordreary rworldy coordrear"},
	units: map[string]string{"time": "s", "position": "m", "speed": "km/h"},
	facts: source.Facts{Stepwise: true, Reference: source.Front},
	marks: func(has func(string) bool) bool { return has("simsec") && has("no") || has("vehnr") && has("t") },
	run:   "simrun",
}

var squasher = strings.NewReplacer("_", "", ".", "")

// squash makes VehicleID, vehicle_id and "Vehicle ID" alike, given their text.Key.
func squash(key string) string { return squasher.Replace(key) }
