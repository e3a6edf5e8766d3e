package piggyback

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"go.starlark.net/starlark"
)

// A scriptRecord is a copy of an entry, so that it stays the same if a script remembers it.
type scriptRecord struct {
	Entry
	entry  *Entry // during the call
	holder *scriptVehicle
	call   int
}

func (r *scriptRecord) String() string {
	return fmt.Sprintf("record(id=%d, age=%.3g, distance=%.4g)", r.Source, r.age(), r.Distance)
}
func (*scriptRecord) Type() string            { return "record" }
func (*scriptRecord) Freeze()                 {}
func (*scriptRecord) Truth() starlark.Bool    { return true }
func (r *scriptRecord) Hash() (uint32, error) { return uint32(r.Source), nil }

func (r *scriptRecord) age() float64 { return float64(r.Age) * r.holder.agent.fleet.period.Seconds() }

func (*scriptRecord) AttrNames() []string {
	return append([]string{"age", "periods", "distance", "ahead"}, stateNames...)
}

func (r *scriptRecord) Attr(name string) (starlark.Value, error) {
	switch name {
	case "periods":
		return starlark.Float(r.Age), nil
	case "age":
		return starlark.Float(r.age()), nil
	case "distance":
		return starlark.Float(r.Distance), nil
	case "ahead":
		return starlark.Bool(r.Ahead), nil
	}
	return stateAttr(&r.Record, name), nil
}

var stateNames = []string{"id", "time", "x", "y", "vx", "vy", "speed"}

// stateAttr returns what a record says of its vehicle, or nil for a name that is none of stateNames.
func stateAttr(r *Record, name string) starlark.Value {
	switch name {
	case "id":
		return starlark.MakeInt(int(r.Source))
	case "time":
		return starlark.Float(r.Time.Seconds())
	case "x":
		return starlark.Float(r.X)
	case "y":
		return starlark.Float(r.Y)
	case "vx":
		return starlark.Float(r.VX)
	case "vy":
		return starlark.Float(r.VY)
	case "speed":
		return starlark.Float(math.Hypot(float64(r.VX), float64(r.VY)))
	}
	return nil
}

// A scriptVehicle is the argument me.
type scriptVehicle struct {
	agent  *agent
	memory *starlark.Dict
	calls  int

	since, busy time.Duration // the last reading of the radio's busy time
	busyRatio   float64
}

func (*scriptVehicle) String() string        { return "me" }
func (*scriptVehicle) Type() string          { return "me" }
func (*scriptVehicle) Freeze()               {}
func (*scriptVehicle) Truth() starlark.Bool  { return true }
func (*scriptVehicle) Hash() (uint32, error) { return 0, nil }

func (*scriptVehicle) AttrNames() []string {
	return slices.Concat([]string{"fields", "rate", "busy_ratio", "memory", "random"}, scriptParameters, stateNames)
}

func (m *scriptVehicle) Attr(name string) (starlark.Value, error) {
	a := m.agent
	switch name {
	case "alpha":
		return m.parameter(name, starlark.Float(a.Config.Alpha))
	case "congested":
		return m.parameter(name, starlark.Bool(a.Config.Congested))
	case "p":
		return m.parameter(name, starlark.Float(a.Config.P))
	case "fields":
		return starlark.MakeInt(a.Config.C - 1), nil
	case "rate":
		return starlark.Float(a.Config.Rate), nil
	case "busy_ratio":
		return m.readBusyRatio()
	case "memory":
		return m.memory, nil
	case "random":
		return starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
			return starlark.Float(a.Rand.Float64()), starlark.UnpackPositionalArgs(name, args, named, 0)
		}), nil
	}
	return stateAttr(&a.Own, name), nil
}

// parameter withholds a value that the run's key leaves out, which a script could otherwise reach by getattr.
func (m *scriptVehicle) parameter(name string, value starlark.Value) (starlark.Value, error) {
	if !m.agent.fleet.script.Mentions(name) {
		return nil, fmt.Errorf("write me.%s to read this parameter", name)
	}
	return value, nil
}

// readBusyRatio returns the busy ratio since it was last read at an earlier time.
func (m *scriptVehicle) readBusyRatio() (starlark.Value, error) {
	busy, senses := m.agent.host.BusyTime()
	if !senses {
		return nil, errors.New("this channel has no busy ratio; use dot11p, sidelink or disk")
	}
	if now := m.agent.now; now > m.since {
		m.busyRatio = float64(busy-m.busy) / float64(now-m.since)
		m.since, m.busy = now, busy
	}
	return starlark.Float(m.busyRatio), nil
}

// entryOf returns the entry behind a record of the present call, or nil.
func (m *scriptVehicle) entryOf(v starlark.Value) *Entry {
	if r, ok := v.(*scriptRecord); ok && r.holder == m && r.call == m.calls {
		return r.entry
	}
	return nil
}
