// Package tabular reads traces that are tables, in delimited text or Parquet.
// A preset says what one source calls its columns and which units it uses.
package tabular

import (
	"regexp"

	"beaconry/ingest/internal/source"
)

// Delimited lists the formats that are delimited text, the most distinctive first.
var Delimited = []source.Format{
	sumoPreset.format(), ngsimPreset.format(), vissimPreset.format(),
	highDPreset.format(), inDPreset.format(), interactionPreset.format(), gpsPreset.format(), commonPreset.format(),
}

// A preset is one source's habits.
type preset struct {
	name   string // of the format
	source string // as a report names it
	roles  roles
	units  map[string]string // by quantity, where the file states none
	// marks recognises the source by its header.
	marks func(h *header) bool
	// order names the columns of a file without a header, and bare matches a row of one.
	order string
	bare  *regexp.Regexp
	// run names the columns in which a second value means that several recordings share the file.
	run string
	// noPosition is what to do about a file without coordinates, if no option can help.
	noPosition string

	stepwise  bool   // as in source.Facts
	reference string // the same
	// fromEast says that headings run counter-clockwise from east, as in mathematics.
	fromEast bool
	// corner says that x and y are the lower ends of a box whose sides are the columns width and height.
	corner bool
	// frameStep is the milliseconds between two frames, by which recording periods can be told apart.
	frameStep float64
	sumo      bool
}

var commonPreset = &preset{name: "csv", roles: usualRoles, marks: func(*header) bool { return true }}

var gpsPreset = &preset{
	name: "gps",
	roles: usualRoles.without("x", "y").with(map[string]string{
		"speed": "speed groundspeed velocity sog vehiclespeed vel v spd", "heading": "heading bearing course cog azimuth"}),
	marks: func(h *header) bool { return h.fits("lon") && h.fits("lat") && !h.has(usualRoles["x"].Names) },
}

// sumoPreset covers native CSV and Parquet under each --output.column-header, and xml2csv.py.
var sumoPreset = &preset{
	name: "sumo-csv", source: "SUMO",
	roles: only(map[string]string{"time": "timesteptime time"}),
	units: map[string]string{"time": "s"},
	marks: func(h *header) bool {
		return h.has("timesteptime") || h.has("time") && h.has("id") && (h.has("pos") && h.has("lane edge") || h.has("angle") && h.has("slope edge"))
	},
	order: "time id x y angle type speed pos lane edge slope",
	bare:  regexp.MustCompile(`^[\d:.]+([;,\t][^;,\t]*){7}[;,\t]([^;,\t]+_\d+[;,\t]|[;,\t][^;,\t]*)[;,\t][-\d.]*$`),
	sumo:  true,
}

// ngsimPreset takes the local coordinates, x across the road and y along it.
var ngsimPreset = &preset{
	name: "ngsim", source: "NGSIM",
	roles: only(map[string]string{"time": "globaltime", "frame": "frameid", "vehicle": "vehicleid", "x": "localx", "y": "localy",
		"speed": "vvel", "lane": "laneid", "length": "vlength"}),
	units: map[string]string{"time": "ms", "position": "ft", "speed": "ft/s", "length": "ft"},
	marks: func(h *header) bool { return h.has("vehicleid") && h.has("localx") && h.has("globaltime") },
	order: "Vehicle_ID Frame_ID Total_Frames Global_Time Local_X Local_Y Global_X Global_Y v_Length v_Width v_Class v_Vel v_Acc " +
		"Lane_ID Preceding Following Space_Headway Time_Headway",
	bare: regexp.MustCompile(`^(\d+[\s,;]+){3}\d{10,13}([\s,;]+[-\d.]+){14}$`),
	run:  "location", stepwise: true, reference: source.Front, frameStep: 100,
}

// vissimPreset covers the names of version 7 and those before it.
var vissimPreset = &preset{
	name: "vissim",
	roles: only(map[string]string{"time": "simsec t", "vehicle": "no vehnr", "x": "coordfrontx worldx coordfront", "y": "coordfronty worldy coordfront",
		"rear_x": "coordrearx rworldx coordrear", "rear_y": "coordreary rworldy coordrear",
		"speed": "speed v vms", "road": `lane\link\no lane\link link`, "lane": `lane\index lane`, "length": "length"}),
	units:      map[string]string{"time": "s", "position": "m", "speed": "km/h"},
	marks:      func(h *header) bool { return h.has("simsec") && h.has("no") || h.has("vehnr") && h.has("t") },
	noPosition: "add CoordFront to the attributes of Vissim's vehicle record, and run it again",
	run:        "simrun", stepwise: true, reference: source.Front,
}

// highDPreset takes the width of a vehicle's box as its length, since the motorway runs along x.
// AD4CHE has the same columns with other meanings, and orientation besides.
var highDPreset = &preset{
	name: "highd", source: "highD",
	roles: usualRoles.with(map[string]string{"length": "width"}),
	units: map[string]string{"frame": "25Hz", "position": "m", "speed": "m/s"},
	marks: func(h *header) bool {
		return h.has("frame") && h.has("x") && h.has("width") && h.has("height") && h.has("xvelocity") && !h.has("orientation")
	},
	stepwise: true, reference: source.Centre, corner: true,
}

// inDPreset also covers rounD, exiD and uniD.
var inDPreset = &preset{
	name: "ind", source: "inD",
	roles: usualRoles,
	units: map[string]string{"frame": "25Hz", "position": "m", "speed": "m/s"},
	marks: func(h *header) bool {
		return h.has("frame") && h.has("trackid") && h.has("xcenter") && h.has("tracklifetime")
	},
	run: "recordingid", stepwise: true, reference: source.Centre, fromEast: true,
}

// interactionPreset also covers SinD.
var interactionPreset = &preset{
	name: "interaction", source: "INTERACTION",
	roles: usualRoles.with(map[string]string{"heading": "psi yaw heading"}),
	units: map[string]string{"position": "m", "speed": "m/s"},
	marks: func(h *header) bool {
		return h.has("trackid") && h.has("frameid") && h.has("timestampms") && h.has("agenttype")
	},
	run: "caseid", stepwise: true, reference: source.Centre, fromEast: true,
}

var pneumaPreset = &preset{name: "pneuma", roles: gpsPreset.roles, units: map[string]string{"speed": "km/h"}, stepwise: true}
