package pipeline_test

import (
	"os"
	"strings"
	"testing"
)

func TestResultsOfAnEarlierFileGo(t *testing.T) {
	p := newProject(t, fromFiles).withFiles().run()
	p.write("pipeline.yaml", experiment("warmup: 1s"))
	p.run().wantResultsOf(newProject(t, experiment("warmup: 1s")).run())
	equal(t, exists(p.path("out/models")), false)
}

func TestOthersFilesStay(t *testing.T) {
	p := newProject(t, fromFiles).withFiles()
	p.write("out/tables/awareness_by_hop.parquet", "mine")
	p.wantError(p.try(), "awareness_by_hop.parquet is in the way")
	equal(t, p.results(), map[string]string{"out/tables/awareness_by_hop.parquet": "mine"})

	p.must(os.Rename(p.path("out/tables/awareness_by_hop.parquet"), p.path("out/tables/mine.parquet")))
	p.wantTasks(0, "the refused run's work is kept")
	p.write("out/tables/copy.parquet", p.read("out/tables/fit_summary.parquet"))
	p.write("out/tables/fit_summary.parquet", "edited")
	p.write("out/tables/fcw_reliability.parquet", "edited too")
	p.write("pipeline.yaml", strings.Replace(experiment("warmup: 1s"), "channels:", "channels:\n  old: {model: out/models/fitted.json}", 1))
	p.run()
	for name, want := range map[string]string{"mine.parquet": "mine", "fit_summary.parquet.changed-1": "edited", "fcw_reliability.parquet.changed-1": "edited too"} {
		equal(t, p.read("out/tables/"+name), want)
	}
	equal(t, p.glob("out/tables/fit*.parquet"), nil)
	equal(t, exists(p.path("out/tables/copy.parquet")), true)
	equal(t, p.rows("fcw_reliability", "leader"), []string{"1", "2", "3"})
	equal(t, exists(p.path("out/models/fitted.json")), true) // it has become an input
}

func TestLostBooksLoseNothing(t *testing.T) {
	p := newProject(t, experiment("")).run()
	before := p.read("out/tables/awareness_by_hop.parquet")
	p.must(os.RemoveAll(p.path("out/.beaconry")))
	p.wantTasks(0, "without the list of written files")
	p.write("out/.beaconry/written.json", "garbage")
	p.write("pipeline.yaml", experiment("warmup: 1s"))
	equal(t, p.run().read("out/tables/awareness_by_hop.parquet.changed-1"), before)
}
