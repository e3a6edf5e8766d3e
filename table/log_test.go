package table

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"
)

func readBursts(t *testing.T, path string) (labels []string, rows []Burst) {
	t.Helper()
	log, err := OpenLog(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = log.Close() }()
	if err := log.Each(func(b *Burst) error {
		rows = append(rows, *b)
		rows[len(rows)-1].Labels = slices.Clone(b.Labels)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return log.Labels, rows
}

func TestALogKeepsEveryFieldAndALabelKeepsItsName(t *testing.T) {
	link, names := Contact{Recording: "drive", Sender: "a"}, []string{"cut", "cut_", "road"}
	want := []Burst{
		{Contact: link, Time: time.Second, Received: 1, Lost: 2, Distance: 30, Labels: []string{"x", "y", "town"}, RSSI: -71.5, Travelled: 12, Irregular: true},
		{Contact: link, Time: 2 * time.Second, Distance: 40, Labels: []string{"x", "", "town"}, Cut: 300},
	}
	var file bytes.Buffer
	w, err := NewLogWriter(&file, names)
	if err != nil {
		t.Fatal(err)
	}
	for i := range want {
		if err := w.Write(&want[i]); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(Meta{}, LogDetail{Period: time.Second}); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "log.parquet")
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if labels, got := readBursts(t, path); !slices.Equal(labels, names) || !reflect.DeepEqual(got, want) {
		t.Errorf("labels %q, rows %+v", labels, got)
	}
	flat, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	if row := flat.Rows[1]; row[flat.Index("cut")] != "x" || row[flat.Index("cut__")] != int64(300) || row[flat.Index("rssi_dbm")] != nil {
		t.Errorf("columns %v hold %v", flat.Columns, row)
	}
}

// The sample is the first release's ingest of 30 beacons with the columns cut and rssi_dbm, of which the eleventh was lost.
func TestAVersion1LogWithLabelsNamedLikeLaterColumnsOpensWhole(t *testing.T) {
	labels, rows := readBursts(t, "testdata/log-labels-v1.parquet")
	if !slices.Equal(labels, []string{"cut", "rssi_dbm"}) || len(rows) != 2 {
		t.Fatalf("labels %q, rows %+v", labels, rows)
	}
	if b := rows[0]; b.Received != 10 || b.Lost != 1 || b.Cut != 0 || b.RSSI != 0 || !slices.Equal(b.Labels, []string{"yes", "-70"}) {
		t.Errorf("%+v", b)
	}
}
