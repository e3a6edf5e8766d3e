// Package sumo reads SUMO's floating car data in XML and its networks, and holds
// what the other forms of that data share with the XML.
package sumo

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"time"

	"beaconry/ingest/internal/source"
	"beaconry/internal/text"
)

// A Kind is what an Object is.
type Kind uint8

// SUMO's tables put persons into the vehicles' columns. There, an object with an
// edge and no lane is Laneless: a vehicle if the run was mesoscopic, and otherwise not.
const (
	Vehicle Kind = iota
	Person
	Container
	Laneless
)

// prefixes keep apart a person and a vehicle that share an id.
var prefixes = [...]string{Person: "person:", Container: "container:", Laneless: "person:"}

// An Object is one row of floating car data.
type Object struct {
	source.Record
	Kind         Kind
	ID, Type     []byte
	LaneID, Edge []byte  // the edge counts only without a lane
	Along        float64 // the lane; needed only without X and Y
	HasXY        bool
}

// A Recorder turns Objects into the records of an input.
type Recorder struct {
	in        *source.Input
	name      []byte
	vehicles  []latest
	typeKnown map[string]bool // by the types that vehicles have
	laneless  map[int32]bool
	sawEdge   bool // a vehicle with an edge and no lane
	sawOther  bool // any other vehicle
}

// latest holds what a vehicle's last row named, which saves looking it up for the next.
type latest struct {
	lane        lane
	vehicleType vehicleType
}

type lane struct {
	id    string
	road  int32
	index int16
}

// NewRecorder returns a recorder, whose Finish must be called after the last object.
func NewRecorder(in *source.Input) *Recorder {
	in.SUMO, in.Stepwise, in.Reference = true, true, source.Front
	return &Recorder{in: in, laneless: map[int32]bool{}, typeKnown: map[string]bool{}}
}

// Skips drops an object of a kind that the user did not ask for, and reports whether it did.
func (r *Recorder) Skips(kind Kind) bool {
	switch {
	case kind == Person && !r.in.Persons:
		r.in.Drop(source.Person)
	case kind == Container && !r.in.Containers:
		r.in.Drop(source.Container)
	default:
		return false
	}
	return true
}

// Add records an object. The caller adds the file and line to an error.
func (r *Recorder) Add(t time.Duration, o *Object) (err error) {
	if len(o.ID) == 0 {
		return errors.New("a vehicle has no id")
	}
	name := o.ID
	if o.Kind != Vehicle {
		r.name = append(append(r.name[:0], prefixes[o.Kind]...), o.ID...)
		name = r.name
	}
	if o.Vehicle, err = r.in.Vehicles.Index(name); err != nil {
		return err
	}
	for int(o.Vehicle) >= len(r.vehicles) {
		r.vehicles = append(r.vehicles, latest{})
	}
	if len(o.Type) > 0 && math.IsNaN(o.Length) {
		last := &r.vehicles[o.Vehicle].vehicleType
		if last.name != string(o.Type) {
			*last = r.typeOf(o)
		}
		o.Length = last.length
	}
	if o.Kind == Laneless {
		r.laneless[o.Vehicle] = true
	}
	if onEdge := len(o.LaneID) == 0 && len(o.Edge) > 0; o.Kind == Vehicle {
		r.sawEdge, r.sawOther = r.sawEdge || onEdge, r.sawOther || !onEdge
	}
	if len(o.LaneID) > 0 {
		err = r.setLane(o)
	} else {
		o.Road, err = r.in.Roads.Index(o.Edge)
	}
	if err == nil && !o.HasXY {
		err = r.place(o)
	}
	if err != nil {
		return err
	}
	return r.in.Add(t, &o.Record)
}

func (r *Recorder) setLane(o *Object) error {
	l := &r.vehicles[o.Vehicle].lane
	if l.id != string(o.LaneID) {
		edge, index := SplitLane(o.LaneID)
		road, err := r.in.Roads.Index(edge)
		if err != nil {
			return err
		}
		*l = lane{string(o.LaneID), road, index}
	}
	o.Road, o.Lane = l.road, l.index
	return nil
}

// SplitLane splits a lane's id at its last underscore. The index is -1 if it has none.
func SplitLane(id []byte) (edge []byte, index int16) {
	cut := bytes.LastIndexByte(id, '_')
	if n, ok := text.ParseInt(id[cut+1:]); ok && cut > 0 && n >= 0 && n <= math.MaxInt16 {
		return id[:cut], int16(n)
	}
	return id, -1
}

func (r *Recorder) place(o *Object) error {
	switch {
	case o.Road == 0 || math.IsNaN(o.Along):
		return errors.New("there is no x and y, nor a lane and pos to place the vehicle by; run SUMO again with x,y among its --fcd-output.attributes")
	case r.in.Network == nil:
		return errors.New("there is no x and y; name the .net.xml with --net, to place vehicles by their lane and pos")
	}
	road := r.in.Roads.List[o.Road]
	x, y, heading, ok := r.in.Network.Place(road, max(0, int(o.Lane)), o.Along)
	if !ok {
		return fmt.Errorf("the network has no lane %d on edge %q; name the one that SUMO ran on with --net", max(0, o.Lane), road)
	}
	if o.X, o.Y, r.in.Frame = x, y, source.Metres; math.IsNaN(o.Heading) {
		o.Heading = heading
	}
	return nil
}

// Finish settles what only the whole file tells: whether the run was mesoscopic.
func (r *Recorder) Finish() {
	in := r.in
	in.Mesoscopic = in.Mesoscopic || !r.sawOther && (r.sawEdge || len(r.laneless) > 0)
	for v := range r.laneless {
		if in.Mesoscopic {
			in.Vehicles.List[v] = in.Vehicles.List[v][len(prefixes[Laneless]):]
		} else if !in.Persons {
			in.LeaveOut(v, source.Person)
		}
	}
	r.warnOfTypes()
	if in.Mesoscopic && len(r.laneless) > 0 {
		in.Warn("without lanes, a person of a type of its own cannot be told from a vehicle; if the run had any, add tag to --fcd-output.attributes")
	}
	if in.Mesoscopic {
		in.Warn("the run was mesoscopic: positions stand still and then leap by a segment of about 100 m, " +
			"and queued vehicles report full speed; distances between vehicles are no finer than that")
	}
}
