package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"beaconry/analysis/report/internal/chart"
	"beaconry/internal/geo"
	"beaconry/internal/unit"
	"beaconry/table"
)

// mostMaps is how many runs of an experiment get a map or a playback, and mostShapes how many roads or buildings one shows.
const (
	mostMaps   = 6
	mostShapes = 20000
)

// A layer is a map of one figure of a table by place.
type layer struct {
	table, column, label, caption string
	complement                    bool // it shows 1 less the figure, so that dark is bad
}

var (
	layers = []layer{
		{"awareness_by_place", "blackout_fraction", "Blackout fraction", "Where awareness fails: the blackout fraction of the receivers in each square.", false},
		{"fcw_by_place", "reliability", "Share of time without a fresh record of the leader", "Where a follower does not know of the vehicle directly ahead.", true},
	}
	measuredLayer = layer{"fit_by_place", "measured_delivery_ratio", "Share of beacons lost", "Where the log lost its beacons.", true}
)

// A town is what a stored trace says of its surroundings.
type town struct {
	Roads      [][][2]float64 `json:"roads"`
	Buildings  [][][2]float64 `json:"buildings"`
	units      [][2]float64
	projection string
}

// townOf returns an empty town for a generated trace.
func (r *results) townOf(trace string) (*town, error) {
	if r.towns[trace] != nil {
		return r.towns[trace], nil
	}
	t := &town{Roads: [][][2]float64{}, Buildings: [][][2]float64{}}
	r.towns[trace] = t
	i := slices.IndexFunc(r.manifest.Traces, func(p table.ManifestPart) bool { return p.Name == trace })
	if i < 0 {
		return t, nil
	}
	for _, u := range r.manifest.Traces[i].Units {
		t.units = append(t.units, [2]float64{u.X, u.Y})
	}
	if len(r.manifest.Traces[i].Files) == 0 {
		return t, nil
	}
	stored, err := table.OpenTrace(filepath.Join(r.dir, r.manifest.Traces[i].Files[0]))
	if err != nil {
		return nil, err
	}
	if network := stored.Detail.Network; network != nil {
		for _, e := range network.Edges {
			if !e.Internal && len(e.Lanes) > 0 && len(t.Roads) < mostShapes {
				t.Roads = append(t.Roads, e.Lanes[len(e.Lanes)/2].Shape)
			}
		}
	}
	known := cmp.Or(stored.Detail.Town, new(table.Town))
	for _, b := range known.Buildings[:min(len(known.Buildings), mostShapes)] {
		t.Buildings = append(t.Buildings, b.Outline)
	}
	t.projection = cmp.Or(known.Projection, stored.Detail.Frame)
	return t, stored.Close()
}

func (l layer) squares(rows []row) (squares []chart.Square) {
	for _, r := range rows {
		if v := r.number(l.column); !math.IsNaN(v) && !(r.number("leader") > 1) {
			if l.complement {
				v = 1 - v
			}
			squares = append(squares, chart.Square{X: r.number("x_m"), Y: r.number("y_m"), Value: v})
		}
	}
	return squares
}

// maps returns a figure for each layer, with a panel for each of the experiment's first runs.
func (r *results) maps(e *experiment) (figures []*figure, err error) {
	width, _ := unit.Parse(e.Parameters["measure.place"], "m")
	for _, l := range layers {
		m, features := &chart.Map{Label: l.label, Width: width}, []feature{}
		for _, one := range e.runs[:min(len(e.runs), mostMaps)] {
			squares := l.squares(one.rows[l.table])
			if squares == nil {
				continue
			}
			t, err := r.townOf(one.trace)
			if err != nil {
				return nil, err
			}
			m.Panels = append(m.Panels, chart.MapPanel{Title: one.label(e.Swept), Squares: squares, Roads: t.Roads, Buildings: t.Buildings, Units: t.units})
			if projection, ok := geo.Parse(t.projection); ok {
				for _, square := range one.rows[l.table] {
					features = append(features, newFeature(square, projection, square.number("x_m"), square.number("y_m"), width))
				}
			}
		}
		caption := l.caption
		if slices.ContainsFunc(m.Panels, func(p chart.MapPanel) bool { return p.Units != nil }) {
			caption += " A triangle is a roadside unit."
		}
		if len(e.runs) > mostMaps {
			caption += fmt.Sprintf(" The table has %d more runs.", len(e.runs)-mostMaps)
		}
		figures = append(figures, l.figure(m, caption, features)...)
	}
	return figures, nil
}

func (l layer) figure(m *chart.Map, caption string, features []feature) []*figure {
	if m.Panels == nil || !(m.Width > 0) {
		return nil
	}
	f := &figure{name: l.table, Caption: caption, area: m}
	if len(features) > 0 {
		f.GeoJSON, _ = json.Marshal(map[string]any{"type": "FeatureCollection", "features": features}) // no cell is NaN
	}
	return []*figure{f}
}

// placeFigure maps the measured losses. The squares are as wide as the nearest two are apart.
func (f *fit) placeFigure() []*figure {
	rows, width, features := f.rows[measuredLayer.table], math.Inf(1), []feature{}
	for _, column := range []string{"x_m", "y_m"} {
		var values []float64
		for _, r := range rows {
			values = append(values, r.number(column))
		}
		values = slices.Compact(slices.Sorted(slices.Values(values)))
		for i := 1; i < len(values); i++ {
			width = min(width, values[i]-values[i-1])
		}
	}
	if math.IsInf(width, 0) {
		return nil
	}
	for _, r := range rows {
		if lon, lat := r.number("lon_deg"), r.number("lat_deg"); !math.IsNaN(lon) {
			features = append(features, newFeature(r, geo.Mercator{Meridian: lon, Scale: 1}.WithOrigin(lon, lat), 0, 0, width))
		}
	}
	return measuredLayer.figure(&chart.Map{Label: measuredLayer.label, Width: width, Panels: []chart.MapPanel{{Squares: measuredLayer.squares(rows)}}},
		measuredLayer.caption, features)
}

// A feature is a square of GeoJSON, with the cells of its row.
type feature struct {
	Type       string         `json:"type"`
	Geometry   map[string]any `json:"geometry"`
	Properties map[string]any `json:"properties"`
}

func newFeature(r row, projection geo.Mercator, x, y, width float64) feature {
	var ring [][2]float64
	for _, corner := range [...][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}} {
		lon, lat, _ := projection.Unproject(x+corner[0]*width/2, y+corner[1]*width/2)
		ring = append(ring, [2]float64{math.Round(lon*1e7) / 1e7, math.Round(lat*1e7) / 1e7})
	}
	properties := map[string]any{}
	for column := range r.columns {
		if cell := r.cell(column); cell != nil {
			properties[column] = cell
		}
	}
	return feature{"Feature", map[string]any{"type": "Polygon", "coordinates": [][][2]float64{ring}}, properties}
}
