package disk

import (
	"reflect"
	"testing"
	"time"

	"beaconry/replay/channel/internal/scripted"
)

const (
	ms    = time.Millisecond
	frame = 20 * ms // 72 B at 3.6 kB/s
)

func send(from int, at time.Duration) scripted.Send {
	return scripted.Send{From: from, At: at, Bytes: 72}
}

func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		name  string
		xs    []float64
		sends []scripted.Send
		want  [][]int
	}{
		{"the edge is sharp", []float64{0, 600, 600.1}, []scripted.Send{send(0, 0)}, [][]int{{1}}},
		{"any overlap destroys both, however near one is", []float64{0, 5, 604}, []scripted.Send{send(0, 0), send(2, 19*ms)}, [][]int{nil, nil}},
		{"but only where both are heard", []float64{0, 400, 800, -100}, []scripted.Send{send(0, 0), send(2, ms)}, [][]int{{3}, nil}},
		{"frames may touch", []float64{0, 400, 800}, []scripted.Send{send(0, 0), send(2, frame)}, [][]int{{1}, {1}}},
		{"a third is lost to the second", []float64{0, 400, 800}, []scripted.Send{send(0, 0), send(2, 15*ms), send(0, 30*ms)}, [][]int{nil, nil, nil}},
		{"neighbours take turns", []float64{0, 400}, []scripted.Send{send(0, 0), send(1, ms)}, [][]int{{1}, {0}}},
	} {
		outcomes, _ := scripted.Play(t, scripted.Line(time.Second, c.xs...), Default(), c.sends...)
		var got [][]int
		for _, o := range outcomes {
			got = append(got, o.Receivers)
		}
		if !reflect.DeepEqual(got, c.want) || outcomes[0].End != frame {
			t.Errorf("%s: got %v, want the receivers %v", c.name, outcomes, c.want)
		}
	}
}

// The two close at 80 m/s from 3 km, so they are in range from 30 s to 45 s.
func TestRangeFollowsMovingVehicles(t *testing.T) {
	trace := scripted.Line(time.Minute, 0, 3000)
	trace.Rows[2].X, trace.Rows[3].X = 2400, 600
	sends := scripted.Repeat(590, 100*ms, send(0, 50*ms))
	outcomes, _ := scripted.Play(t, trace, Default(), sends...)
	for i, o := range outcomes {
		if at := sends[i].At; (len(o.Receivers) == 1) != (at > 30*time.Second && at < 45*time.Second) {
			t.Errorf("the frame at %v was received by %v", at, o.Receivers)
		}
	}
}

// A mesoscopic trace moves a vehicle a whole segment in one step.
func TestAVehicleThatJumpsIntoRangeReceives(t *testing.T) {
	trace := scripted.Line(time.Second, 0, 2000)
	trace.Rows[3].X = 0 // 1,600 m away at 0.2 s, and 200 m at 0.9 s
	got, _ := scripted.Play(t, trace, Default(), scripted.Send{At: 200 * time.Millisecond, Bytes: 10}, scripted.Send{At: 900 * time.Millisecond, Bytes: 10})
	if len(got[0].Receivers) != 0 || len(got[1].Receivers) != 1 {
		t.Errorf("the frames reached %v and %v, want nobody and 1", got[0].Receivers, got[1].Receivers)
	}
}
