package v2x_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/v2x"
)

// checkEncoded takes the output of testdata/encode.py, and returns the number of messages.
func checkEncoded(t *testing.T, lines string) (n int) {
	t.Helper()
	decoders := map[string]func([]byte) (v2x.Message, bool){"bsm": v2x.BSM, "bsm2009": v2x.BSM2009, "cam1": v2x.CAM, "cam2": v2x.CAM}
	for line := range strings.Lines(lines) {
		var name string
		var want v2x.Message
		var lat, lon float64
		var data []byte
		if _, err := fmt.Sscanf(line, "%s %d %d %g %g %x", &name, &want.ID, &want.Counter, &lat, &lon, &data); err != nil {
			t.Fatal(line, err)
		}
		want.Place = beacon.Place{Lat: lat / 1e7, Lon: lon / 1e7}
		kind, _, wrapped := strings.Cut(name, "-")
		for length := range len(data) + 1 { // a message that is cut off gives the right values or none
			payload := data[:length:length]
			if wrapped {
				payload, _ = v2x.UnwrapETSI(payload)
			}
			if got, ok := decoders[kind](payload); ok && got != want || !ok && length >= min(len(data), 32) {
				t.Fatalf("%d bytes give %+v, %v: %s", length, got, ok, line)
			}
		}
		n++
	}
	return n
}

// The file is the output of 'encode.py 2'.
func TestStoredMessagesOfAnotherEncoder(t *testing.T) {
	lines, err := os.ReadFile("testdata/encoded.txt")
	if n := checkEncoded(t, string(lines)); err != nil || n != 20 {
		t.Fatal(n, err)
	}
}

func TestOlderSecurityHeaders(t *testing.T) {
	long := "\x80\x82" + strings.Repeat("h", 130)
	for data, want := range map[string]string{
		"\x02\x03abc\x01\x04data":             "data",
		"\x02" + long + "\x01\x80\x04data":    "data",
		"\x01\x01\x03abc\x06\x01\x04data":     "data",
		"\x01\x00" + long + "\x06\x00\x01d":   "d",
		"\x02\x03abc\x02\x04data":             "", // encrypted
		"\x02\x7fabc\x01\x04data":             "",
		"\x03\x82\x01\x01\x80 encrypted data": "",
	} {
		if got, ok := v2x.UnwrapETSI([]byte(data)); string(got) != want || ok != (want != "") {
			t.Errorf("%q gives %q, %v", data, got, ok)
		}
	}
}
