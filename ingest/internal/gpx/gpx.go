// Package gpx reads the tracks of a GPX 1.0 or 1.1 file, as phones and navigation devices write it.
package gpx

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

// Format is GPX. Each <trk> is a vehicle.
var Format = source.Format{
	Name:   "gpx",
	Detect: func(in *source.Input) bool { return xmlscan.Root(in.File.Head()) == "gpx" },
	Read:   read,
	Joins:  true,
}

type reader struct {
	in     *source.Input
	open   []string // the elements around the token
	value  []byte   // the text of the innermost one
	tracks int
	name   string // of the track

	point source.Record
	time  time.Duration
	timed bool // the point has a time
	some  bool // some point had one
}

func read(_ context.Context, in *source.Input) error {
	in.Frame, in.UnsureSpeed = source.Degrees, true
	r, limited := &reader{in: in}, &io.LimitedReader{R: in.File.Text()}
	d := xml.NewDecoder(limited)
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		limited.N = xmlscan.MaxTag
		token, err := d.Token()
		if err == nil {
			err = r.take(token)
		}
		if err == nil && limited.N > 0 {
			continue
		}
		line, _ := d.InputPos()
		syntax, malformed := errors.AsType[*xml.SyntaxError](err)
		switch {
		case limited.N == 0:
			return in.File.Errorf(line, "a tag or its text is longer than the limit of %d MiB; is a quote or a > missing?", xmlscan.MaxTag>>20)
		case errors.Is(err, text.ErrCut), malformed && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
			in.Cut(in.File.Errorf(line, "%w here", text.ErrCut), false, 0)
			return nil
		case malformed:
			return in.File.Errorf(line, "%.200s; mend the XML", syntax.Msg)
		case !errors.Is(err, io.EOF):
			return in.File.Errorf(line, "%w", err)
		case !r.some:
			return in.File.Errorf(0, "no <trkpt> has a <time>, so this is a planned route or a list of places; export the recorded track")
		}
		return nil
	}
}

func (r *reader) take(token xml.Token) (err error) {
	switch t := token.(type) {
	case xml.StartElement:
		if len(r.open) == xmlscan.MaxDepth {
			return fmt.Errorf("elements nest deeper than the limit of %d", xmlscan.MaxDepth)
		}
		r.open, r.value = append(r.open, t.Name.Local), r.value[:0]
		return r.start(t)
	case xml.CharData:
		r.value = append(r.value, t[:min(len(t), xmlscan.MaxTag-len(r.value))]...)
	case xml.EndElement:
		r.open = r.open[:len(r.open)-1]
		return r.end(t.Name.Local, strings.TrimSpace(string(r.value)))
	}
	return nil
}

func (r *reader) start(e xml.StartElement) (err error) {
	switch e.Name.Local {
	case "trk":
		r.tracks, r.name = r.tracks+1, ""
	case "trkpt":
		r.point, r.timed = source.Blank(), false
		for _, a := range e.Attr {
			if a.Name.Local == "lon" && err == nil {
				r.point.X, err = number("lon", a.Value)
			} else if a.Name.Local == "lat" && err == nil {
				r.point.Y, err = number("lat", a.Value)
			}
		}
	}
	return err
}

// end reads an element's text. GPX 1.1 has speed and course only among a point's extensions, under any prefix.
func (r *reader) end(element, value string) (err error) {
	switch inPoint := slices.Contains(r.open, "trkpt"); {
	case element == "trkpt":
		return r.add()
	case element == "name" && slices.Equal(r.open, []string{"gpx", "trk"}):
		r.name = value
	case !inPoint || value == "":
	case element == "time":
		var form text.TimeForm
		if r.time, form = text.ParseTime([]byte(value), time.Second); form == text.NoTime {
			return fmt.Errorf("the time %.40q is not of the form 2024-01-31T14:05:09Z; mend or remove the point", value)
		}
		r.timed, r.some = true, true
	case element == "speed":
		r.point.Speed, err = number(element, value)
	case element == "course", element == "bearing":
		r.point.Heading, err = number(element, value)
	case element == "fix" && value == "none":
		r.point.X, r.point.Y = 0, 0
	}
	return err
}

func (r *reader) add() (err error) {
	if !r.timed {
		r.in.Drop("without a time")
		return nil
	}
	name := r.in.Unnamed
	if r.in.NoIDs = r.tracks <= 1; !r.in.NoIDs {
		name = fmt.Sprintf("%s/%d", name, r.tracks)
	}
	if !r.in.Joined { // a device gives all its recordings much the same name
		name = cmp.Or(r.name, name)
	}
	if r.point.Vehicle, err = r.in.Vehicles.Index([]byte(name)); err != nil {
		return err
	}
	return r.in.AddFix(r.time, &r.point)
}

func number(name, value string) (float64, error) {
	v, ok := text.ParseFloat([]byte(strings.TrimSpace(value)))
	if !ok {
		return math.NaN(), fmt.Errorf("the %s %.40q is not a number; mend or remove the point", name, value)
	}
	return v, nil
}
