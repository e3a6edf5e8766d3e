package ingest

import (
	"testing"

	"beaconry/internal/testenv"
)

// The counts are those that come with the samples.
func TestTraceFormatSamples(t *testing.T) {
	for name, want := range map[string]struct {
		rows             int64
		vehicles, tracks int
	}{
		"sumo-fcd-xml/all_attributes.xml":             {5, 1, 1},
		"sumo-fcd-xml/generated/f.xml.gz":             {143, 3, 3},
		"sumo-fcd-xml/generated/geo.xml":              {143, 3, 3},
		"sumo-fcd-xml/generated/hrt1.xml":             {143, 3, 3},
		"sumo-fcd-xml/generated/meso.xml":             {94, 3, 3},
		"sumo-fcd-xml/generated/per.xml":              {29, 3, 3},
		"sumo-fcd-xml/generated/tel.xml":              {124, 3, 4},
		"sumo-fcd-csv/cross3ltl_micro.csv":            {114, 8, 8},
		"sumo-fcd-csv/cross3ltl_meso_empty_steps.csv": {120, 8, 8},
		"sumo-fcd-csv/geo_head.csv":                   {11, 2, 2},
		"sumo-fcd-csv/generated/x2c.csv":              {143, 3, 3},
		"ssam-trj/generated/traceexporter_1.15.trj":   {143, 3, 3},
		"ns2-mobility/bonnmotion.ns_movements":        {6 + 2, 1, 1},
		"ns2-mobility/default.ns_movements":           {679 + 4, 2, 2},
	} {
		if tr := mustTrace(t, testenv.FieldData(t, "formats", name), TraceOptions{}); tr.Kept != want.rows || tr.Vehicles != want.vehicles || tr.Tracks != want.tracks {
			t.Errorf("%s:\n%v", name, tr)
		}
	}
}
