package markov_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/ingest"
	"beaconry/replay/channel/markov"
	"beaconry/table"
)

type figures struct{ delivery, age, blackout float64 }

// draw returns n beacons of a plain chain, the first and the last received.
func draw(p []float64, n int, seed uint64) []bool {
	random, history := rand.New(rand.NewPCG(seed, 7)), len(p)-1
	fates := make([]bool, n)
	for i := range fates {
		fates[i] = random.Float64() < p[history] || i == 0 || i == n-1
		if history = history * 2 % len(p); fates[i] {
			history = (history + 1) % len(p)
		}
	}
	return fates
}

// orderTen returns a chain in which every one of the ten bits matters.
func orderTen() []float64 {
	p := make([]float64, 1024)
	for history := range p {
		odds := -2.4
		for bit, weight := range []float64{1, 0.5, 0.3, 0.5, 0.3, 0.4, 0.3, 0.4, 0.3, 0.9} {
			odds += weight * float64(history>>bit&1)
		}
		p[history] = 1 / (1 + math.Exp(-odds))
	}
	return p
}

// exact works out a plain chain's figures at 10 Hz by brute force: it runs the
// distribution over histories and ages until it has settled.
func exact(p []float64) (f figures) {
	const oldest = 400
	history, ages := make([]float64, len(p)), make([]float64, oldest)
	history[len(p)-1] = 1
	step := func(from []float64, received bool) []float64 {
		to := make([]float64, len(p))
		for s, share := range from {
			if to[s*2%len(p)] += share * (1 - p[s]); received {
				to[(s*2+1)%len(p)] += share * p[s]
			}
		}
		return to
	}
	for range 3000 {
		history = step(history, true)
	}
	fresh := make([]float64, len(p))
	for s, share := range history {
		fresh[(s*2+1)%len(p)] += share * p[s]
	}
	for a := range ages {
		for _, share := range fresh {
			ages[a] += share
		}
		if f.age += ages[a] * (float64(a) + 0.5) / 10; a >= 10 {
			f.blackout += ages[a]
		}
		fresh = step(fresh, false)
	}
	f.delivery = ages[0]
	return f
}

// A link is a sequence and the cells that follow time, sender and seq in its rows.
type link struct {
	fates []bool
	cells string
}

func writeLog(t testing.TB, columns string, links ...link) string {
	t.Helper()
	out := bytes.NewBufferString(strings.TrimSuffix("time,sender,seq,"+columns, ",") + "\n")
	for sender, l := range links {
		for slot, received := range l.fates {
			if received {
				fmt.Fprintln(out, strings.TrimSuffix(fmt.Sprintf("%d.%d,%d,%d,%s", slot/10, slot%10, sender, slot%128, l.cells), ","))
			}
		}
	}
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, out.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func pattern(bits string) []bool {
	fates := make([]bool, len(bits))
	for i := range bits {
		fates[i] = bits[i] == '1'
	}
	return fates
}

func ingested(t testing.TB, o ingest.LogOptions, paths ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "log.parquet")
	if _, err := ingest.Logs(t.Context(), paths, out, o); err != nil {
		t.Fatal(err)
	}
	return out
}

func logOf(t testing.TB, columns string, links ...link) string {
	t.Helper()
	return ingested(t, ingest.DefaultLogOptions(), writeLog(t, columns, links...))
}

type fitted struct {
	t      testing.TB
	model  *markov.Model
	tables map[string]*table.Table
}

func fit(t testing.TB, log string, o markov.FitOptions) fitted {
	t.Helper()
	model, tables, err := markov.Fit(t.Context(), log, o)
	if err != nil {
		t.Fatal(err)
	}
	f := fitted{t, model, map[string]*table.Table{}}
	for _, tb := range tables {
		f.tables[tb.Meta.Name] = tb
	}
	return f
}

func options(order, by string) markov.FitOptions {
	o := markov.DefaultFitOptions()
	o.Order, o.By = order, by
	return o
}

// cell returns a number from the row that starts with the keys given, and NaN for null.
func (f fitted) cell(name, column string, keys ...any) float64 {
	f.t.Helper()
	for _, row := range f.tables[name].Rows {
		if fmt.Sprintln(row[:len(keys)]...) != fmt.Sprintln(keys...) {
			continue
		}
		switch v := row[f.tables[name].Index(column)].(type) {
		case int64:
			return float64(v)
		case float64:
			return v
		}
		return math.NaN()
	}
	f.t.Fatalf("%s has no row %v", name, keys)
	return 0
}

func (f fitted) figures(prefix, class string) figures {
	f.t.Helper()
	return figures{f.cell("fit_summary", prefix+"delivery_ratio", class), f.cell("fit_summary", prefix+"mean_age_s", class),
		f.cell("fit_summary", prefix+"blackout_fraction", class)}
}

func (f fitted) measured(class string) figures  { return f.figures("measured_", class) }
func (f fitted) predicted(class string) figures { return f.figures("model_", class) }

func (f fitted) warns(words string) bool {
	return strings.Contains(strings.Join(f.model.Warnings, "\n"), words)
}

// near reports that each figure is within a share of the one wanted.
func (f figures) near(want figures, share float64) bool {
	return math.Abs(f.delivery-want.delivery) <= share*want.delivery && math.Abs(f.age-want.age) <= share*want.age &&
		math.Abs(f.blackout-want.blackout) <= share*want.blackout
}
