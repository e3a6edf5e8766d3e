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
