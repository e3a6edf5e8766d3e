package slots

import (
	"testing"
	"time"
)

func TestWorkedExamples(t *testing.T) {
	const µs = time.Microsecond
	for _, c := range []struct {
		metres          float64
		slot, microslot int
		wait            time.Duration
	}{
		{400, 0, 0, 0},
		{250, 0, 0, 0}, // equation 9 alone gives 10
		{249, 0, 0, 0},
		{243, 0, 1, 64 * µs},
		{201, 0, 9, 576 * µs},
		{200, 1, 9, 5576 * µs}, // equation 9 alone gives 10
		{137, 2, 2, 10128 * µs},
		{12, 4, 7, 20448 * µs},
		{0, 4, 9, 20576 * µs}, // equation 8 alone gives 5
	} {
		p := Default()
		if s, m, w := p.Slot(c.metres), p.Microslot(c.metres), p.MicroslottedWait(c.metres); s != c.slot || m != c.microslot || w != c.wait {
			t.Errorf("%v m: slot %d, microslot %d, wait %v; want %d, %d, %v", c.metres, s, m, w, c.slot, c.microslot, c.wait)
		}
	}
}
