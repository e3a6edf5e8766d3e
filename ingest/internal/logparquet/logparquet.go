// Package logparquet reads beacon logs in Parquet that have a row for each beacon.
package logparquet

import (
	"errors"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/logrows"
	"beaconry/ingest/internal/parquetrows"
	"beaconry/table"
)

// Format is Parquet that another program wrote.
var Format = beacon.Format{Name: "parquet", Detect: parquetrows.Detect, Read: read}

func read(in *beacon.Input) (err error) {
	rows, err := parquetrows.Open(in.File, in.Path, "")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	switch {
	case rows.Meta.Kind == table.KindLog && in.TransmitLog:
		return in.File.Errorf(0, "an ingested log cannot be a transmit log; give the file that the sender wrote")
	case rows.Meta.Kind == table.KindLog:
		return in.File.Errorf(0, "an ingested log must be a plain file, neither packed nor piped")
	case rows.Meta.Kind != "":
		return in.File.Errorf(0, "a %s that Beaconry wrote, not a log", rows.Meta.Kind)
	case len(rows.Columns) == 0:
		return nil
	}
	head, err := rows.Head()
	if err != nil {
		return err
	}
	plan, err := logrows.NewPlan(in, rows.Columns, head)
	if err = errors.Join(err, head.Close()); err != nil {
		return err
	}
	rows.ChooseReadable()
	if err := rows.Choose(plan.Used()...); err != nil {
		return err
	}
	return plan.Read(rows)
}
