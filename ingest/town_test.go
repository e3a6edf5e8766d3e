package ingest

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"beaconry/internal/testenv"
	"beaconry/internal/walls"
	"beaconry/table"
)

func townFile(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const (
	inMetres  = "time,id,x,y\n0,a,-20,5\n1,a,-20,25\n"
	inDegrees = "time,id,lon,lat\n0,a,11,50\n9,a,11,50.001\n"
)

func withBuildings(t testing.TB, trace, buildings string) (*TraceReport, error) {
	return InspectTrace(t.Context(), townFile(t, "t.csv", trace), TraceOptions{Buildings: townFile(t, "b", buildings)})
}

func TestBuildingsAsSUMOAndGeoJSONWriteThem(t *testing.T) {
	block, yard := [][2]float64{{0, 0}, {100, 0}, {100, 100}, {0, 100}}, [][2]float64{{30, 30}, {70, 30}, {70, 70}}
	want := []table.Building{{Outline: block, Courtyards: [][][2]float64{yard}}}
	for name, text := range map[string]string{
		"SUMO": `<additional><poi id="p" x="1" y="1"/><poly id="yard" type="building.yes" shape="30,30,2 70,30,2 70,70,2"/>
			<poly id="12" type="building" shape="0,0 100,0 100,100 0,100 0,0"/><poly id="12#1" type="shop" shape="0,0 100,0 100,100 0,100 0,0"/>
			<poly id="again" type="building" shape="0,100 100,100 100,0 0,0"/><poly id="lake" type="water" shape="-90,0 0,0 0,90"/></additional>`,
		"GeoJSON": `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"building": "yes"}, "geometry":
			{"type": "MultiPolygon", "coordinates": [[[[0,0],[100,0],[100,100],[0,100],[0,0]], [[30,30],[70,30],[70,70],[30,30]]]]}},
			{"type": "Feature", "properties": {"leisure": "park"}, "geometry": {"type": "Polygon", "coordinates": [[[-90,0],[0,0],[0,90]]]}},
			{"type": "Feature", "properties": null, "geometry": {"type": "Point", "coordinates": [1,1]}}]}`,
	} {
		r, err := withBuildings(t, inMetres, text)
		if err != nil || !reflect.DeepEqual(r.detail.Town.Buildings, want) || r.Warnings != nil {
			t.Errorf("%s: %+v, error %v", name, r, err)
		}
	}
	// At 50 degrees north, a thousandth of a degree is 71.7 m to the east and 111.2 m to the north.
	for _, text := range []string{`<shapes><poly type="building" geo="1" shape="11.001,50 11.002,50 11.001,50.001"/></shapes>`,
		`{"type": "Polygon", "coordinates": [[[11.001,50],[11.002,50],[11.001,50.001]]]}`} {
		r, err := withBuildings(t, inDegrees, text)
		if err != nil {
			t.Fatal(err)
		}
		if p := r.detail.Town.Buildings[0].Outline[2]; math.Hypot(p[0]-71.7, p[1]-111.2) > 0.1 {
			t.Errorf("a corner lies at %v", p)
		}
	}
}

func TestBuildingsThatCannotBeRight(t *testing.T) {
	poly := func(attributes string) string { return "<additional>\n<poly " + attributes + "/></additional>" }
	for want, text := range map[string]string{
		"do not overlap":            poly(`type="building" shape="9000,0 9010,0 9000,10"`),
		"lie inside the buildings":  poly(`type="building" shape="-90,0 90,0 90,99 -90,99"`),
		"nothing says where":        poly(`type="building" geo="true" shape="11,50 11.1,50 11,50.1"`),
		"none of its 1 polygons":    poly(`type="park" shape="0,0 9,0 0,9"`),
		`b:2: "9;0" in a shape`:     poly(`type="building" shape="0,0 9;0 0,9"`),
		"b:2: the point NaN":        poly(`type="building" shape="0,0 NaN,0 0,9"`),
		"with SUMO's polyconvert":   "<osm/>",
		"b:2: not GeoJSON":          "{\n,}",
		"neither a .poly.xml of SU": "x,y\n1,2\n",
	} {
		r, err := withBuildings(t, inMetres, text)
		if said := fmt.Sprint(err); !strings.Contains(said, want) && (err != nil || !strings.Contains(fmt.Sprint(r.Warnings), want)) {
			t.Errorf("got %v and %+v, want %q", err, r, want)
		}
	}
}

func FuzzBuildings(f *testing.F) {
	f.Add(`<shapes><poly type="building" geo="0" shape="0,0 9,0 0,9"/><poly type="building" shape="1,1 2,1 1,2"/></shapes>`)
	f.Add(`{"type": "MultiPolygon", "coordinates": [[[[11,50],[11.1,50],[11,50.1]], []], []]}`)
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := withBuildings(t, inDegrees, text); err == nil {
			if count, metres := walls.New(r.detail.Town.Buildings).From(-5, -4).Cross(20, 30, math.MaxInt); count < 0 || !(metres >= 0) {
				t.Errorf("%d walls and %g m", count, metres)
			}
		}
	})
}

