package outlines

import (
	"bytes"
	"slices"
	"strings"

	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

// readPolygons takes the types building, building.yes and so on. Parks and water share the file.
func (out *File) readPolygons(f *text.File) error {
	const kind, points, geo = 0, 1, 2
	s := xmlscan.New(f, "type", "shape", "geo")
	defer s.Close()
	for s.Next() {
		if s.Kind == xmlscan.End || s.Kind == xmlscan.Comment || string(s.Name) != "poly" {
			continue
		}
		if family, _, _ := strings.Cut(string(s.Attr(kind)), "."); family != "building" {
			out.Others++
			continue
		}
		var outline ring
		for point := range bytes.FieldsSeq(s.Attr(points)) {
			numbers := append(bytes.Split(point, []byte(",")), nil)
			x, okX := text.ParseFloat(numbers[0])
			y, okY := text.ParseFloat(numbers[1])
			if !okX || !okY || len(numbers) > 4 {
				return s.Errorf("%.40q in a shape is no point; write x,y with spaces between the points", point)
			}
			outline = append(outline, [2]float64{x, y})
		}
		if outline == nil {
			return s.Errorf("a building has no shape; give it one, or remove it")
		}
		if err := out.add([]ring{outline}, slices.Contains([]string{"1", "true", "yes", "on", "x"}, strings.ToLower(string(s.Attr(geo))))); err != nil {
			return s.Errorf("%w", err)
		}
	}
	return s.Err()
}
