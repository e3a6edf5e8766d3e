package beaconlog_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/simtest"
	"beaconry/replay"
	"beaconry/replay/beaconlog"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/channel/markov"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/flood"
	"beaconry/replay/protocol/piggyback"
	"beaconry/table"
)

func beaconing(trace replay.Trace) replay.Setup {
	radio, p := dot11p.Default(), piggyback.Default()
	radio.NakagamiM, p.Payload = new(3.0), new(300)
	return replay.Setup{Trace: trace, Channel: radio, Protocol: &p, Measure: replay.DefaultMeasure(), Warmup: 2 * time.Second}
}

// record plays one replication with a log, and fits a chain to it.
func record(t *testing.T, s replay.Setup, o markov.FitOptions) (*simtest.Results, *markov.Model, *table.Table) {
	var text bytes.Buffer
	log := beaconlog.New(&text)
	s.Tap = log
	r := simtest.Run(t, s, 1)
	raw, stored := filepath.Join(t.TempDir(), "log.csv"), filepath.Join(t.TempDir(), "log.parquet")
	if err := errors.Join(log.Close(), os.WriteFile(raw, text.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	if _, err := ingest.Logs(t.Context(), []string{raw}, stored, ingest.DefaultLogOptions()); err != nil {
		t.Fatal(err)
	}
	model, tables, err := markov.Fit(t.Context(), stored, o)
	if err != nil {
		t.Fatal(err)
	}
	return r, model, tables[0]
}

// wantSameCounts compares what a fit has read with what the replay counted.
func wantSameCounts(t *testing.T, r *simtest.Results, fit *table.Table, tolerance float64) {
	sum := func(tb *table.Table, column string) (total float64) {
		for _, row := range tb.Rows {
			switch v := row[tb.Index(column)].(type) {
			case int64:
				total += float64(v)
			case float64:
				total += v
			}
		}
		return total
	}
	for read, counted := range map[string]string{"slots": "expected", "received": "received"} {
		if got, want := sum(fit, read), sum(r.Tables["delivery_by_distance"], counted); !(math.Abs(got/want-1) <= tolerance) {
			t.Errorf("the fit has %v %s, and the replay %v", got, read, want)
		}
	}
}

func TestAFittedChainReproducesTheChannel(t *testing.T) {
	s, o := beaconing(mobility.Road{Length: 1000, Density: 0.06, Lanes: 1, Duration: 20 * time.Second}), markov.DefaultFitOptions()
	o.By = "distance"
	s.Measure.Bin = o.Bin
	simulated, model, fit := record(t, s, o)
	wantSameCounts(t, simulated, fit, 0)
	if !model.Synthetic {
		t.Error("the model is not marked as synthetic")
	}
	var err error
	if s.Channel, err = model.Channel(markov.ChannelOptions{}); err != nil {
		t.Fatal(err)
	}
	replayed := simtest.Run(t, s, 1)
	for from := 0.0; from < 500; from += o.Bin {
		for name, figure := range map[string]string{"delivery_by_distance": "delivery_ratio", "awareness_by_distance": "blackout_fraction"} {
			replayed.Want(name, figure, simulated.Get(name, figure, from), 0.04, from)
		}
	}
}

func TestTimeOutOfRangeIsNoLoss(t *testing.T) {
	var trace mobility.Samples
	for second, x := range []float64{50, 50, 50, 50, 90, 130, 130, 90, 50, 50} {
		for i, name := range []string{`=a,"b"`, "c"} {
			trace.Rows = append(trace.Rows, table.Sample{Time: time.Duration(second) * time.Second, Vehicle: name, Track: i,
				X: x * float64(i), Heading: math.NaN()})
		}
	}
	s := beaconing(trace)
	s.Measure.Range = new(100.0)
	r, _, fit := record(t, s, markov.DefaultFitOptions())
	wantSameCounts(t, r, fit, 0)
}

// The reader leaves out the pairs that were in range for a single beacon.
func TestMovingTrafficIsReadBack(t *testing.T) {
	road := mobility.DefaultHighway()
	road.Length, road.Duration = 1000, 10*time.Second
	r, _, fit := record(t, beaconing(road), markov.DefaultFitOptions())
	wantSameCounts(t, r, fit, 0.001)
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errors.New("no room")
	}
	return len(p), nil
}

func TestFailures(t *testing.T) {
	s := beaconing(mobility.DefaultPlatoon())
	s.Tap = beaconlog.New(&fullDisk{10000})
	if _, err := replay.Run(t.Context(), s, replay.Seed{}); err == nil || !strings.Contains(err.Error(), "no room") {
		t.Errorf("a full disk gives %v", err)
	}
	s.Protocol, s.Tap = new(flood.Default()), beaconlog.New(new(bytes.Buffer))
	if _, err := replay.Run(t.Context(), s, replay.Seed{}); !fault.IsUsage(err) {
		t.Errorf("logging a flood gives %v", err)
	}
}
