// Package logcsv reads beacon logs and lists of PIR values in delimited text.
package logcsv

import (
	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/logrows"
	"beaconry/internal/text"
)

// Format takes any file, so it is tried last.
var Format = beacon.Format{Name: "delimited", Detect: func(*text.File) bool { return true }, Read: read}

func read(in *beacon.Input) error {
	if err := in.File.Foreign(); err != nil {
		return err
	}
	layout := text.Layout{Known: logrows.Known(in.Columns), List: len(in.Columns) == 0, Ragged: true, BadRow: func(error) {}}
	head, err := in.File.HeadCopy().Table(layout)
	if err != nil {
		return err
	}
	layout.BadRow = in.Discard
	t, err := in.File.Table(layout)
	if err != nil || len(t.Columns) == 0 {
		return err
	}
	for _, line := range t.Preamble {
		logrows.TakeNote(in, line)
	}
	plan, err := logrows.NewPlan(in, t.Columns, head)
	if err != nil {
		return err
	}
	t.Need(plan.Needed(), plan.Used())
	return plan.Read(t)
}
