package trafficmap

import (
	"encoding/hex"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
	"beaconry/replay"
	"beaconry/replay/protocol/internal/roadmap"
	"beaconry/replay/protocol/internal/roadtest"
)

func roadOf(t *testing.T, shape roadtest.Shape) *roadmap.Map {
	m, err := roadmap.Build(roadtest.Lay(roadtest.Trace(time.Second, roadtest.Line(0, 5000, 20, 30)...), shape), replay.Seed{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheBytesOfAnEntry(t *testing.T) {
	roads := roadOf(t, func(x, y float64) (float64, float64, float64) { return x, y - 2, 0 })
	at, _ := roads.Find(1000, -2, 90, 0)
	for _, c := range []struct {
		m    Map
		want string
	}{
		// 100,000 cm, -200 cm, 181 steps of 0.2 m/s, 64 steps of 360/255 degrees
		{Map{Entries: []Entry{{Place: at, Speed: 130 / 3.6}}}, "000186a0" + "ffffff38" + "b5" + "40"},
		// road 0, 12,345 dm, lane 2, the top speed, 70,000 ms less 65,536
		{Map{true, []Entry{{Place: roadmap.Place{Lane: 2, S: 1234.5}, Speed: 60, Time: 70 * time.Second}}}, "000000" + "003039" + "02" + "ff" + "1170"},
	} {
		bytes, err := Encode(&Message{Map: c.m}, roads)
		if err != nil || len(bytes) != 300 {
			t.Fatalf("%d bytes, error %v", len(bytes), err)
		}
		if got := hex.EncodeToString(bytes[50:60]); got != c.want {
			t.Errorf("the entry is %s, want %s", got, c.want)
		}
	}
}

func TestMessagesSurviveTheCodec(t *testing.T) {
	testenv.SeedRapid(t)
	roads := roadOf(t, roadtest.Shapes["winding"])
	rapid.Check(t, func(t *rapid.T) {
		now := time.Duration(rapid.Int64Range(-1e12, 2e18).Draw(t, "now"))
		recent := func() time.Duration { return Stamp(now - time.Duration(rapid.Int64Range(0, 60e9).Draw(t, "age"))) }
		sent := Message{ID: ID{rapid.Uint32().Draw(t, "vehicle"), 7}, Answers: ID{1, rapid.Uint16().Draw(t, "count")}, Hops: 300,
			Sender: roadmap.Fix{X: -2.5, Y: 5.8e6}, Flow: Flow{roadmap.Place{S: 20}, recent()}, Map: Map{ByLane: rapid.Bool().Draw(t, "by lane")}}
		for range rapid.IntRange(0, 25).Draw(t, "entries") {
			e := Entry{Place: roadmap.Place{S: rapid.Float64Range(0, 5000).Draw(t, "s")}, Time: sent.Flow.Start,
				Speed: rapid.Float64Range(0, 51).Draw(t, "speed"), Slope: rapid.Bool().Draw(t, "slope")}
			if sent.Map.ByLane {
				e.Lane, e.Time = rapid.IntRange(0, 255).Draw(t, "lane"), recent()
			}
			sent.Map.Entries = append(sent.Map.Entries, e)
		}
		bytes, err := Encode(&sent, roads)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Decode(bytes, roads, now)
		if err != nil || got.ID != sent.ID || got.Answers != sent.Answers || got.Hops != sent.Hops || got.Flow != sent.Flow ||
			got.Sender != sent.Sender || len(got.Map.Entries) != len(sent.Map.Entries) {
			t.Fatalf("got %+v, error %v", got, err)
		}
		for i, e := range got.Map.Entries {
			if want := sent.Map.Entries[i]; math.Abs(e.S-want.S) > 0.051 || math.Abs(e.Speed-want.Speed) > 0.101 ||
				e.Lane != want.Lane || e.Time != want.Time || e.Slope != want.Slope {
				t.Fatalf("got %+v, want %+v", e, want)
			}
		}
	})
}

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	roads := roadOf(t, roadtest.Rotated(0))
	for name, m := range map[string]Message{
		"26 entries": {Map: Map{Entries: make([]Entry, 26)}},
		"far away":   {Sender: roadmap.Fix{X: 3e7}},
		"lane 256":   {Map: Map{true, []Entry{{Place: roadmap.Place{Lane: 256}}}}},
	} {
		if _, err := Encode(&m, roads); err == nil {
			t.Errorf("%s: encoded", name)
		}
	}
	for name, at := range map[string]int{"version": 0, "layout": 1, "count": 2, "sender's road": 25, "entry's road": 50} {
		bytes, _ := Encode(&Message{Map: Map{true, make([]Entry, 1)}}, roads)
		bytes[at] = 99
		if _, err := Decode(bytes, roads, 0); err == nil {
			t.Errorf("a wrong %s was decoded", name)
		}
	}
	if _, err := Decode([]byte{version}, roads, 0); err == nil {
		t.Error("one byte was decoded")
	}
}
