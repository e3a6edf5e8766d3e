package sumo

import (
	"bytes"
	"context"
	"errors"
	"math"
	"regexp"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

// XML is the format of SUMO's --fcd-output, and of its --emission-output, which holds the same attributes.
var XML = source.Format{
	Name: "sumo-xml",
	Detect: func(in *source.Input) bool {
		root := xmlscan.Root(in.File.Head())
		return root == "fcd-export" || root == "emission-export"
	},
	Read:  readXML,
	Takes: []string{"vehicle_types"},
}

const (
	fcdTime = iota
	fcdID
	fcdX
	fcdY
	fcdAngle
	fcdSpeed
	fcdPos
	fcdLane
	fcdEdge
	fcdLength
	fcdType
)

var fcdAttributes = []string{"time", "id", "x", "y", "angle", "speed", "pos", "lane", "edge", "length", "type"}

type fcdReader struct {
	*xmlscan.Scanner
	in       *source.Input
	recorder *Recorder
	object   Object
	now      time.Duration
	inStep   bool
	oldAngle bool
	output   string // the option that wrote the file
	badValue error
}

func readXML(_ context.Context, in *source.Input) error {
	r := &fcdReader{Scanner: xmlscan.New(in.File, fcdAttributes...), in: in, recorder: NewRecorder(in)}
	defer r.Close()
	r.output = strings.TrimSuffix(xmlscan.Root(in.File.Head()), "-export") + "-output"
	for r.Next() {
		var err error
		switch {
		case r.Kind == xmlscan.Comment && r.Depth() == 0:
			r.readOptions(r.Name)
		case r.Kind == xmlscan.End:
			r.inStep = r.inStep && r.Depth() > 1
		case r.Kind != xmlscan.Comment:
			err = r.element()
		}
		if err != nil {
			return r.Errorf("%w", err)
		}
	}
	r.recorder.Finish()
	if errors.Is(r.Err(), text.ErrCut) {
		in.Cut(r.Err(), r.inStep, r.now)
		return nil
	}
	return r.Err()
}

func (r *fcdReader) element() error {
	switch string(r.Name) {
	case "vehicle":
		return r.add(Vehicle)
	case "person":
		return r.add(Person)
	case "container":
		return r.add(Container)
	case "timestep":
		var form text.TimeForm
		if r.now, form = text.ParseTime(bytes.TrimSpace(r.Attr(fcdTime)), time.Second); form == text.NoTime {
			return badAttribute("time", r.Attr(fcdTime))
		}
		r.inStep = r.Kind == xmlscan.Start
	default:
		if r.inStep && r.Attr(fcdX) != nil {
			r.in.Drop("of unknown elements")
		}
	}
	return nil
}

func (r *fcdReader) add(kind Kind) error {
	if !r.inStep {
		return errors.New("a vehicle or person stands outside any <timestep>; is this SUMO's --fcd-output?")
	}
	if r.recorder.Skips(kind) {
		return nil
	}
	o := &r.object
	o.Kind, o.ID, o.Type, o.LaneID, o.Lane = kind, r.Attr(fcdID), r.Attr(fcdType), r.Attr(fcdLane), -1
	if len(o.LaneID) == 0 {
		o.Edge = r.Attr(fcdEdge)
	}
	o.X, o.Y, o.Speed, o.Heading, o.Length = r.number(fcdX), r.number(fcdY), r.number(fcdSpeed), r.number(fcdAngle), math.NaN()
	if r.Attr(fcdLength) != nil {
		o.Length = r.number(fcdLength)
	}
	if o.HasXY = !math.IsNaN(o.X+o.Y) || r.Attr(fcdX) != nil && r.Attr(fcdY) != nil; !o.HasXY {
		o.Along = r.number(fcdPos)
	}
	if r.oldAngle {
		o.Heading = 180 - o.Heading
	}
	if r.badValue != nil {
		return r.badValue
	}
	return r.recorder.Add(r.now, o)
}

func (r *fcdReader) number(key int) float64 {
	value := r.Attr(key)
	if len(value) == 0 {
		return math.NaN()
	}
	v, ok := text.ParseFloat(value)
	if !ok {
		if v, ok = text.ParseFloat(bytes.TrimSpace(value)); !ok {
			r.badValue = badAttribute(fcdAttributes[key], value)
		}
	}
	return v
}

var (
	generator  = regexp.MustCompile(`generated on .* by .*(?i:sumo)`)
	geoOption  = regexp.MustCompile(`<(fcd|emission)-output\.geo value="(?i:true|1|yes|on|x|t)"`)
	mesoOption = regexp.MustCompile(`<mesosim value="(?i:true|1|yes|on|x|t)"`)
	// Before 0.25, angles ran counter-clockwise from south.
	oldVersion = regexp.MustCompile(`generated on .* Version 0\.(1?\d|2[0-4])\.`)
)

// readOptions reads the comment in which SUMO lists the options of the run.
func (r *fcdReader) readOptions(comment []byte) {
	switch {
	case bytes.Contains(comment, []byte("<"+r.output+".geo ")) && geoOption.Match(comment):
		r.in.Frame = source.ClaimedDegrees
	case generator.Match(comment) && bytes.Contains(comment, []byte("<"+r.output+" ")):
		r.in.Frame = source.Metres
	}
	r.in.Mesoscopic = r.in.Mesoscopic || mesoOption.Match(comment)
	r.oldAngle = r.oldAngle || oldVersion.Match(comment)
}
