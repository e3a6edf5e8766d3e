//go:build peers

package compat

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"beaconry/replay/channel/markov"
	"beaconry/table"
)

// TestReleasedFiles has the release fill a results folder, and hands that to the checkout.
func TestReleasedFiles(t *testing.T) {
	eachRelease(t, func(t *testing.T, release, checkout version) {
		dir := release.project(t)
		out := filepath.Join(dir, "out")
		release.beaconry(t, dir, "run", "first.yaml")
		released := tablesIn(t, out)

		t.Run("open whole", func(t *testing.T) {
			for _, file := range glob(t, out, "*/*.parquet") {
				for _, flag := range []string{"--meta", "--format=json"} {
					wantBreaks(t, lost(t, file, release.beaconry(t, dir, "show", file, flag), checkout.beaconry(t, dir, "show", file, flag)))
				}
			}
			for _, file := range glob(t, out, "models/*.json") {
				model, err := markov.Load(file)
				must(t, err)
				wantBreaks(t, lost(t, file, read(t, file), asJSON(t, model)))
			}
			manifest, err := table.ReadManifest(out)
			must(t, err)
			wantBreaks(t, lost(t, "manifest", read(t, out, "manifest.json"), asJSON(t, manifest)))
		})
		t.Run("open in Python", func(t *testing.T) {
			wantBreaks(t, lost(t, "Python", python(t, release.pythonPath(), "load.py", out), python(t, checkout.pythonPath(), "load.py", out)))
		})
		t.Run("mean the same", func(t *testing.T) {
			replay := func(v version) tables {
				v.beaconry(t, dir, "run", "stored.yaml", "--no-report", "--out", v.name)
				return tablesIn(t, filepath.Join(dir, v.name))
			}
			wantBreaks(t, replay(release).changedFigures(replay(checkout), corrected(entries(t, "corrections.txt"), release.name)))
		})
		checkout.beaconry(t, dir, "run", "first.yaml", "--out", "fresh", "--no-report")
		fresh := tablesIn(t, filepath.Join(dir, "fresh"))
		t.Run("columns", func(t *testing.T) { wantBreaks(t, released.columns().breaks(fresh.columns())) })
		t.Run("folder and cache", func(t *testing.T) {
			for _, command := range []string{"status", "run", "clean"} {
				if said := checkout.beaconry(t, dir, command, "first.yaml"); strings.Contains(said, "damaged") {
					t.Errorf("%s says:\n%s", command, said)
				}
			}
			wantBreaks(t, fresh.changedFigures(tablesIn(t, out), corrected(nil, "")))
			if aside, _ := filepath.Glob(filepath.Join(out, "*", "*.changed-*")); aside != nil {
				t.Errorf("the release's results were taken for the user's own: %v", aside)
			}
		})
	})
}

// project returns a folder with the release's own pipelines and their inputs.
// The first release had none, and gets those of the checkout.
func (v version) project(t *testing.T) string {
	from := filepath.Join(v.dir, "compat", "testdata")
	if !exists(from) {
		from = "testdata"
	}
	dir := folderOf(t, "log.csv", read(t, v.dir, "traces", "platoon-1.csv"))
	must(t, os.CopyFS(dir, os.DirFS(from)))
	return dir
}

func glob(t *testing.T, dir, pattern string) []string {
	files, _ := filepath.Glob(filepath.Join(dir, pattern))
	if files == nil {
		t.Fatalf("%s has no %s", dir, pattern)
	}
	return files
}

func asJSON(t *testing.T, v any) string {
	data, err := json.Marshal(v)
	must(t, err)
	return string(data)
}

// lost returns the first value of one JSON text that the other lacks or has changed. The other may have more keys.
func lost(t *testing.T, name, released, now string) []string {
	var a, b any
	must(t, json.Unmarshal([]byte(released), &a))
	must(t, json.Unmarshal([]byte(now), &b))
	return firstLost(name, a, b)
}

