package table

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/ipc"
	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

func sampleTable() *Table {
	t := New("sample", Column{"vehicle", String}, Column{"hop", Int}, Column{"congested", Bool},
		Column{"mean_age_s", Float}, Column{"mean_age_s_lo", Float}, Column{"mean_age_s_hi", Float})
	t.Meta.Inputs, t.Meta.Parameters = []Input{{"trace.xml", "abc"}}, map[string]string{"seed": "1"}
	t.Add("=1+1", 0, false, 0.0, 0.0, 0.0)
	t.Add("a_&b", 12, true, 0.123456, 2.5e-7, 0.99999)
	t.Add("", nil, nil, math.NaN(), nil, nil)
	t.Add("-12", 1, nil, 1234.5678, nil, nil)
	return t
}

func TestRoundTripKeepsOrderZerosAndNulls(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.parquet")
	if err := sampleTable().Write(path); err != nil {
		t.Fatal(err)
	}
	wantSample(t, path)
}

func TestVersion1TableOpens(t *testing.T) { wantSample(t, "testdata/table-v1.parquet") }

func wantSample(t *testing.T, path string) {
	t.Helper()
	got, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	want := sampleTable()
	if !reflect.DeepEqual(got.Rows, want.Rows) || !reflect.DeepEqual(got.Columns, want.Columns) ||
		!reflect.DeepEqual(got.Meta.Inputs, want.Meta.Inputs) || got.Meta.Kind != KindTable || got.Meta.Name != "sample" {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func encoded(t *testing.T) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := sampleTable().Encode(&b); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func readBytes(t *testing.T, data []byte) error {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.parquet")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := Read(path)
	return err
}

func TestANewerTableIsRefused(t *testing.T) {
	err := readBytes(t, bytes.Replace(encoded(t), []byte(`"format_version":1`), []byte(`"format_version":9`), 1))
	if err == nil || !strings.Contains(err.Error(), "version 9") || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("got %v", err)
	}
}

func TestACutTableIsRefused(t *testing.T) {
	data := encoded(t)
	for _, size := range []int{0, 4, len(data) / 2, len(data) - 1} {
		if err := readBytes(t, data[:size]); err == nil || !strings.Contains(err.Error(), "t.parquet: not a whole Parquet file") {
			t.Errorf("cut to %d bytes: got %v", size, err)
		}
	}
}

func TestRender(t *testing.T) {
	for format, want := range map[string]string{
		"csv": `vehicle,hop,congested,mean_age_s,mean_age_s_lo,mean_age_s_hi
'=1+1,0,false,0,0,0
a_&b,12,true,0.123456,2.5e-07,0.99999
,,,,,
-12,1,,1234.5678,,
`,
		"table": `vehicle  hop  congested  mean_age_s
=1+1     0    false      0 [0, 0]
a_&b     12   true       0.1235 [2.5e-07, 0.99999]
         -    -          -
-12      1    -          1234.6
`,
		"json":  `{"vehicle":"","hop":null,"congested":null,"mean_age_s":null,"mean_age_s_lo":null,"mean_age_s_hi":null},`,
		"latex": "vehicle & hop & congested & mean age (s) \\\\\n\\midrule\n=1+1 & 0 & false & $0$ [$0$, $0$] \\\\\n" + `a\_\&b & 12 & true & $0.1235$ [$2.5\times10^{-7}$, $0.99999$] \\`,
	} {
		var b strings.Builder
		if err := sampleTable().Render(&b, format); err != nil || !strings.Contains(b.String(), want) {
			t.Errorf("%s: error %v, got\n%s\nwant\n%s", format, err, b.String(), want)
		}
	}
}

func TestArrowStream(t *testing.T) {
	var b bytes.Buffer
	if err := sampleTable().Render(&b, "arrow"); err != nil {
		t.Fatal(err)
	}
	r, err := ipc.NewReader(&b)
	if err != nil || !r.Next() {
		t.Fatalf("no batch: %v", err)
	}
	if got := r.RecordBatch().Column(1).String(); got != "[0 12 (null) 1]" {
		t.Errorf("hop = %s", got)
	}
}

func TestAgeBinsLieBetweenTheirEdges(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		age := rapid.Float64Range(0, 1e6).Draw(t, "age")
		low, high := AgeEdge(AgeBin(age)), AgeEdge(AgeBin(age)+1)
		if low > age*(1+1e-12) || high < age || high-low > max(0.0101, age/16) {
			t.Fatalf("%g lies in the bin from %g to %g", age, low, high)
		}
	})
}
