package piggyback

import (
	"math"
	"time"

	"beaconry/replay"
)

// The CAM generation rules of ETSI EN 302 637-2.
const (
	camShortest = 100 * time.Millisecond
	camLongest  = time.Second
	camMetres   = 4
	camDegrees  = 4
	camSpeed    = 0.5 // m/s
	camRepeats  = 3   // of a shortened interval, before it returns to camLongest
)

// cam decides when a vehicle's state is worth a message.
type cam struct {
	last     replay.State
	interval time.Duration
	repeats  int
}

// due is asked once the shortest interval has passed. Elapsed is the time since
// the last message. A true answer counts as a message.
func (c *cam) due(now replay.State, elapsed time.Duration) bool {
	switch {
	case c.interval == 0:
		c.interval = camLongest
	case math.Hypot(now.X-c.last.X, now.Y-c.last.Y) > camMetres || math.Abs(now.Speed-c.last.Speed) > camSpeed ||
		math.Abs(math.Remainder(now.Heading-c.last.Heading, 360)) > camDegrees:
		c.interval, c.repeats = min(elapsed, camLongest), 0
	case elapsed >= c.interval:
		if c.repeats++; c.repeats >= camRepeats {
			c.interval = camLongest
		}
	default:
		return false
	}
	c.last = now
	return true
}

// dccStates are those of the reactive scheme in ETSI TS 102 687 V1.2.1, table A.1:
// relaxed, active 1 to 3 and restrictive.
var dccStates = []struct {
	busyFrom float64
	pause    time.Duration
}{{0, 100 * time.Millisecond}, {0.3, 200 * time.Millisecond}, {0.4, 400 * time.Millisecond},
	{0.5, 500 * time.Millisecond}, {0.6, time.Second}}

// dccWindow is the time over which the busy ratio is taken for one decision.
const dccWindow = 200 * time.Millisecond

// dcc lengthens the pause between beacons as the channel fills.
type dcc struct {
	state    int
	at, busy time.Duration // the last reading
}

// observe takes a reading of the radio's busy time, and moves by one state at most.
func (d *dcc) observe(now, busy time.Duration) {
	if now-d.at < dccWindow {
		return
	}
	ratio := float64(busy-d.busy) / float64(now-d.at)
	d.at, d.busy = now, busy
	if d.state+1 < len(dccStates) && ratio >= dccStates[d.state+1].busyFrom {
		d.state++
	} else if ratio < dccStates[d.state].busyFrom {
		d.state--
	}
}

// A schedule decides at each tick of the beacon clock whether to send.
type schedule struct {
	cam  cam
	dcc  dcc
	last time.Duration // the tick of the last beacon
	sent bool
}

func (s *schedule) due(c *Config, h *replay.Host) bool {
	var pause time.Duration
	if c.Generation == "cam" {
		pause = camShortest
	}
	if c.DCC {
		busy, _ := h.BusyTime()
		s.dcc.observe(h.Now(), busy)
		pause = dccStates[s.dcc.state].pause
	}
	// A period that was rounded to whole nanoseconds must not miss its multiples.
	elapsed := h.Now() - s.last + time.Microsecond
	if s.sent && elapsed < pause || c.Generation == "cam" && !s.cam.due(h.State(), elapsed.Truncate(time.Microsecond)) {
		return false
	}
	s.last, s.sent = h.Now(), true
	return true
}
