package sumo

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"beaconry/ingest/internal/source"
	"beaconry/ingest/internal/xmlscan"
	"beaconry/internal/text"
	"beaconry/table"
)

// A Net is a SUMO network, in its own coordinates.
type Net struct {
	table.Network
	Offset     [2]float64 // added to projected coordinates
	Projection string     // in PROJ's notation, or "!" for none
	Min, Max   [2]float64 // of all lanes

	edges map[string]int
}

const (
	netID = iota
	netFrom
	netTo
	netFunction
	netIndex
	netSpeed
	netLength
	netShape
	netType
	netX
	netY
	netFromLane
	netToLane
	netVia
	netDir
	netOffset
	netProjection
	netLeftHand
)

var netAttributes = []string{"id", "from", "to", "function", "index", "speed", "length", "shape", "type", "x", "y",
	"fromLane", "toLane", "via", "dir", "netOffset", "projParameter", "lefthand"}

type netReader struct {
	*xmlscan.Scanner
	net    *Net
	inEdge bool
	err    error
}

// ReadNet reads a .net.xml.
func ReadNet(f *text.File) (*Net, error) {
	if xmlscan.Root(f.Head()) != "net" {
		return nil, f.Errorf(0, "not a SUMO network; --net takes the .net.xml that netconvert or netedit wrote")
	}
	inf := math.Inf(1)
	n := &Net{Projection: "!", Min: [2]float64{inf, inf}, Max: [2]float64{-inf, -inf}, edges: map[string]int{}}
	r := &netReader{Scanner: xmlscan.New(f, netAttributes...), net: n}
	defer r.Close()
	for r.Next() {
		if r.Kind == xmlscan.Start || r.Kind == xmlscan.Empty {
			r.element()
		}
		if r.err != nil {
			return nil, r.Errorf("%w", r.err)
		}
		r.inEdge = r.inEdge && r.Depth() > 1
	}
	if r.Err() == nil && n.Min[0] > n.Max[0] {
		return nil, f.Errorf(0, "the network has no lanes")
	}
	n.pairOpposites()
	return n, r.Err()
}

func (r *netReader) element() {
	n := r.net
	switch string(r.Name) {
	case "net":
		n.LeftHand = r.text(netLeftHand) == "true" || r.text(netLeftHand) == "1"
	case "location":
		if r.Attr(netOffset) != nil {
			n.Offset, n.Projection = r.point(netOffset, r.Attr(netOffset)), r.text(netProjection)
		}
	case "edge":
		function := r.text(netFunction)
		r.inEdge, n.edges[r.text(netID)] = true, len(n.Edges)
		n.Edges = append(n.Edges, table.Edge{ID: r.text(netID), From: r.text(netFrom), To: r.text(netTo),
			Internal: function == "internal" || function == "crossing" || function == "walkingarea"})
	case "lane":
		if r.inEdge {
			r.lane(&n.Edges[len(n.Edges)-1])
		}
	case "junction":
		if r.text(netType) != "internal" { // those are waiting points
			n.Junctions = append(n.Junctions, table.Junction{ID: r.text(netID), Type: r.text(netType), X: r.number(netX), Y: r.number(netY)})
		}
	case "connection":
		via, viaLane := SplitLane(r.Attr(netVia))
		n.Connections = append(n.Connections, table.Connection{From: r.text(netFrom), To: r.text(netTo),
			FromLane: int(r.number(netFromLane)), ToLane: int(r.number(netToLane)), Via: string(via), ViaLane: max(0, int(viaLane)), Direction: r.text(netDir)})
	}
}

func (r *netReader) lane(e *table.Edge) {
	l := table.Lane{Speed: r.number(netSpeed), Length: r.number(netLength)}
	for field := range bytes.FieldsSeq(r.Attr(netShape)) {
		p := r.point(netShape, field)
		l.Shape = append(l.Shape, p)
		for i := range p {
			r.net.Min[i], r.net.Max[i] = min(r.net.Min[i], p[i]), max(r.net.Max[i], p[i])
		}
	}
	if len(l.Shape) == 0 {
		r.err = errors.New("a lane has no shape")
	}
	// SUMO goes by a lane's id, and some of its networks give all lanes of an internal edge the index 0.
	if _, byID := SplitLane(r.Attr(netID)); int(byID) != len(e.Lanes) && r.Attr(netIndex) != nil && r.number(netIndex) != float64(len(e.Lanes)) {
		r.err = fmt.Errorf("the lanes of edge %q are not numbered in order; pass the network through netconvert", e.ID)
	}
	e.Lanes = append(e.Lanes, l)
}

func (r *netReader) text(key int) string    { return string(r.Attr(key)) }
func (r *netReader) number(key int) float64 { return r.parse(key, r.Attr(key)) }

func (r *netReader) parse(key int, value []byte) float64 {
	v, ok := text.ParseFloat(value)
	if !ok || !(math.Abs(v) < source.MaxCoordinate) {
		r.err = badAttribute(netAttributes[key], value)
	}
	return v
}

// point reads x,y or x,y,z.
func (r *netReader) point(key int, value []byte) [2]float64 {
	x, rest, _ := bytes.Cut(value, []byte{','})
	y, _, _ := bytes.Cut(rest, []byte{','})
	return [2]float64{r.parse(key, x), r.parse(key, y)}
}

func badAttribute(name string, value []byte) error {
	return fmt.Errorf("%s=%.40q is not a number as SUMO writes it; mend or remove the element", name, value)
}
