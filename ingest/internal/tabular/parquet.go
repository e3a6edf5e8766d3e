package tabular

import (
	"context"
	"encoding/json"
	"errors"

	"beaconry/ingest/internal/columns"
	"beaconry/ingest/internal/parquetrows"
	"beaconry/ingest/internal/source"
	"beaconry/table"
)

// Parquet is a trace that SUMO, Beaconry or a user wrote, with the columns of any preset.
var Parquet = source.Format{
	Name:   "parquet",
	Detect: func(in *source.Input) bool { return parquetrows.Detect(in.File) },
	Read:   readParquet,
	Takes:  append([]string{"vehicle_types"}, tableOptions...),
	Joins:  true,
}

func readParquet(ctx context.Context, in *source.Input) (err error) {
	rows, err := parquetrows.Open(in.File, in.Path, in.TempDir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	h := newHeader(in, parquetPreset(in, rows), rows.Columns)
	if in.Stored == nil && !h.preset.sumo {
		head, err := rows.Head()
		if err != nil {
			return err
		}
		h.Cells = columns.Sample(head, len(rows.Columns))
		if err := head.Close(); err != nil {
			return err
		}
	}
	r, err := newReader(h, rows)
	if err != nil {
		return err
	}
	if err := rows.Choose(h.used...); err != nil {
		return err
	}
	return r.read(ctx)
}

func parquetPreset(in *source.Input, rows *parquetrows.Rows) *preset {
	names := newHeader(in, commonPreset, rows.Columns)
	for _, p := range []*preset{sumoPreset, ngsimPreset, highDPreset, inDPreset, interactionPreset} {
		if p.marks(names) && p.heeds(in.Settings) {
			in.Variant = p.source + "'s columns"
			return p
		}
	}
	if rows.Meta.Kind == table.KindTrace {
		var detail table.TraceDetail
		in.Stored, in.Variant = &rows.Meta, "already ingested"
		// Another program may have filtered the rows and kept the description.
		in.Tracked = json.Unmarshal(rows.Meta.Detail, &detail) == nil && detail.Rows == rows.Len()
	}
	return commonPreset
}
