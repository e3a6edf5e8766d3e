package fit

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconry/table"
)

// byPlace returns the table fit_by_place, if the log was ingested with places.
func byPlace(ctx context.Context, logPath string) (tables []*table.Table, err error) {
	log, err := table.OpenLog(logPath)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	at := slices.Index(log.Labels, table.PlaceLabel)
	if at < 0 || log.Meta.Parameters["place"] == "" {
		return nil, nil
	}
	counts := map[string][2]int{}
	err = log.Each(func(b *table.Burst) error {
		if place := b.Labels[at]; place != "" && b.Received+b.Lost > 0 {
			counts[place] = [2]int{counts[place][0] + b.Received + b.Lost, counts[place][1] + b.Received}
		}
		return ctx.Err()
	})
	t := table.New("fit_by_place", slices.Concat(columns(table.Float, "x_m", "y_m", "lon_deg", "lat_deg"),
		columns(table.Int, "beacons"), columns(table.Float, "measured_delivery_ratio"))...)
	for _, place := range slices.Sorted(maps.Keys(counts)) {
		cells, n := make([]any, 4), counts[place]
		for i, word := range strings.SplitN(place, " ", len(cells)) {
			cells[i], _ = strconv.ParseFloat(word, 64)
		}
		t.Add(append(cells, n[0], float64(n[1])/float64(n[0]))...)
	}
	slices.SortStableFunc(t.Rows, func(a, b []any) int {
		return cmp.Or(cmp.Compare(a[0].(float64), b[0].(float64)), cmp.Compare(a[1].(float64), b[1].(float64)))
	})
	return []*table.Table{t}, err
}
