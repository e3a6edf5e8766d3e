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

type dccState struct {
	busyFrom float64
	pause    time.Duration
}

// These are the states of the reactive scheme in ETSI TS 102 687 V1.2.1: relaxed, active 1 to 3
// and restrictive. Its table A.2 is for frames up to dccShortFrame, and table A.1 for longer ones.
var (
	dccStates = []dccState{{0, 100 * time.Millisecond}, {0.3, 200 * time.Millisecond}, {0.4, 400 * time.Millisecond},
		{0.5, 500 * time.Millisecond}, {0.6, time.Second}}
	dccShortStates = []dccState{{0, 50 * time.Millisecond}, {0.3, 100 * time.Millisecond}, {0.4, 200 * time.Millisecond},
		{0.5, 250 * time.Millisecond}, {0.65, time.Second}}
)

const dccShortFrame = 500 * time.Microsecond

// dccWindow is the time over which the busy ratio is taken for one decision.
const dccWindow = 200 * time.Millisecond

// dcc lengthens the pause between beacons as the channel fills.
type dcc struct {
	state    int
	at, busy time.Duration // the last reading
}

// observe takes a reading of the radio's busy time, moves by one state at most, and
// returns the pause for frames of an airtime, which is 0 if it is unknown.
func (d *dcc) observe(now, busy, airtime time.Duration) time.Duration {
	states := dccStates
	if 0 < airtime && airtime <= dccShortFrame {
		states = dccShortStates
	}
	if now-d.at >= dccWindow {
		ratio := float64(busy-d.busy) / float64(now-d.at)
		d.at, d.busy = now, busy
		if d.state+1 < len(states) && ratio >= states[d.state+1].busyFrom {
			d.state++
		} else if ratio < states[d.state].busyFrom {
			d.state--
		}
	}
	return states[d.state].pause
}

// A schedule decides at each tick of the beacon clock whether to send.
type schedule struct {
	cam   cam
	dcc   dcc
	sae   sae
	last  time.Duration // the tick of the last beacon
	bytes int           // and its size
	sent  bool
}

func (s *schedule) due(c *Config, h *replay.Host) bool {
	var pause time.Duration
	if c.Generation == "cam" {
		pause = camShortest
	}
	if c.DCC {
		busy, airtime := h.Congestion(s.bytes)
		pause = max(pause, s.dcc.observe(h.Now(), busy, airtime))
	}
	// A period that was rounded to whole nanoseconds must not miss its multiples.
	elapsed := h.Now() - s.last + time.Microsecond
	if s.sent && elapsed < pause || c.Generation == "cam" && !s.cam.due(h.State(), elapsed.Truncate(time.Microsecond)) {
		return false
	}
	s.last, s.sent = h.Now(), true
	return true
}
