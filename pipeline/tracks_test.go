package pipeline_test

import (
	"strings"
	"testing"
)

func TestTracksAreFoundBesideThePipelineAndKeyedByContent(t *testing.T) {
	p := newProject(t, strings.Replace(fromFiles, "order: 2", "order: 2, sender_track: a-*.csv, receiver_track: b.csv", 1)).withFiles()
	track := func(name, y string) { p.write(name, "time,id,x,y\n0,car,0,"+y+"\n1,car,9,"+y+"\n2,car,18,"+y+"\n") }
	track("a-1.csv", "0")
	track("b.csv", "30")
	p.wantTasks(allTasks, "at first")
	p.wantTasks(0, "again")
	for name, y := range map[string]string{"a-1.csv": "5", "b.csv": "40"} {
		track(name, y)
		p.wantTasks(2+6, "a change to "+name) // the ingest, the fit, and the runs on that channel
	}
}
