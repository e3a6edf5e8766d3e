package report

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/table"
)

func tracePart(swept string) table.ManifestPart {
	return table.ManifestPart{Name: "road", Values: map[string]any{swept: 1}}
}

// sweep has so many densities for each of so many strategies, with four hops.
func sweep(densities, strategies int) *folder {
	f := newFolder("density_per_m", "strategy")
	f.manifest.Traces = []table.ManifestPart{tracePart("density_per_m")}
	for d := range densities {
		for s := range strategies {
			add, v := f.run(float64(d+1)/1000, fmt.Sprint("s", s)), float64((s+strategies/2)%strategies+1)/200
			add(summary, aware(about(v, 0.001), about(v, 0.001), 0))
			for hop := 1.0; hop <= 4; hop++ {
				add("awareness_by_hop", cells{"hop": hop, "mean_age_s": about(v*hop, 0.001), "blackout_fraction": about(v, 0.001)})
			}
		}
	}
	return f
}

func TestTenThousandRunsMakeASmallPage(t *testing.T) {
	files := sweep(100, 100).report(t)
	page := files["report.html"]
	if len(files) != 6 || len(page) > 1<<20 {
		t.Errorf("%d files, and a page of %d bytes", len(files), len(page))
	}
	for _, want := range []string{"s50 has the lowest blackout fraction in 100 of 100 settings.", ">s50</text>", ">Density (vehicles/km)</text>",
		"3 of 100 settings", "10 of 100 series", "40 of 10000 rows"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestTheBaselineIsDrawnAmongMany(t *testing.T) {
	f := newFolder("strategy")
	f.manifest.Experiments[0].Baseline = "strategy=s4"
	for s := range 100 {
		add := f.run(fmt.Sprint("s", s))
		add(summary, aware(about(float64(s)/100, 0), about(1, 0), 0))
		if s != 4 {
			add("comparison", cells{"table": summary, "figure": "blackout_fraction", "baseline_value": 0.04})
		}
	}
	if svg := f.report(t)["e-awareness_summary.svg"]; !strings.Contains(svg, ">s4<") || strings.Contains(svg, ">s3<") {
		t.Error("the figure should have s4 and not s3")
	}
}

func TestEqualTablesGiveEqualBytes(t *testing.T) {
	if !maps.Equal(sweep(3, 4).report(t), sweep(3, 4).report(t)) {
		t.Error("two reports differ")
	}
}

func TestFailuresAndWarningsWithoutTables(t *testing.T) {
	f := newFolder()
	f.manifest.Failures = []table.ManifestFailure{{Task: "trace t", Error: "line 3 is cut off"}}
	f.manifest.Warnings = []string{"thin data"}
	f.wants(t, "trace t: line 3 is cut off", "thin data", "no run finished")
}

func TestNamesStayTextAndLabelsTravel(t *testing.T) {
	const name = "../</svg><script>\x00\x1b&Ω🚗"
	f := newFolder("strategy")
	f.manifest.Experiments[0].Name, f.manifest.Experiments[0].Synthetic = name, true
	f.run(name)(summary, aware(about(0.1, 0.01), about(1, 0.1), 0))
	f.run(strings.Repeat("long", 500))(summary, aware(about(0.2, 0.01), about(1, 0.1), 0))
	files := f.report(t)
	if strings.Contains(files["report.html"], "<script") {
		t.Error("a name has become an element")
	}
	svg := files["svg_script_Ω_-awareness_summary.svg"]
	if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil {
		t.Errorf("the figure is missing or no XML: %v", err)
	}
	for _, want := range []string{"&lt;script&gt;??&amp;Ω?", "…", "From synthetic data"} {
		if !strings.Contains(svg, want) {
			t.Errorf("the figure lacks %q", want)
		}
	}
}

func TestFileNamesDifferWhateverTheCase(t *testing.T) {
	names := fileNames{}
	if got := fmt.Sprint(names.take("Run", "x"), " ", names.take("run", "x"), " ", names.take("..", "x")); got != "Run-x run-x-2 x" {
		t.Error(got)
	}
}

func TestFitAnswer(t *testing.T) {
	fitted := table.New("fit_summary", table.Column{Name: "class"})
	for _, name := range strings.Fields("slots measured_delivery_ratio model_delivery_ratio measured_mean_age_s measured_mean_age_s_lo measured_mean_age_s_hi model_mean_age_s") {
		fitted.Columns = append(fitted.Columns, table.Column{Name: name, Type: table.Float})
	}
	fitted.Add("1", 1000.0, 0.9, 0.9, 0.1, 0.09, 0.11, 0.1)
	fitted.Add("2", 500.0, 0.5, 0.5204, 0.2, 0.19, 0.21, 0.1499)
	path := filepath.Join(t.TempDir(), "fit.html")
	scores := table.New("fit_errors", table.Column{Name: "verdict"})
	scores.Add("It misses by 0.1. The intervals hold.")
	if err := WriteFit(t.Context(), path, table.Meta{}, []*table.Table{fitted, scores}); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(filepath.Dir(path), "fit-figures", "fit_summary.pdf")); err != nil {
		t.Error(err)
	}
	page, err := os.ReadFile(path)
	for _, want := range []string{"<strong>It misses by 0.1.</strong>", "the 1500 beacons of its classes, to which it was fitted, it is within 0.021 of their delivery ratio in 2 classes", `href="./fit-figures/fit_summary.svg"`} {
		if !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %q (%v)", want, err)
		}
	}
}

func TestRowsWithoutARunAreRefused(t *testing.T) {
	f := sweep(1, 2)
	f.manifest.Experiments[0].Runs = f.manifest.Experiments[0].Runs[:1]
	if err := Write(t.Context(), f.store(t)); err == nil || !strings.Contains(err.Error(), "awareness_summary.parquet has rows of a run") {
		t.Error(err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, sweep(1, 2).store(t)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, side := range []int{1, 10, 100} {
		b.Run(fmt.Sprint(side*side, " runs"), func(b *testing.B) {
			dir := sweep(side, side).store(b)
			for b.Loop() {
				if err := Write(b.Context(), dir); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
