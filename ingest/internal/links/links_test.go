package links

import (
	"context"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/ingest/internal/beacon"
	"beaconry/internal/testenv"
	"beaconry/internal/text"
	"beaconry/table"
)

// addAnyRows fills a file with rows that are regular in part and otherwise wild.
func addAnyRows(t *rapid.T, s *Set, name string, transmitLog bool) {
	in := &beacon.Input{File: &text.File{Name: name}, TransmitLog: transmitLog}
	r := s.Open(name, in)
	shape, b := rapid.IntRange(0, 2).Draw(t, "shape"), beacon.Blank()
	gaps := rapid.SampledFrom([]time.Duration{1e8, 1e8, 1e8, 2e8, 0, 1e6, 37e6, -1e8, -3e9, 14e9, 1e16, -1e16})
	steps := rapid.SampledFrom([]int64{1, 1, 1, 2, 0, -1, 40, -50, 127, 1 << 31})
	moves := rapid.SampledFrom([]float64{0, 0, 1, 3, -2, 5000, 3e7, math.NaN()})
	placed, x := rapid.Bool().Draw(t, "placed"), 0.0
	now, counter := time.Duration(0), int64(0)
	for range rapid.IntRange(1, 12).Draw(t, "runs") {
		gap, step := gaps.Draw(t, "gap"), steps.Draw(t, "step")
		move := moves.Draw(t, "move")
		b.Stream = rapid.SampledFrom([][]byte{nil, nil, {'x'}}).Draw(t, "stream")
		b.Sender, b.Fate = []byte{'a' + rapid.ByteRange(0, 1).Draw(t, "sender")}, rapid.SampledFrom([]beacon.Fate{0, 0, 0, 0, 1, 2}).Draw(t, "fate")
		for range rapid.IntRange(1, 30).Draw(t, "rows") {
			if now, counter = now+gap, max(counter+step, 0); shape != 1 {
				b.Time = now
			}
			if shape != 2 {
				b.Counter = counter
			}
			if b.SenderAt = (beacon.Position{}); placed && !math.IsNaN(move) {
				x += move
				b.SenderAt, b.ReceiverAt = beacon.InMetres(x, 0), beacon.InMetres(x/2, 30)
			}
			in.Add(&b)
			if rapid.IntRange(0, 3).Draw(t, "settle") == 0 {
				gap, step = 1e8, 1
			}
		}
	}
	if _, err := r.Close(); err != nil {
		t.Fatal(err)
	}
}

func TestAnyRowsGiveAnErrorOrSoundContacts(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		s := &Set{Options: Options{MaxGap: 10 * time.Second, DistanceStep: 1, Period: rapid.SampledFrom([]time.Duration{0, 1e8}).Draw(t, "period")}}
		addAnyRows(t, s, "rx", false)
		if rapid.IntRange(0, 3).Draw(t, "transmit log") == 0 {
			addAnyRows(t, s, "tx", true)
		}
		received, number := 0, 0
		err := s.Resolve(context.Background(), func(b *table.Burst) error {
			if received += b.Received; min(b.Lost, b.Cut) < 0 || (b.Received+b.Lost == 0) == (b.Cut == 0) || b.Number < number || !(b.Travelled >= 0) || b.Irregular && b.Received > 1 {
				t.Fatalf("%+v", b)
			}
			number = b.Number
			return nil
		})
		if err == nil && (received != s.Received || received+s.Own+s.LeftOut > s.Rows || s.Report.Period <= 0) {
			t.Fatalf("%d received: %+v", received, s.Report)
		}
	})
}
