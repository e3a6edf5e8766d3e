package report

import (
	"math"
	"slices"

	"beaconry/analysis/report/internal/chart"
)

const snapshotTable = "trafficmap_snapshot"

// snapshotFigure sets the maps of the first few runs beside the traffic that they describe.
func (s study) snapshotFigure(a arrangement) []*figure {
	const mostLanes = 2
	last := len(a.facets) - 1
	var panels []chart.Panel
	lanesAtMost := 1
	for i := range min(len(a.series), mostFacets) {
		for _, r := range a.in(last, i) {
			rows, moment := fullestSnapshot(r.rows[snapshotTable])
			vehicles := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.text("kind") != "vehicle" })
			lanes, _ := commonest(vehicles, laneKeys, mostLanes)
			slices.Sort(lanes)
			for _, lane := range lanes {
				p := lanePanel(rows, lane)
				p.Title = title(r.label(s.Swept), lane, moment)
				panels = append(panels, p)
			}
			lanesAtMost = max(lanesAtMost, len(lanes))
		}
	}
	return newFigure(snapshotTable, "One vehicle's map against the traffic ahead of it, at one instant of the first replication: "+
		"the snapshot that maps the most vehicles, in its fullest lanes.", panels, lanesAtMost)
}

var laneKeys = []string{"road", "lane"}

// fullestSnapshot returns the rows of the instant and collector that map the most vehicles.
func fullestSnapshot(rows []row) ([]row, string) {
	keys := []string{"time_s", "collector"}
	counted := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.text("kind") != "vehicle" || r.cell("map_speed_mps") == nil })
	if len(counted) == 0 {
		counted = rows
	}
	best, _ := commonest(counted, keys, 1)
	if len(best) == 0 {
		return nil, ""
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return partOf(r, keys) != best[0] })
	return rows, "at " + number(rows[0].number("time_s"), 3) + " s"
}

func lanePanel(rows []row, lane string) chart.Panel {
	truth := chart.Series{Name: "vehicles", Mark: chart.Specks}
	believed := chart.Series{Name: "the map's speed there", Mark: chart.Line}
	entries := chart.Series{Name: "entries of the map", Style: 1, Mark: chart.Rings}
	point := func(r row, speed string) chart.Point {
		return chart.Point{X: r.number("distance_m"), Y: r.number(speed), Low: math.NaN(), High: math.NaN()}
	}
	road := ""
	for _, r := range rows {
		if r.text("kind") == "vehicle" && partOf(r, laneKeys) == lane {
			road = r.text("road")
			truth.Points, believed.Points = append(truth.Points, point(r, "true_speed_mps")), append(believed.Points, point(r, "map_speed_mps"))
		}
	}
	for _, r := range rows {
		// An entry without a lane holds for all lanes of its road.
		if r.text("kind") == "entry" && (partOf(r, laneKeys) == lane || r.cell("lane") == nil && r.text("road") == road) {
			entries.Points = append(entries.Points, point(r, "map_speed_mps"))
		}
	}
	slices.SortStableFunc(believed.Points, byX)
	return chart.Panel{X: chart.Axis{Label: "Distance ahead (m)", Zero: true}, Y: chart.Axis{Label: "Speed (m/s)", Zero: true},
		Series: []chart.Series{truth, believed, entries}}
}