// plainCross cuts a line at every wall of every ring, and asks of the middle of each piece whether it is
// indoors: inside an odd number of rings if they are nested, and once for each otherwise.
func plainCross(rings [][][2]float64, p, q [2]float64) (count int, metres float64) {
	winds := func(ring [][2]float64, x, y float64) bool {
		turn := 0.0
		for i, a := range ring[1:] {
			turn += math.Remainder(math.Atan2(a[1]-y, a[0]-x)-math.Atan2(ring[i][1]-y, ring[i][0]-x), 2*math.Pi)
		}
		return math.Abs(turn) > math.Pi
	}
	for _, ring := range rings {
		cuts := []float64{0, 1}
		for i, b := range ring[1:] {
			a := ring[i]
			det := (q[0]-p[0])*(a[1]-b[1]) - (q[1]-p[1])*(a[0]-b[0])
			along, onWall := ((a[0]-p[0])*(a[1]-b[1])-(a[1]-p[1])*(a[0]-b[0]))/det, ((q[0]-p[0])*(a[1]-p[1])-(q[1]-p[1])*(a[0]-p[0]))/det
			if along > 0 && along < 1 && onWall >= 0 && onWall < 1 {
				cuts, count = append(cuts, along), count+1
			}
		}
		if len(cuts) == 2 && (math.Abs(ring[0][0]-p[0])+math.Abs(ring[0][1]-p[1]) > 500 || !winds(ring, p[0], p[1])) {
			continue
		}
		sign := 1.0
		for _, other := range rings {
			if &other[0] != &ring[0] && !slices.ContainsFunc(ring, func(c [2]float64) bool { return slices.Contains(other, c) || !winds(other, c[0], c[1]) }) {
				sign = -sign
			}
		}
		slices.Sort(cuts)
		for i, to := range cuts[1:] {
			if middle := (cuts[i] + to) / 2; winds(ring, p[0]+middle*(q[0]-p[0]), p[1]+middle*(q[1]-p[1])) {
				metres += sign * (to - cuts[i]) * math.Hypot(q[0]-p[0], q[1]-p[1])
			}
		}
	}
	return count, metres
}

func TestWallsInErlangenEqualAPlainComputation(t *testing.T) {
	text, err := os.ReadFile(testenv.FieldData(t, "city", "erlangen.poly.xml"))
	if err != nil {
		t.Fatal(err)
	}
	// Some courtyards are added, since the town has few: large rectangular buildings at half their size.
	rings := erlangenRings(t, string(text))
	whole := strings.Replace(string(text), "</shapes>", "", 1)
	for _, ring := range rings {
		if centre := [2]float64{(ring[0][0] + ring[len(ring)/2][0]) / 2, (ring[0][1] + ring[len(ring)/2][1]) / 2}; len(ring) == 5 && math.Abs(walls.Area(ring)) > 600 {
			yard, shape := slices.Clone(ring), ""
			for i, p := range ring {
				yard[i] = [2]float64{(p[0] + centre[0]) / 2, (p[1] + centre[1]) / 2}
				shape += fmt.Sprintf("%v,%v ", yard[i][0], yard[i][1])
			}
			rings, whole = append(rings, yard), whole+`<poly type="building" shape="`+shape+`"/>`
		}
	}
	r, err := withBuildings(t, "time,id,x,y\n0,a,646000,5493000\n9,a,646090,5493000\n", whole+"</shapes>")
	if err != nil {
		t.Fatal(err)
	}
	m, random, indoors, blocked := walls.New(r.detail.Town.Buildings), rand.New(rand.NewPCG(1, 2)), 0, 0
	const links = 1500
	for range links {
		corner, spread := rings[random.IntN(len(rings))][0], 1000*random.Float64()*random.Float64()
		p := [2]float64{corner[0] + 20*random.NormFloat64(), corner[1] + 20*random.NormFloat64()}
		q := [2]float64{p[0] + spread*random.NormFloat64(), p[1] + spread*random.NormFloat64()}
		count, metres := m.From(p[0], p[1]).Cross(q[0], q[1], math.MaxInt)
		if wantCount, wantMetres := plainCross(rings, p, q); count != wantCount || math.Abs(metres-wantMetres) > 1e-3 {
			t.Errorf("from %v to %v: %d walls and %.4f m, want %d and %.4f", p, q, count, metres, wantCount, wantMetres)
		}
		indoors, blocked = indoors+count%2, blocked+min(count, 1)
	}
	if t.Logf("of %d links, %d are blocked and %d have one end indoors; %d rings", links, blocked, indoors, len(rings)); indoors < links/10 {
		t.Error("too few links have an end indoors")
	}
}

func erlangenRings(t *testing.T, text string) (rings [][][2]float64) {
	var file struct {
		Polygons []struct {
			Type  string `xml:"type,attr"`
			Shape string `xml:"shape,attr"`
		} `xml:"poly"`
	}
	d := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(text, "?")))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := d.Decode(&file); err != nil {
		t.Fatal(err)
	}
	for _, p := range file.Polygons {
		var ring [][2]float64
		for point := range strings.FieldsSeq(p.Shape) {
			ring = append(ring, [2]float64{})
			if _, err := fmt.Sscanf(point, "%g,%g", &ring[len(ring)-1][0], &ring[len(ring)-1][1]); err != nil {
				t.Fatal(err)
			}
		}
		if ring[0] != ring[len(ring)-1] {
			ring = append(ring, ring[0])
		}
		if p.Type == "building" && walls.Area(ring) != 0 && !slices.ContainsFunc(rings, func(r [][2]float64) bool { return slices.Equal(r, ring) }) {
			rings = append(rings, ring)
		}
	}
	return rings
}
