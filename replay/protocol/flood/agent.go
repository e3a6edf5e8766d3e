package flood

import (
	"slices"
	"time"

	"beaconry/replay"
	"beaconry/replay/protocol/internal/site"
)

// A message is a flood's frame. With the sender's position, heardFrom shows which
// way the flood runs there, so it follows bends without a map or headings.
type message struct {
	*trial               // its id; the rest is for the tallies
	hops      int        // that it will have made on arrival
	heardFrom site.Point // where its sender got it from; at the origin, the origin
}

// A relay is what a vehicle remembers of one flood.
type relay struct {
	message            // as it would send it
	onward  site.Point // the flood's direction here, over the last two hops
	slot    int
	waiting bool
}

const noSlot = -1

type agent struct {
	*Config
	host     *replay.Host
	scenario *scenario
	relays   []relay
}

func (a *agent) find(id int) *relay {
	for i := range a.relays {
		if a.relays[i].id == id {
			return &a.relays[i]
		}
	}
	return nil
}

// remember adds a relay, and forgets the floods that can no longer be heard.
func (a *agent) remember(r relay) *relay {
	a.relays = append(slices.DeleteFunc(a.relays, func(old relay) bool { return old.over() }), r)
	return &a.relays[len(a.relays)-1]
}

func (a *agent) originate(t *trial) {
	a.schedule(a.remember(relay{message: message{t, 1, site.Of(a.host.State())}, slot: noSlot}), 0)
}

func (a *agent) Receive(f *replay.Frame) {
	m := f.Payload.(*message)
	here, sender := site.Of(a.host.State()), site.Sender(a.host, f)
	if r := a.find(m.id); r != nil {
		if a.Scheme != "simple" && (a.Cancel == "any" || sender.Sub(here).Dot(r.onward) > 0) {
			r.cancel()
		}
		return
	}
	if !a.host.IsUnit() {
		m.heard(a.host.Serial(), m.hops)
	}
	r := a.remember(relay{message: message{m.trial, m.hops + 1, sender}, onward: here.Sub(m.heardFrom), slot: noSlot})
	if a.Scheme == "simple" {
		a.schedule(r, 0)
	} else if here.Sub(sender).Dot(sender.Sub(m.heardFrom)) >= 0 {
		a.takeTurn(r, here.Distance(sender))
	}
}

// takeTurn schedules the rebroadcast of a receiver beyond the sender.
func (a *agent) takeTurn(r *relay, metres float64) {
	chance, wait, rescueWait := 1.0, a.SlottedWait(metres), time.Duration(a.Slots)*a.SlotTime
	switch a.Scheme {
	case "weighted-p":
		chance, wait, rescueWait = metres/a.Range, 0, a.SlotTime
	case "slotted-p":
		chance = a.P
	case "microslotted":
		wait = a.MicroslottedWait(metres)
	}
	switch {
	case chance >= 1 || a.host.Rand().Float64() < chance:
		r.slot = a.Slot(metres)
		a.schedule(r, wait)
	case a.Rescue:
		r.slot = a.Slots
		a.schedule(r, rescueWait)
	}
}

func (a *agent) schedule(r *relay, wait time.Duration) {
	if a.Jitter > 0 && r.hops > 1 {
		wait += time.Duration(a.host.Rand().Int64N(int64(a.Jitter)))
	}
	r.waiting = true
	r.hold()
	a.host.After(wait, r.id)
}

func (r *relay) cancel() {
	if r.waiting {
		r.waiting = false
		r.release()
	}
}

// Timer hands the message to the radio, from where it cannot be recalled.
func (a *agent) Timer(id int) {
	if r := a.find(id); r != nil && r.waiting {
		r.waiting = false
		r.sent(r.slot)
		a.host.Send(a.Payload, new(r.message))
	}
}

// Recycle ends the hold that the frame took over from its relay.
func (m *message) Recycle() { m.release() }

func (a *agent) Leave() {
	a.scenario.left(a.host)
	for i := range a.relays {
		a.relays[i].cancel()
	}
}
