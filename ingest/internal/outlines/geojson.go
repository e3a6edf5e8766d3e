package outlines

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"beaconry/internal/text"
)

// An object is any of GeoJSON's.
type object struct {
	Type        string
	Features    []object
	Geometry    *object
	Geometries  []object
	Coordinates json.RawMessage
	Properties  map[string]any
}

type polygon struct {
	rings  []ring
	tagged bool // it has the property building
	isNone bool // which says no
}

// readGeoJSON takes the polygons with the property building, or all if none has it. The
// standard has only degrees, but a file whose numbers cannot be degrees is in metres.
func (out *File) readGeoJSON(f *text.File) error {
	data, err := io.ReadAll(f.Text())
	if err != nil {
		return err
	}
	var root object
	if err := json.Unmarshal(data, &root); err != nil {
		line := 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line = 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		}
		return f.Errorf(line, "not GeoJSON (%w); mend it, or export it again", err)
	}
	polygons, err := root.polygons(polygon{})
	if err != nil {
		return f.Errorf(0, "%w", err)
	}
	tags := slices.ContainsFunc(polygons, func(p polygon) bool { return p.tagged })
	degrees := !slices.ContainsFunc(polygons, func(p polygon) bool { return !p.mayBeDegrees() })
	for _, p := range polygons {
		if tags && (!p.tagged || p.isNone) {
			out.Others++
		} else if err := out.add(p.rings, degrees); err != nil {
			return f.Errorf(0, "%w", err)
		}
	}
	return nil
}

// mayBeDegrees is false for a polygon beyond the Earth's numbers, or with a side of over 50 km.
func (p polygon) mayBeDegrees() bool {
	for _, r := range p.rings {
		for _, point := range r {
			if math.Abs(point[0]) > 180 || math.Abs(point[1]) > 180 || math.Hypot(point[0]-r[0][0], point[1]-r[0][1]) > 0.5 {
				return false
			}
		}
	}
	return true
}

func (o *object) polygons(like polygon) (all []polygon, err error) {
	if value := o.Properties["building"]; value != nil {
		like.tagged, like.isNone = true, value == "no" || value == false
	}
	var many [][][][]float64
	switch o.Type {
	case "Polygon":
		many = make([][][][]float64, 1)
		err = json.Unmarshal(o.Coordinates, &many[0])
	case "MultiPolygon":
		err = json.Unmarshal(o.Coordinates, &many)
	}
	if err != nil {
		return nil, fmt.Errorf("the coordinates %.40s are not those of a %s; export the file again", o.Coordinates, o.Type)
	}
	for _, rings := range many {
		p := like
		for _, points := range rings {
			var r ring
			for _, point := range points {
				if len(point) < 2 {
					return nil, fmt.Errorf("the point %v lacks a coordinate; export the file again", point)
				}
				r = append(r, [2]float64(point))
			}
			p.rings = append(p.rings, r)
		}
		all = append(all, p)
	}
	children := slices.Concat(o.Features, o.Geometries)
	if o.Geometry != nil {
		children = append(children, *o.Geometry)
	}
	for i := range children {
		more, err := children[i].polygons(like)
		if all = append(all, more...); err != nil {
			return nil, err
		}
	}
	return all, nil
}
