package ingest

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconry/table"
)

// crossingForm names a file of the stored run, which testdata/crossing/make.sh wrote.
func crossingForm(name string) string { return filepath.Join("testdata/crossing/written", name+".gz") }

// A traceTolerance is how far a form may be from the XML. A negative one is not checked.
type traceTolerance struct {
	metres, speed, degrees float64
	renumbered, noRoads    bool
}

// sameTrace compares two traces row by row. Rows of one step may come in any order.
func sameTrace(t testing.TB, got, want ingestedTrace, tol traceTolerance) {
	t.Helper()
	if len(got.samples) != len(want.samples) {
		t.Fatalf("%d rows, want %d", len(got.samples), len(want.samples))
	}
	order := func(a, b table.Sample) int { return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Track, b.Track)) }
	slices.SortFunc(got.samples, order)
	slices.SortFunc(want.samples, order)
	within := func(off, limit float64) bool { return limit < 0 || math.Abs(off) <= limit }
	for i, w := range want.samples {
		g := got.samples[i]
		if g.Time != w.Time || g.Track != w.Track || !tol.renumbered && g.Vehicle != w.Vehicle ||
			!tol.noRoads && (g.Road != w.Road || g.Lane != w.Lane) || !within(math.Hypot(g.X-w.X, g.Y-w.Y), tol.metres) ||
			!within(g.Speed-w.Speed, tol.speed) || !strings.HasPrefix(w.Road, ":") && !within(math.Remainder(g.Heading-w.Heading, 360), tol.degrees) {
			t.Fatalf("row %d is %v, want %v", i, g, w)
		}
	}
}

// checkSUMOForms holds each form of one run against its XML, and returns how many there were.
func checkSUMOForms(t *testing.T, path func(name string) string) (forms int) {
	o := TraceOptions{Net: path("net.xml")}
	want := mustTrace(t, path("fcd.xml"), o)
	content := traceText(t, path("fcd.xml"))
	if n := func(element string) int64 { return int64(strings.Count(content, "<"+element+" ")) }; want.Kept != n("vehicle") ||
		want.Dropped["persons"] != n("person") || want.Dropped["containers"] != n("container") || want.Tracks != 6 {
		t.Fatalf("%s, in %d tracks", want.Rows(), want.Tracks)
	}
	// XML has two decimals, and six of a degree are 0.11 m north and 0.08 m east.
	unrounded, degrees := traceTolerance{metres: 0.0071, speed: 0.0051, degrees: 0.0051}, traceTolerance{metres: 0.08, speed: 0.0051, degrees: 0.0051}
	for name, tol := range map[string]traceTolerance{
		"clock.xml": {}, "xml2csv.csv": {}, "native.csv": {}, "plain.csv": {},
		"native.parquet": unrounded, "clock.parquet": unrounded, "utm.xml": {metres: 0.015},
		"geo.xml": degrees, "geo.csv": degrees, "geo.parquet": degrees,
		"lanes.xml":     {metres: 0.03, degrees: -1},
		"positions.xml": {speed: -1, degrees: -1, noRoads: true},
		"exported.trj":  {metres: 1e-4, speed: 1e-5, degrees: -1, renumbered: true, noRoads: true},
	} {
		if _, err := os.Stat(path(name)); err == nil {
			forms++
			t.Run(name, func(t *testing.T) { sameTrace(t, mustTrace(t, path(name), o), want, tol) })
		}
	}
	for _, name := range []string{"meso.xml", "meso.csv"} {
		if _, err := os.Stat(path(name)); err == nil {
			meso := mustTrace(t, path(name), o)
			if meso.warns(t, "mesoscopic"); meso.Tracks != 6 || meso.Kept != int64(strings.Count(traceText(t, path("meso.xml")), "<vehicle ")) {
				t.Errorf("%s: %s, in %d tracks", name, meso.Rows(), meso.Tracks)
			}
		}
	}
	// Only the vehicle on the side road waits at the lights.
	mustTrace(t, path("teleport.xml"), o).warns(t, `1 teleport, too far to have been driven, first "side"`)
	return forms
}

func TestTraceFormsOfOneRunAgree(t *testing.T) {
	if n := checkSUMOForms(t, crossingForm); n != 13 {
		t.Errorf("only %d forms are stored", n)
	}
	_, bare, _ := strings.Cut(traceText(t, crossingForm("native.csv")), "\n")
	sameTrace(t, mustTrace(t, traceFile(t, bare), TraceOptions{}), mustTrace(t, crossingForm("fcd.xml"), TraceOptions{}), traceTolerance{})
}

