package ingest_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
)

func sampleLog(name string) string { return filepath.Join("testdata", "log-formats", name+".gz") }

// meanAge is the mean of a sawtooth that starts again at each reception.
func meanAge(l ingestedLog) float64 {
	var area float64
	for _, fates := range l.fates {
		for lost := range strings.SplitSeq(fates[1:], "1") {
			area += math.Pow(float64(len(lost)+1), 2) / 2
		}
	}
	return area / float64(l.Slots) * l.Period.Seconds()
}

func TestSamplesOfWaysToWriteALog(t *testing.T) {
	sentIn := func(name string, columns map[string]string) func(*ingest.LogOptions) {
		return func(o *ingest.LogOptions) { o.TransmitLog, o.TransmitColumns = []string{sampleLog(name)}, columns }
	}
	layouts := func(columns map[string]string) func(*ingest.LogOptions) {
		return func(o *ingest.LogOptions) {
			withColumns("time", "1", "seq", "2")(o)
			sentIn("transmit-log-layout/tx.csv", columns)(o)
		}
	}
	for _, c := range []struct {
		files                  string
		change                 func(*ingest.LogOptions)
		links, received, slots int
		age                    float64 // s; 0 if it is not known
	}{
		{"cohda-link-type/rx.pcap", nil, 1, 382, 400, 0.060},
		{"cohda-link-type/rx.pcap", sentIn("cohda-link-type/sender-tx.pcap", nil), 1, 382, 400, 0.060},
		{"json-array/*.json", nil, 1, 193, 200, 0.057},
		{"json-padded-id/log.jsonl", nil, 1, 60, 60, 0.05},
		{"linux-cooked-v2/sll2.pcap", nil, 1, 431, 600, 0},
		{"ns3-ascii-versions/[no]*.tr", nil, 1, 45, 75, 0},
		{"short-rows/rx.csv", nil, 1, 357, 400, 0.083},
		{"transmit-log-layout/rx.csv", layouts(map[string]string{"seq": "1"}), 1, 250, 300, 0},
		{"unknown-sender-column/rx.csv", nil, 2, 727, 1200, 0.254},
		{"unparsed-streams-merge/*.pcap", nil, 2, 860, 1197, 0.089},
		{"wireshark-protocol-column/export.csv", nil, 1, 314, 600, 0.273},
	} {
		paths, _ := filepath.Glob(sampleLog(c.files))
		if len(paths) == 0 {
			t.Errorf("no file is %s", c.files)
		}
		for _, path := range paths {
			got := mustLogs(t, c.change, path)
			if got.Links != c.links || got.Received != c.received || got.Slots != c.slots || got.Period != 100*time.Millisecond {
				t.Errorf("%s:\n%v", path, got)
			}
			if age := meanAge(got); c.age > 0 && math.Abs(age-c.age) > 0.001 {
				t.Errorf("%s: mean age %.4f s, want %v", path, age, c.age)
			}
		}
	}
	for name, want := range map[string]string{"json-array/rx.xml": "XML with the root <log>", "ns3-ascii-versions/qos.tr": "have no addresses"} {
		_, err := tryLogs(t, nil, sampleLog(name))
		wantLogError(t, err, want)
	}
	_, err := tryLogs(t, layouts(nil), sampleLog("transmit-log-layout/rx.csv"))
	wantLogError(t, err, "with --transmit-columns")
}
