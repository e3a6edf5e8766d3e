package sequence

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"beaconry/internal/fault"
	"beaconry/internal/param"
	"beaconry/internal/text"
	"beaconry/internal/unit"
	"beaconry/table"
)

// What divides links into classes, beside a label.
const (
	ByNone     = "none"
	ByHop      = "hop"
	ByDistance = "distance"
)

// ClassOptions divide the beacons of a log into classes.
type ClassOptions struct {
	By    string    `key:"by" doc:"what divides the links into classes: none, hop, distance or a column; hop,COLUMN and distance,COLUMN use both"`
	Bin   float64   `key:"bin" unit:"m" min:"1m" doc:"width of the classes by distance"`
	Edges []float64 `key:"edges" unit:"m" above:"0" doc:"upper edges of the classes by distance, in place of bin"`
}

// DefaultClassOptions returns the settings that apply when none is given.
func DefaultClassOptions() ClassOptions { return ClassOptions{By: ByNone, Bin: 50} }

// Check refuses settings that cannot be.
func (o *ClassOptions) Check() error {
	if geometry, labels := o.split(); len(geometry) > 1 || len(labels) > 1 {
		return param.Errorf("by", "%q names too much; give hop or distance, one other column, or one of each", o.By)
	}
	if len(o.Edges) > 0 && o.geometry() != ByDistance {
		return param.Errorf("edges", "only classes by distance have edges; set by to distance")
	}
	if !slices.IsSorted(o.Edges) {
		return param.Errorf("edges", "they must rise")
	}
	if len(o.Edges) == 0 && o.geometry() == ByDistance && !(o.Bin > 0) {
		return param.Errorf("bin", "it must be above 0")
	}
	return nil
}

// Column returns the label column that By names, or "". Ingesting has to keep it.
func (o ClassOptions) Column() string {
	_, labels := o.split()
	return strings.Join(labels, ",")
}

// DistanceStep returns the coarsest rounding of distances, in metres, that changes no class, and 0 if they play no part.
func (o ClassOptions) DistanceStep() float64 {
	if o.geometry() != ByDistance {
		return 0
	}
	edges, divisor := o.Edges, int64(0)
	if len(edges) == 0 {
		edges = []float64{o.Bin}
	}
	for _, edge := range edges {
		for cm := int64(math.Round(edge * 100)); cm > 0; {
			divisor, cm = cm, divisor%cm
		}
	}
	return float64(max(divisor, 1)) / 100
}

func (o ClassOptions) split() (geometry, labels []string) {
	for name := range strings.SplitSeq(o.By, ",") {
		switch name = text.Key(name); name {
		case "", ByNone:
		case ByHop, ByDistance:
			geometry = append(geometry, name)
		case "distance_m":
			geometry = append(geometry, ByDistance)
		default:
			labels = append(labels, name)
		}
	}
	return geometry, labels
}

func (o ClassOptions) geometry() string {
	geometry, _ := o.split()
	return append(geometry, ByNone)[0]
}

// A classKey tells the classes of a log apart.
type classKey struct {
	label string
	edge  float64 // the hop, or the upper edge in metres
}

// classifier returns the function that gives a row's class, or false if it has none.
func (o ClassOptions) classifier(log *table.LogReader) (func(*table.Burst) (classKey, bool), error) {
	label, err := labelOf(o.Column(), log.Labels)
	if err != nil {
		return nil, err
	}
	edge := func(*table.Burst) float64 { return 1 }
	switch by := o.geometry(); {
	case by == ByHop:
		edge = func(b *table.Burst) float64 { return float64(b.Hop) }
	case by == ByDistance && len(o.Edges) == 0:
		edge = func(b *table.Burst) float64 { return max(math.Ceil(b.Distance/o.Bin-1e-9), 1) * o.Bin }
	case by == ByDistance:
		edge = func(b *table.Burst) float64 {
			if i, _ := slices.BinarySearch(o.Edges, b.Distance); i < len(o.Edges) && b.Distance >= 0 {
				return o.Edges[i]
			}
			return 0
		}
	}
	return func(b *table.Burst) (classKey, bool) {
		key := classKey{edge: edge(b)}
		if label != nil {
			key.label = label(b)
		}
		return key, key.edge > 0 && (label == nil || key.label != "")
	}, nil
}

func labelOf(column string, labels []string) (func(*table.Burst) string, error) {
	if i := slices.Index(labels, column); i >= 0 {
		return func(b *table.Burst) string { return b.Labels[i] }, nil
	}
	switch column {
	case "":
		return nil, nil
	case "recording":
		return func(b *table.Burst) string { return b.Contact.Recording }, nil
	case "sender":
		return func(b *table.Burst) string { return b.Contact.Sender }, nil
	case "receiver":
		return func(b *table.Burst) string { return b.Contact.Receiver }, nil
	case "stream":
		return func(b *table.Burst) string { return b.Contact.Stream }, nil
	}
	valid := append([]string{ByNone, ByHop, ByDistance, "recording", "sender", "receiver", "stream"}, labels...)
	return nil, fault.Usage("by: the log has no column %q (one with many values is ingested only if keep names it); %s", column, fault.Suggest(column, valid))
}

// Name returns a class without its chain. The edge is its hop, or its upper edge in metres.
func Name(by, label string, edge float64) table.Class {
	c := table.Class{Label: label}
	switch by {
	case ByHop:
		c.Hop, c.Name = int(edge), strconv.Itoa(int(edge))
	case ByDistance:
		c.UpTo, c.Name = edge, unit.Format(edge, "m")
	}
	if c.Label != "" && c.Name != "" {
		c.Name = c.Label + "/" + c.Name
	}
	c.Name = cmp.Or(c.Name, c.Label, "all")
	return c
}

// Compare orders by label, numbers by their value, and then from near to far.
func Compare(a, b table.Class) int {
	x, _ := strconv.ParseFloat(a.Label, 64) // 0 for a word
	y, _ := strconv.ParseFloat(b.Label, 64)
	return cmp.Or(cmp.Compare(x, y), cmp.Compare(a.Label, b.Label), cmp.Compare(a.Hop, b.Hop), cmp.Compare(a.UpTo, b.UpTo))
}

// lowerEdge returns where the class by distance starts that ends at an edge.
func (o ClassOptions) lowerEdge(upper float64) float64 {
	if len(o.Edges) == 0 {
		return (math.Round(upper/o.Bin) - 1) * o.Bin
	}
	return append([]float64{0}, o.Edges...)[slices.Index(o.Edges, upper)]
}
