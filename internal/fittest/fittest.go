// Package fittest writes synthetic logs for tests, fits chains to them, and looks their Figures up.
package fittest

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/fit"
	"beaconry/ingest"
	"beaconry/replay/channel/markov"
	"beaconry/table"
)

// Figures describe a link; the age is in seconds.
type Figures struct{ Delivery, Age, Blackout float64 }

// Want returns the figures given.
func Want(delivery, age, blackout float64) Figures { return Figures{delivery, age, blackout} }

// Draw returns n beacons of a plain chain, the first and the last received.
func Draw(p []float64, n int, seed uint64) []bool {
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

// OrderTen returns a chain in which every one of the ten bits matters.
func OrderTen() []float64 {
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

// Exact works out a plain chain's figures at 10 Hz by brute force: it runs the
// distribution over histories and ages until it has settled.
func Exact(p []float64) (f Figures) {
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
		if f.Age += ages[a] * (float64(a) + 0.5) / 10; a >= 10 {
			f.Blackout += ages[a]
		}
		fresh = step(fresh, false)
	}
	f.Delivery = ages[0]
	return f
}

// A Link is a sequence and the cells that follow time, sender and seq in its rows.
type Link struct {
	Fates []bool
	Cells string
}

func WriteLog(t testing.TB, columns string, links ...Link) string {
	t.Helper()
	out := bytes.NewBufferString(strings.TrimSuffix("time,sender,seq,"+columns, ",") + "\n")
	for sender, l := range links {
		for slot, received := range l.Fates {
			if received {
				fmt.Fprintln(out, strings.TrimSuffix(fmt.Sprintf("%d.%d,%d,%d,%s", slot/10, slot%10, sender, slot%128, l.Cells), ","))
			}
		}
	}
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, out.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func Pattern(bits string) []bool {
	fates := make([]bool, len(bits))
	for i := range bits {
		fates[i] = bits[i] == '1'
	}
	return fates
}

func Ingested(t testing.TB, o ingest.LogOptions, paths ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "log.parquet")
	if _, err := ingest.Logs(t.Context(), paths, out, o); err != nil {
		t.Fatal(err)
	}
	return out
}

func LogOf(t testing.TB, columns string, links ...Link) string {
	t.Helper()
	return Ingested(t, ingest.DefaultLogOptions(), WriteLog(t, columns, links...))
}

type Fitted struct {
	t      testing.TB
	Model  *markov.Model
	Tables map[string]*table.Table
}

func Chain(t testing.TB, log string, o fit.ChainOptions) Fitted {
	t.Helper()
	model, tables, err := fit.Chain(t.Context(), log, o)
	if err != nil {
		t.Fatal(err)
	}
	f := Of(t, tables)
	f.Model = (*markov.Model)(model)
	return f
}

// Of wraps the tables of a fit or a calibration.
func Of(t testing.TB, tables []*table.Table) Fitted {
	f := Fitted{t: t, Tables: map[string]*table.Table{}}
	for _, tb := range tables {
		f.Tables[tb.Meta.Name] = tb
	}
	return f
}

func Options(order, by string) fit.ChainOptions {
	o := fit.DefaultChainOptions()
	o.Order, o.By = order, by
	return o
}

// Cell returns a number from the row that starts with the keys given, and NaN for null.
func (f Fitted) Cell(name, column string, keys ...any) float64 {
	f.t.Helper()
	for _, row := range f.Tables[name].Rows {
		if fmt.Sprintln(row[:len(keys)]...) != fmt.Sprintln(keys...) {
			continue
		}
		switch v := row[f.Tables[name].Index(column)].(type) {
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

func (f Fitted) figures(prefix, class string) Figures {
	f.t.Helper()
	return Figures{f.Cell("fit_summary", prefix+"delivery_ratio", class), f.Cell("fit_summary", prefix+"mean_age_s", class),
		f.Cell("fit_summary", prefix+"blackout_fraction", class)}
}

func (f Fitted) Measured(class string) Figures  { return f.figures("measured_", class) }
func (f Fitted) Predicted(class string) Figures { return f.figures("model_", class) }

func (f Fitted) Warns(words string) bool {
	return strings.Contains(strings.Join(f.Tables["fit_summary"].Meta.Warnings, "\n"), words)
}

// Near reports that each figure is within a share of the one wanted.
func (f Figures) Near(want Figures, share float64) bool {
	return math.Abs(f.Delivery-want.Delivery) <= share*want.Delivery && math.Abs(f.Age-want.Age) <= share*want.Age &&
		math.Abs(f.Blackout-want.Blackout) <= share*want.Blackout
}
