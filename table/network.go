package table

// A Network is a road map in the coordinates of the trace that it is stored with.
type Network struct {
	Edges       []Edge       `json:"edges"`
	Junctions   []Junction   `json:"junctions,omitempty"`
	Connections []Connection `json:"connections,omitempty"`
	LeftHand    bool         `json:"left_hand,omitempty"` // lane 0 is the leftmost, not the rightmost
}

// An Edge is one direction of travel between two junctions. Its ID is what the
// trace's road column holds.
type Edge struct {
	ID       string `json:"id"`
	From     string `json:"from,omitempty"`
	To       string `json:"to,omitempty"`
	Internal bool   `json:"internal,omitempty"` // lies inside a junction
	Opposite string `json:"opposite,omitempty"` // the edge beside it that runs the other way
	Lanes    []Lane `json:"lanes"`              // by index
}

// A Lane is a centre line with a speed limit.
type Lane struct {
	Speed  float64      `json:"speed_mps"`
	Shape  [][2]float64 `json:"shape_m"`
	Length float64      `json:"length_m,omitempty"` // as driven, which may differ from the shape's
}

// A Junction is a place where edges meet.
type Junction struct {
	ID   string  `json:"id"`
	Type string  `json:"type,omitempty"`
	X    float64 `json:"x_m"`
	Y    float64 `json:"y_m"`
}

// A Connection leads from a lane of one edge to a lane of another. A way through a junction has one from
// the edge before it, and one from each internal edge on the way; all of these name the edge after it as To.
type Connection struct {
	From      string `json:"from"`
	To        string `json:"to"`
	FromLane  int    `json:"from_lane"`
	ToLane    int    `json:"to_lane"`
	Via       string `json:"via,omitempty"`       // the first internal edge on the way
	ViaLane   int    `json:"via_lane,omitempty"`  // of Via; always 0 in a trace stored without it
	Direction string `json:"direction,omitempty"` // s(traight), l(eft), r(ight) or t(urn around)
}