func TestTraceInDegreesWithoutItsNetworkIsOnlyShifted(t *testing.T) {
	got, want := mustTrace(t, crossingForm("geo.xml"), TraceOptions{}), mustTrace(t, crossingForm("fcd.xml"), TraceOptions{})
	for i := range got.samples {
		got.samples[i].X += want.samples[0].X
		got.samples[i].Y += want.samples[0].Y
	}
	sameTrace(t, got, want, traceTolerance{metres: 0.16})
}

func TestTraceDerivesWhatSUMOReports(t *testing.T) {
	got, want := mustTrace(t, crossingForm("positions.xml"), TraceOptions{}), mustTrace(t, crossingForm("fcd.xml"), TraceOptions{})
	agreeing := 0
	for i, w := range want.samples {
		if g := got.samples[i]; math.Abs(g.Speed-w.Speed) < 0.03 && math.Abs(g.Heading-w.Heading) < 1 {
			agreeing++
		}
	}
	if agreeing*100 < len(want.samples)*85 { // the rest are first rows, turns and changes of lane
		t.Errorf("%d of %d rows agree", agreeing, len(want.samples))
	}
}

func TestTraceKeepsPersonsOnRequest(t *testing.T) {
	for _, name := range []string{"fcd.xml", "xml2csv.csv", "native.csv", "native.parquet"} {
		tr := mustTrace(t, crossingForm(name), TraceOptions{Persons: true, Containers: true})
		if p, v := tr.at(t, "person:side", 1), tr.at(t, "side", 1); tr.Read != tr.Kept || math.Abs(p.Y-169.42)+math.Abs(v.Y-165.55) > 0.01 ||
			tr.at(t, "container:crate", 1).Road != "-ME" {
			t.Errorf("%s: %s; %v and %v", name, tr.Rows(), p, v)
		}
	}
}

func TestTraceNetwork(t *testing.T) {
	n := mustTrace(t, crossingForm("geo.xml"), TraceOptions{Net: crossingForm("net.xml")}).detail.Network
	var roads []string
	for _, e := range n.Edges {
		if !e.Internal {
			roads = append(roads, fmt.Sprintf("%s %s>%s %d %s", e.ID, e.From, e.To, len(e.Lanes), e.Opposite))
		}
	}
	if got, want := strings.Join(roads, ", "), "-ME E>M 2 ME, ME M>E 2 -ME, down N>M 1 , west_in W>M 2 west_out, west_out M>W 2 west_in"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	i := slices.IndexFunc(n.Connections, func(c table.Connection) bool { return c.From == "down" && c.To == "ME" })
	if c := n.Connections[i]; c.Direction != "l" || !slices.ContainsFunc(n.Edges, func(e table.Edge) bool { return e.ID == c.Via && e.Internal }) {
		t.Errorf("the turn from the north to the east is %+v", c)
	}
}

// However a killed run is cut, what is kept is the whole steps before the cut.
func TestTraceCutOffKeepsItsCompleteSteps(t *testing.T) {
	for _, name := range []string{"fcd.xml", "native.csv", "xml2csv.csv", "exported.trj", "fcd.xml.gz", "native.csv.gz"} {
		content := traceBytes(t, crossingForm(strings.TrimSuffix(name, ".gz")), strings.HasSuffix(name, ".gz"))
		whole, warned := mustTrace(t, traceFile(t, content), TraceOptions{}), 0
		for cut := len(content) / 2; cut < len(content)*3/4; cut += len(content)/160 + 1 {
			tr := mustTrace(t, traceFile(t, content[:cut]), TraceOptions{})
			if !strings.Contains(strings.Join(tr.Warnings, ""), "cut off") {
				continue // a table cut at the end of a row looks whole
			}
			warned++
			want := whole
			want.samples = slices.DeleteFunc(slices.Clone(whole.samples), func(s table.Sample) bool { return s.Time > tr.End })
			sameTrace(t, tr, want, traceTolerance{degrees: -1})
		}
		if warned < 33 {
			t.Errorf("%s: only %d of 40 cuts were noticed", name, warned)
		}
	}
}

func TestTraceCutLosesNoWholeStep(t *testing.T) {
	const rows = "timestep_time;vehicle_id;vehicle_x;vehicle_y\n0.00;a;300.00;1.00\n1.00;a;301.00;1.00\n"
	for tail, end := range map[string]time.Duration{"2.00;a;3": time.Second, "2": time.Second, "1.00;b": 0, "1.0": 0, "1.00;b;305.00;1": 0} {
		if tr := mustTrace(t, traceFile(t, rows+tail), TraceOptions{}); tr.End != end {
			t.Errorf("cut after %q: ends at %v, want %v", tail, tr.End, end)
		}
	}
}
