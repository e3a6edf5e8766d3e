package analysis

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"beaconry/table"
)

// runOf returns a run with one figure x, whose replications counted the sums given.
func runOf(kind table.Estimate, sums ...table.Sum) *Run {
	return &Run{Replications: len(sums), Tallies: func(i int) ([]*table.Tally, error) {
		t := &table.Tally{Name: "t", Figures: []table.Figure{{Name: "x", Estimate: kind}}}
		t.Row().Sums[0] = sums[i]
		return []*table.Tally{t}, nil
	}}
}

func values(amounts ...float64) (sums []table.Sum) {
	for _, a := range amounts {
		sums = append(sums, table.Sum{Amount: a, Weight: 1})
	}
	return sums
}

func tableOf(t *testing.T, name string, runs ...*Run) *table.Table {
	t.Helper()
	tables, err := Tables(t.Context(), runs)
	if err != nil {
		t.Fatal(err)
	}
	for _, tb := range tables {
		if tb.Meta.Name == name {
			return tb
		}
	}
	t.Fatalf("no table %s", name)
	return nil
}

// want checks the first row. NaN stands for null.
func want(t *testing.T, tb *table.Table, cells map[string]float64) {
	t.Helper()
	for column, value := range cells {
		got, ok := tb.Rows[0][tb.Index(column)].(float64)
		if ok == math.IsNaN(value) || ok && math.Abs(got-value) > 1e-3 {
			t.Errorf("%s = %v, want %v", column, tb.Rows[0][tb.Index(column)], value)
		}
	}
}

func TestIntervals(t *testing.T) {
	null := math.NaN()
	for name, c := range map[string]struct {
		run          *Run
		x, low, high float64
	}{
		// 3 ± 2.776 √(2.5/5)
		"Student":         {runOf(table.Mean, values(1, 2, 3, 4, 5)...), 3, 1.037, 4.963},
		"one replication": {runOf(table.Mean, values(2)...), 2, null, null},
		"no weight":       {runOf(table.Mean, table.Sum{}, table.Sum{}), null, null, null},
		// 7/4, not the mean of 1 and 2; the influences are ∓3/16, so 12.706 × 3/8 either way.
		"weights":  {runOf(table.Signed, table.Sum{Amount: 1, Weight: 1}, table.Sum{Amount: 6, Weight: 3}), 1.75, -3.015, 6.515},
		"bounded":  {runOf(table.Share, values(0, 1, 1)...), 0.667, 0, 1},
		"10 of 10": {runOf(table.Chance, values(1, 1, 1, 1, 1, 1, 1, 1, 1, 1)...), 1, 0.7225, 1},
		// The margin is 4.303/30, as wide as that of 6.018 independent trials.
		"29 of 30 in three": {runOf(table.Chance, table.Sum{Amount: 10, Weight: 10}, table.Sum{Amount: 10, Weight: 10}, table.Sum{Amount: 9, Weight: 10}), 0.967, 0.571, 0.998},
		"8 of 10":           {runOf(table.Chance, values(1, 1, 1, 1, 1, 1, 1, 1, 0, 0)...), 0.8, 0.490, 0.943},
	} {
		t.Run(name, func(t *testing.T) {
			want(t, tableOf(t, "t", c.run), map[string]float64{"x": c.x, "x_lo": c.low, "x_hi": c.high})
		})
	}
}

func TestPairingCancelsWhatTheRunsShare(t *testing.T) {
	base, ours := runOf(table.Mean, values(10, 20, 30, 40, 50)...), runOf(table.Mean, values(11, 22, 33, 44, 55)...)
	ours.Baseline, ours.BaselineName = base, "base"
	want(t, tableOf(t, "comparison", base, ours), map[string]float64{"value": 33, "baseline_value": 30,
		"difference": 3, "difference_lo": 1.037, "difference_hi": 4.963, "ratio": 1.1, "ratio_lo": 1.1, "ratio_hi": 1.1})
}

// Ages are exponential with mean 1 s, so the mean is 1 and the median ln 2.
func TestIntervalsCoverTheTruth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	const trials = 400
	covered := map[string]int{}
	for range trials {
		tb := tableOf(t, "t", &Run{Replications: 12, Tallies: func(int) ([]*table.Tally, error) {
			tally := &table.Tally{Name: "t", Figures: []table.Figure{{Name: "mean"}, {Name: "median", Estimate: table.Quantile, Level: 0.5}}}
			row := tally.Row()
			row.Ages = make([]float64, table.AgeBin(50))
			for range 30 + rng.IntN(60) {
				age := rng.ExpFloat64()
				row.Add(0, age, 1)
				row.Ages[table.AgeBin(age)]++
			}
			return []*table.Tally{tally}, nil
		}})
		for name, truth := range map[string]float64{"mean": 1, "median": math.Ln2} {
			if tb.Rows[0][tb.Index(name+"_lo")].(float64) <= truth && truth <= tb.Rows[0][tb.Index(name+"_hi")].(float64) {
				covered[name]++
			}
		}
	}
	for _, name := range []string{"mean", "median"} {
		if share := float64(covered[name]) / trials; math.Abs(share-0.95) > 0.035 {
			t.Errorf("the interval of the %s held the truth in %.1f%% of trials", name, 100*share)
		}
	}
}

func TestLayout(t *testing.T) {
	listing := func(label string, value any, ids ...string) *Run {
		return &Run{Replications: 1, Labels: []Label{{table.Column{Name: label}, value}}, Tallies: func(int) ([]*table.Tally, error) {
			tally := &table.Tally{Name: "t", Keys: []table.Column{{Name: "id"}}}
			for _, id := range ids {
				tally.Row(id)
			}
			return []*table.Tally{tally}, nil
		}}
	}
	tb := tableOf(t, "t", listing("a", "x", "bus", "10", "2"), listing("b", "y", "1"))
	one := int64(1)
	if rows := [][]any{{"x", nil, "2", one}, {"x", nil, "10", one}, {"x", nil, "bus", one}, {nil, "y", "1", one}}; !reflect.DeepEqual(tb.Rows, rows) {
		t.Errorf("rows %v, want %v", tb.Rows, rows)
	}
	if _, err := Tables(t.Context(), []*Run{listing("id", "x", "1")}); err == nil {
		t.Error("a label took the name of a key without an error")
	}
}

func TestEachReplication(t *testing.T) {
	r := runOf(table.Mean, table.Sum{Amount: 1, Weight: 4}, table.Sum{})
	r.EachReplication = true
	if got, rows := tableOf(t, "t_by_replication", r).Rows, [][]any{{int64(0), 0.25}, {int64(1), nil}}; !reflect.DeepEqual(got, rows) {
		t.Errorf("rows %v, want %v", got, rows)
	}
}
