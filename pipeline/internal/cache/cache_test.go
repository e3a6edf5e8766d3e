package cache

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"beaconry/pipeline/internal/digest"
	"beaconry/replay"
	"beaconry/table"
)

func sample() replay.Result {
	return replay.Result{Warnings: []string{"careful"}, Tallies: []*table.Tally{{
		Name:    "t",
		Keys:    []table.Column{{Name: "a"}, {Name: "b", Type: table.Int}, {Name: "c", Type: table.Float}, {Name: "d", Type: table.Bool}},
		Figures: []table.Figure{{Name: "x", Estimate: table.Quantile, Level: 0.95}},
		Rows: []*table.TallyRow{
			{Key: []any{"é" + magic, int64(-3), 0.1, true}, Sums: []table.Sum{{Amount: math.Pi, Weight: 1e-300}}, Ages: []float64{0, 0, 0.5, 0.5, 0.5, 3}},
			{Key: []any{nil, nil, nil, false}, Sums: []table.Sum{{}}, Ages: []float64{}},
		},
	}}}
}

func TestAnotherProcessReadsWhatWasPut(t *testing.T) {
	dir, id := t.TempDir(), ID{digest.Of("run"), 70000}
	writer, reader := New(dir), New(dir)
	putErr := writer.Put(id, 5, sample())
	_, scanErr := reader.Scan(t.Context(), func(ID) bool { return true })
	got, getErr := reader.Get(id, new([]float64))
	if err := errors.Join(putErr, scanErr, getErr, writer.Close(), reader.Close()); err != nil {
		t.Fatal(err)
	}
	if cost, _ := reader.Has(id); cost != 5 || !reflect.DeepEqual(got, sample()) {
		t.Errorf("got %v at a cost of %v", got, cost)
	}
}

func TestADamagedByteLosesOneRecord(t *testing.T) {
	var journal []byte
	for i := range 3 {
		r, err := newRecord(nil, ID{Replication: i}, 0, sample())
		if err != nil {
			t.Fatal(err)
		}
		journal = append(journal, r...)
	}
	for at := range journal {
		journal[at] ^= 0x41
		lost := 0 + 1 + 2
		if sound := eachRecord(journal, func(r record, _ int) { lost -= r.id().Replication }); sound || lost != at/(len(journal)/3) {
			t.Fatalf("byte %d: sound is %v, and record %d is lost", at, sound, lost)
		}
		journal[at] ^= 0x41
	}
}
