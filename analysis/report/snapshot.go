package report

import (
	"math"
	"slices"

	"beaconry/analysis/report/internal/chart"
)

const snapshotTable = "trafficmap_snapshot"

var snapshotColumns = []string{"time_s", "collector", "kind", "road", "lane", "distance_m", "true_speed_mps", "map_speed_mps"}

// snapshotFigure sets a few maps beside the traffic that they describe: in the
// facet whose maps have the most entries, those that have the most.
func (s study) snapshotFigure(a arrangement) []*figure {
	const mostLanes = 2
	entries := func(runs ...*run) (n int) {
		for _, r := range runs {
			for _, row := range r.rows[snapshotTable] {
				if row.text("kind") == "entry" {
					n++
				}
			}
		}
		return n
	}
	runs := slices.Clone(slices.MaxFunc(a.facets, func(a, b group) int { return entries(a.runs...) - entries(b.runs...) }).runs)
	runs = slices.DeleteFunc(runs, func(r *run) bool { return r.rows[snapshotTable] == nil })
	slices.SortStableFunc(runs, func(a, b *run) int { return entries(b) - entries(a) })
	var panels []chart.Panel
	lanesAtMost := 1
	for _, r := range runs[:min(len(runs), mostFacets)] {
		rows, moment := fullestSnapshot(r.rows[snapshotTable])
		vehicles := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.text("kind") != "vehicle" })
		lanes, _ := commonest(vehicles, laneKeys, mostLanes)
		slices.Sort(lanes)
		for _, lane := range lanes {
			p := lanePanel(rows, lane)
			p.Title = title(r.label(s.Swept), lane+", "+moment)
			panels = append(panels, p)
		}
		lanesAtMost = max(lanesAtMost, len(lanes))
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
