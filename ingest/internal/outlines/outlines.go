// Package outlines reads buildings from SUMO's polygons and from GeoJSON.
package outlines

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/geo"
	"beaconry/internal/text"
	"beaconry/internal/walls"
	"beaconry/table"
)

type ring = [][2]float64

// A File holds buildings in the coordinates in which they were written.
type File struct {
	Name   string
	shapes []shape
	Others int // polygons that are no buildings
}

type shape struct {
	rings   []ring // the outline, and then its holes
	degrees bool
}

// maxCoordinate is beyond any map, in metres.
const maxCoordinate = 1e8

// Read reads a .poly.xml or a GeoJSON file.
func Read(f *text.File) (*File, error) {
	out, read := &File{Name: f.Name}, (*File).readPolygons
	switch root := xmlscan.Root(f.Head()); {
	case bytes.HasPrefix(bytes.TrimSpace(f.Head()), []byte("{")):
		read = (*File).readGeoJSON
	case root == "osm":
		return nil, f.Errorf(0, "a map of OpenStreetMap; turn it into a .poly.xml with SUMO's polyconvert")
	case root != "additional" && root != "shapes" && root != "polygons":
		return nil, f.Errorf(0, "neither a .poly.xml of SUMO nor GeoJSON; buildings takes one of these")
	}
	if err := read(out, f); err != nil {
		return nil, err
	}
	if len(out.shapes) == 0 {
		return nil, f.Errorf(0, "none of its %d polygons is a building; give them the type building, or in GeoJSON the property building", out.Others)
	}
	return out, nil
}

// add leaves out repeated points, and rings that enclose nothing.
func (f *File) add(rings []ring, degrees bool) error {
	s := shape{degrees: degrees}
	for i, r := range rings {
		for _, p := range r {
			if limit := [2]float64{180, 90}; !(max(math.Abs(p[0]), math.Abs(p[1])) < maxCoordinate) || degrees && (math.Abs(p[0]) > limit[0] || math.Abs(p[1]) > limit[1]) {
				return fmt.Errorf("the point %g, %g lies on no map; write metres, or longitude before latitude", p[0], p[1])
			}
		}
		if r = slices.Compact(r); len(r) > 1 && r[0] == r[len(r)-1] {
			r = r[:len(r)-1]
		}
		if len(r) > 2 && walls.Area(r) != 0 {
			s.rings = append(s.rings, r)
		} else if i == 0 {
			return nil
		}
	}
	if s.rings != nil {
		f.shapes = append(f.shapes, s)
	}
	return nil
}

// Degrees returns a longitude and a latitude of the file, if it has any.
func (f *File) Degrees() (lon, lat float64, ok bool) {
	for _, s := range f.shapes {
		if s.degrees {
			return s.rings[0][0][0], s.rings[0][0][1], true
		}
	}
	return 0, 0, false
}

// Buildings returns the buildings in metres. An outline that is given twice counts once,
// and one that lies inside another is its courtyard.
func (f *File) Buildings(projection geo.Mercator) []table.Building {
	var all []table.Building
	seen := map[string]bool{}
	for _, s := range f.shapes {
		var rings []ring
		for _, r := range s.rings {
			r = slices.Clone(r)
			for i := 0; s.degrees && i < len(r); i++ {
				x, y := projection.Project(r[i][0], r[i][1])
				r[i] = [2]float64{math.Round(x*1000) / 1000, math.Round(y*1000) / 1000}
			}
			rings = append(rings, r)
		}
		key := fmt.Sprint(slices.SortedFunc(slices.Values(rings[0]), func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) }))
		if !seen[key] {
			seen[key], all = true, append(all, table.Building{Outline: rings[0], Courtyards: rings[1:]})
		}
	}
	return nest(all)
}

// nest goes from large to small, so that a building in a courtyard is a building again.
func nest(all []table.Building) (kept []table.Building) {
	slices.SortStableFunc(all, func(a, b table.Building) int {
		return cmp.Compare(math.Abs(walls.Area(b.Outline)), math.Abs(walls.Area(a.Outline)))
	})
	const square, mostSquares = 100, 100 // m, and along each side of a building that may have a courtyard
	squareOf := func(p [2]float64) [2]int {
		return [2]int{int(math.Floor(p[0] / square)), int(math.Floor(p[1] / square))}
	}
	over := map[[2]int][]int{}
	for _, b := range all {
		near := over[squareOf(b.Outline[0])]
		if i := slices.IndexFunc(near, func(k int) bool { return encloses(&kept[k], b.Outline) }); i >= 0 {
			kept[near[i]].Courtyards = append(kept[near[i]].Courtyards, b.Outline)
			continue
		}
		low, high := walls.Bounds(b.Outline)
		from, to := squareOf(low), squareOf(high)
		for x := from[0]; x <= min(to[0], from[0]+mostSquares); x++ {
			for y := from[1]; y <= min(to[1], from[1]+mostSquares); y++ {
				over[[2]int{x, y}] = append(over[[2]int{x, y}], len(kept))
			}
		}
		kept = append(kept, b)
	}
	return kept
}

// encloses reports whether a ring lies inside a building, with no corner of its outline, and not in one of its courtyards.
func encloses(b *table.Building, r ring) bool {
	holds := func(outer ring) bool {
		return !slices.ContainsFunc(r, func(p [2]float64) bool { return !walls.Contains(outer, p[0], p[1]) || slices.Contains(outer, p) })
	}
	return holds(b.Outline) && !slices.ContainsFunc(b.Courtyards, holds)
}
