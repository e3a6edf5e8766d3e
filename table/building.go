package table

// A Building is the outline of one building, in the coordinates of the trace that it is stored with.
// Its rings do not repeat their first points.
type Building struct {
	Outline    [][2]float64   `json:"outline_m"`
	Courtyards [][][2]float64 `json:"courtyards_m,omitempty"`
}

// A Town is what a trace's surroundings are known to be.
type Town struct {
	Buildings []Building `json:"buildings,omitempty"`
	// Junctions says that vehicles can turn at right angles.
	Junctions bool `json:"junctions,omitempty"`
	// Projection turns degrees into the trace's metres, in PROJ's notation.
	Projection string `json:"projection,omitempty"`
}

// These labels of a log follow from the positions of a beacon's two ends.
const (
	SightLabel       = "sight"          // Clear, or Blocked by a building
	ObstructionLabel = "obstruction_db" // the usual loss of the walls and the metres inside
	PlaceLabel       = "place"          // x and y of a square's centre, and its longitude and latitude if they are known
)

// The values of the SightLabel.
const (
	Clear   = "clear"
	Blocked = "blocked"
)
