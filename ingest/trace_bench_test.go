package ingest

import (
	"bytes"
	"encoding/xml"
	"path/filepath"
	"testing"

	"beaconry/internal/testenv"
)

// BenchmarkTrace ingests the sample highway in several forms, beside encoding/xml merely reading its tokens.
func BenchmarkTrace(b *testing.B) {
	packed := filepath.Join(testenv.Root(b), "traces", "highway.fcd.xml.gz")
	content := traceBytes(b, packed, false)
	stored, script := mustTrace(b, packed, TraceOptions{}).path, filepath.Join(b.TempDir(), "script.tcl")
	if _, err := ExportNS2(b.Context(), packed, script, ExportOptions{}); err != nil {
		b.Fatal(err)
	}
	for _, form := range [][2]string{{"xml", traceFile(b, content)}, {"xml.gz", packed}, {"parquet", stored}, {"ns2", script}} {
		b.Run(form[0], func(b *testing.B) {
			out := filepath.Join(b.TempDir(), "out.parquet")
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Trace(b.Context(), form[1], out, TraceOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	b.Run("encoding-xml", func(b *testing.B) {
		for b.Loop() {
			for d, err := xml.NewDecoder(bytes.NewBufferString(content)), error(nil); err == nil; {
				_, err = d.RawToken()
			}
		}
	})
}
