package onboard

import (
	"time"

	"beaconry/replay"
)

// An Alarm is a timer that can be moved and stopped. Putting it off costs no event.
type Alarm struct {
	host *replay.Host
	tag  int
	on   bool
	due  time.Duration

	waking bool // the host will call the agent at wake
	wake   time.Duration
}

// NewAlarm returns an alarm that calls the agent's Timer with a tag.
func NewAlarm(h *replay.Host, tag int) Alarm { return Alarm{host: h, tag: tag} }

// Set makes the alarm ring after a delay, and at no other time.
func (a *Alarm) Set(delay time.Duration) {
	a.on, a.due = true, a.host.Now()+delay
	if !a.waking || a.due < a.wake {
		a.waking, a.wake = true, a.due
		a.host.After(delay, a.tag)
	}
}

// Stop keeps it from ringing.
func (a *Alarm) Stop() { a.on = false }

// On reports whether it is going to ring.
func (a *Alarm) On() bool { return a.on }

// Rings is to be asked at every call of the agent's Timer. It reports whether
// this call is the alarm's.
func (a *Alarm) Rings(tag int) bool {
	now := a.host.Now()
	if tag != a.tag || !a.waking || now != a.wake {
		return false
	}
	a.waking = false
	if a.on && now < a.due {
		a.Set(a.due - now)
		return false
	}
	rings := a.on
	a.on = false
	return rings
}