func firstLost(at string, released, now any) []string {
	switch released := released.(type) {
	case map[string]any:
		now, _ := now.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(released)) {
			if found := firstLost(at+"."+key, released[key], now[key]); found != nil {
				return found
			}
		}
	case []any:
		now, _ := now.([]any)
		if len(now) != len(released) {
			return []string{fmt.Sprintf("%s had %d items, and has %d", at, len(released), len(now))}
		}
		for i := range released {
			if found := firstLost(fmt.Sprintf("%s[%d]", at, i), released[i], now[i]); found != nil {
				return found
			}
		}
	default:
		x, wasNumber := released.(float64)
		y, isNumber := now.(float64)
		if rounding := wasNumber && isNumber && math.Abs(x-y) <= 1e-12+1e-9*math.Abs(x); !rounding && released != now {
			return []string{fmt.Sprintf("%s was %v, and is %v", at, released, now)}
		}
	}
	return nil
}

// tables holds the tables of a results folder by name.
type tables map[string]*table.Table

func tablesIn(t *testing.T, dir string) tables {
	all := tables{}
	for _, file := range glob(t, dir, "tables/*.parquet") {
		found, err := table.Read(file)
		must(t, err)
		all[strings.TrimSuffix(filepath.Base(file), ".parquet")] = found
	}
	return all
}

func (all tables) columns() offer {
	o := offer{}
	for name, t := range all {
		for _, c := range t.Columns {
			o[name+"."+c.Name], o[fmt.Sprintf("%s.%s: type %v", name, c.Name, c.Type)] = true, true
		}
	}
	return o
}

// changedFigures returns the first change in each column that is not excused.
func (all tables) changedFigures(now tables, excused func(table, column string) bool) (breaks []string) {
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, c := range all[name].Columns {
			if !excused(name, c.Name) {
				breaks = append(breaks, firstLost(name+"."+c.Name, cells(all[name], c.Name), cells(now[name], c.Name))...)
			}
		}
	}
	return breaks
}

func cells(t *table.Table, column string) (values []any) {
	if t != nil && t.Index(column) >= 0 {
		for _, row := range t.Rows {
			values = append(values, row[t.Index(column)])
		}
	}
	return values
}

// corrected tells which columns of a release the lines of corrections.txt excuse. A line without a reason excuses none.
func corrected(lines []string, release string) func(table, column string) bool {
	return func(table, column string) bool {
		return slices.ContainsFunc(lines, func(line string) bool {
			words := strings.Fields(line)
			if len(words) < 4 || words[0] != release {
				return false
			}
			matches, _ := path.Match(words[1]+"/"+words[2], table+"/"+column) // a malformed pattern excuses nothing
			return matches
		})
	}
}

func TestStoredBreaksAreFound(t *testing.T) {
	const model = `{"order": 2, "classes": [{"p": [0.5, 0.9]}]}`
	wantBreaks(t, lost(t, "model", model, `{"order": 2, "new": 1, "classes": [{"p": [0.5, 0.9]}]}`))
	wantBreaks(t, lost(t, "model", model, `{"classes": [{"p": [0.5, 0.9]}]}`), "model.order was 2")
	wantBreaks(t, lost(t, "model", model, `{"order": 2, "classes": [{"p": [0.5]}]}`), "had 2 items")

	ages := func(column string, kind table.Type, value any) tables {
		return tables{"ages": {Columns: []table.Column{{Name: column, Type: kind}}, Rows: [][]any{{value}}}}
	}
	release, shifted := ages("mean_s", table.Float, 0.05), ages("mean_s", table.Float, 0.050001)
	wantBreaks(t, release.columns().breaks(ages("mean", table.Float, 0.05).columns()), "ages.mean_s")
	wantBreaks(t, release.columns().breaks(ages("mean_s", table.String, "0.05").columns()), "ages.mean_s: type")
	wantBreaks(t, release.changedFigures(tables{}, corrected(nil, "r1")), "had 1 items")
	wantBreaks(t, release.changedFigures(shifted, corrected([]string{"r0 ages mean_s wrong", "r1 ages mean_s"}, "r1")), "was 0.05, and is 0.050001")
	wantBreaks(t, release.changedFigures(shifted, corrected([]string{"r1 ages mean* wrong"}, "r1")))
}
