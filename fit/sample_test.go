package fit_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"testing"

	"beaconry/internal/fittest"
)

// The manual gives the radio of this sample.
func TestTheSampleDriveIsCurrent(t *testing.T) {
	const path = "../traces/two-cars.csv.gz"
	radio := fittest.Radio{Range: 300, Exponent: 2.5, M: 3, Shadowing: 3, ShadowingDistance: 30, Threshold: -90}
	want, err := os.ReadFile(radio.Drive(t, 600, 1))
	if err != nil {
		t.Fatal(err)
	}
	if *update {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(want); err != nil || w.Close() != nil || os.WriteFile(path, packed.Bytes(), 0o666) != nil {
			t.Fatal("cannot write ", path)
		}
	}
	packed, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is not what this radio gives (%v); run this test with -update", path, err)
	}
}
