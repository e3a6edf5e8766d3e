package ingest

import (
	"bytes"
	"slices"
	"strings"

	"beaconry/ingest/internal/ns2"
	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/ssam"
	"beaconry/ingest/internal/sumo"
	"beaconry/ingest/internal/tabular"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
)

// traceFormats is in order of detection, the most distinctive first.
var traceFormats = []source.Format{
	sumo.XML,
	tabular.Parquet,
	ssam.Format,
	ns2.Format,
	tabular.SUMO,
	tabular.NGSIM,
	tabular.Vissim,
	tabular.GPS,
	tabular.CSV,
}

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
	switch root := xmlscan.Root(head); root {
	case "":
		return source.Format{}, f.Errorf(0, "not a trace in a known format; name one of %s with --format", strings.Join(traceFormatNames(), ", "))
	case "net":
		return source.Format{}, f.Errorf(0, "a SUMO network, not a trace; give it with --net beside the file that sumo --fcd-output writes")
	default:
		return source.Format{}, f.Errorf(0, "XML with the root <%s>, not a trace; from SUMO, give the file that --fcd-output writes", root)
	}
}
