package report

import (
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"beaconry/table"
)

// A folder is an invented results folder with one experiment.
type folder struct {
	manifest table.Manifest
	tables   map[string]*table.Table
}

type cells map[string]any

func newFolder(swept ...string) *folder {
	return &folder{table.Manifest{Pipeline: "seed: 1", Experiments: []table.ManifestExperiment{{Name: "e", Swept: swept}}}, map[string]*table.Table{}}
}

// run adds a run with the swept values given, and returns a function that adds its rows.
// An estimate fills three columns.
func (f *folder) run(values ...any) func(name string, figures cells) {
	e := &f.manifest.Experiments[0]
	labels := cells{}
	for i, v := range values {
		labels[e.Swept[i]] = v
	}
	e.Runs = append(e.Runs, table.ManifestRun{Values: labels, Replications: 5})
	return func(name string, figures cells) {
		if f.tables[name] == nil {
			f.tables[name], f.manifest.Tables = table.New(name), append(f.manifest.Tables, name)
		}
		t := f.tables[name]
		row := make([]any, len(t.Columns))
		set := func(column string, v any) {
			if t.Index(column) < 0 && v != nil {
				kind := table.Float
				if _, ok := v.(string); ok {
					kind = table.String
				}
				t.Columns, row = append(t.Columns, table.Column{Name: column, Type: kind}), append(row, nil)
			}
			if v != nil {
				row[t.Index(column)] = v
			}
		}
		for _, group := range []cells{{"experiment": e.Name}, labels, figures} {
			for column, v := range group {
				if e, ok := v.(estimate); ok {
					v = e.value
					set(column+"_lo", e.low)
					set(column+"_hi", e.high)
				}
				set(column, v)
			}
		}
		t.Add(row...)
	}
}

func (f *folder) store(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, stored := range f.tables {
		for i, row := range stored.Rows {
			stored.Rows[i] = slices.Concat(row, make([]any, len(stored.Columns)-len(row)))
		}
		if err := stored.Write(filepath.Join(dir, "tables", name+".parquet")); err != nil {
			t.Fatal(err)
		}
	}
	if err := f.manifest.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

// report returns the files that Write adds, by their base names.
func (f *folder) report(t testing.TB) map[string]string {
	t.Helper()
	dir := f.store(t)
	if err := Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	paths, err := filepath.Glob(filepath.Join(dir, "figures", "*"))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, path := range append(paths, filepath.Join(dir, "report.html")) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = string(data)
	}
	return files
}

var tags = regexp.MustCompile(`(?s)<svg.*?</svg>|<style.*?</style>|<[^>]*>`)

// wants checks that the page's text has each sentence, or lacks it if it starts with "!".
func (f *folder) wants(t *testing.T, sentences ...string) {
	t.Helper()
	text := html.UnescapeString(tags.ReplaceAllString(f.report(t)["report.html"], ""))
	for _, s := range sentences {
		if s, unwanted := strings.CutPrefix(s, "!"); strings.Contains(text, s) == unwanted {
			t.Errorf("has %q: %v, in\n%s", s, unwanted, text)
		}
	}
}

func about(v, half float64) estimate { return estimate{v, v - half, v + half} }

func aware(blackout, age estimate, neverHeard float64) cells {
	return cells{"blackout_fraction": blackout, "mean_age_s": age, "never_heard_fraction": neverHeard}
}
