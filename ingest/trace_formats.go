package ingest

import (
	"bytes"
	"slices"
	"strings"

	"beaconry/ingest/internal/bonnmotion"
	"beaconry/ingest/internal/gpx"
	"beaconry/ingest/internal/ns2"
	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/ssam"
	"beaconry/ingest/internal/sumo"
	"beaconry/ingest/internal/tabular"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

// traceFormats is in order of detection, the most distinctive first.
var traceFormats = slices.Concat([]source.Format{
	sumo.XML,
	gpx.Format,
	tabular.Parquet,
	ssam.Format,
	ns2.Format,
	bonnmotion.Format,
	tabular.PNEUMA,
}, tabular.Delimited)

func traceFormatNames() (names []string) {
	for _, f := range traceFormats {
		names = append(names, f.Name)
	}
	return names
}

func traceFormatNamed(name string) (source.Format, bool) {
	i := slices.IndexFunc(traceFormats, func(f source.Format) bool { return strings.EqualFold(f.Name, name) })
	return traceFormats[max(i, 0)], i >= 0
}

func detectTraceFormat(in *source.Input, name string) (source.Format, error) {
	f, head := in.File, bytes.TrimSpace(in.File.Head())
	if len(head) == 0 && len(f.Peek()) < text.HeadSize {
		return source.Format{}, f.Errorf(0, "the file is empty; export the trace again")
	}
	if format, ok := traceFormatNamed(name); ok {
		return format, nil
	}
	if i := slices.IndexFunc(traceFormats, func(g source.Format) bool { return g.Detect(in) }); i >= 0 {
		return traceFormats[i], nil
	}
	if xmlscan.Root(head) == "net" {
		return source.Format{}, f.Errorf(0, "a SUMO network, not a trace; give it with --net beside the file that sumo --fcd-output writes")
	}
	if bytes.Contains(head, []byte("sumo.dlr.de/xsd")) || xmlscan.Root(head) == "routes" {
		return source.Format{}, f.Errorf(0, "a file of SUMO with the root <%s>, not a trace; give the file that --fcd-output writes", xmlscan.Root(head))
	}
	if err := f.Foreign(); err != nil {
		return source.Format{}, err
	}
	return source.Format{}, f.Errorf(0, "neither a table of several columns nor one of the formats %s; if it is a table, name what stands between its cells with --separator", strings.Join(traceFormatNames(), ", "))
}
