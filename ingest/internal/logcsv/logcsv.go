// Package logcsv reads beacon logs and lists of PIR values in delimited text.
package logcsv

import (
	"bytes"
	"context"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/logrows"
	"beaconry/internal/text"
)

// Format takes any file, so it is tried last.
var Format = beacon.Format{Name: "delimited", Detect: func(*text.File) bool { return true }, Read: read}

func read(in *beacon.Input) error {
	if peek := in.File.Peek(); bytes.Count(in.File.Head(), []byte{0}) > len(peek)/20 {
		return in.File.Errorf(0, "binary, and neither pcap nor pcapng; a log is delimited text, JSON Lines, a capture or an ns-3 wifi trace")
	}
	layout := text.Layout{Known: logrows.Known(in.Columns), List: len(in.Columns) == 0, BadRow: func(error) {}}
	head, err := headTable(in, layout)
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
	return logrows.Read(in, t.Columns, head, t)
}

// headTable reads the start of the file a second time.
func headTable(in *beacon.Input, layout text.Layout) (*text.Table, error) {
	options := in.Text
	options.Encoding = "" // Head is decoded
	f, err := text.New(context.Background(), in.File.Name, bytes.NewReader(in.File.Head()), options)
	if err != nil {
		return nil, err
	}
	return f.Table(layout)
}
