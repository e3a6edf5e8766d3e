package mobility

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/table"
)

func allLegs(l *legs) (all []replay.Leg, err error) {
	for {
		var leg replay.Leg
		if err := l.Next(&leg); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return nil, err
		}
		all = append(all, leg)
	}
}

// Vehicles are sampled at times of their own, and only MaxStep is read ahead.
func TestLegsJoinEachSampleToTheNextOfItsTrack(t *testing.T) {
	testenv.SeedRapid(t)
	rapid.Check(t, func(t *rapid.T) {
		const maxStep = 5
		var rows []table.Sample
		for track := range rapid.IntRange(1, 40).Draw(t, "tracks") {
			at := time.Duration(rapid.IntRange(0, 30).Draw(t, "start"))
			for _, step := range rapid.SliceOfN(rapid.IntRange(1, maxStep), 1, 12).Draw(t, "steps") {
				at += time.Duration(step)
				rows = append(rows, table.Sample{Time: at, Track: track, X: float64(len(rows))})
			}
		}
		slices.SortStableFunc(rows, func(a, b table.Sample) int { return int(a.Time - b.Time) })
		var want []replay.Leg
		for i, from := range rows {
			later := slices.DeleteFunc(slices.Clone(rows[i+1:]), func(s table.Sample) bool { return s.Track != from.Track })
			if len(later) > 0 {
				want = append(want, replay.Leg{From: from, To: later[0], Last: len(later) == 1})
			}
		}
		got, err := allLegs(newLegs(&sampleSlice{rows}, table.TraceDetail{MaxStep: maxStep}, "t"))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, error %v; want %v", got, err, want)
		}
	})
}

func TestRowsOutOfOrderAreRefused(t *testing.T) {
	_, err := allLegs(newLegs(&sampleSlice{[]table.Sample{{Time: 1}, {Time: 3}, {Time: 2}}}, table.TraceDetail{MaxStep: 5}, "t.parquet"))
	if err == nil || !strings.Contains(err.Error(), "t.parquet: row 3") {
		t.Errorf("got %v", err)
	}
}
