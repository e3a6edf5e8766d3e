package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"math"
)

var (
	//go:embed playback.html
	playbackTemplate string
	//go:embed playback.js
	playbackScript string
)

const playbackTable = "playback_events"

var playbackColumns = []string{"time_s", "event", "vehicle", "x_m", "y_m", "sender", "known_fraction", "receivers"}

// A playback is a page of its own that plays one run's events.
type playback struct {
	Title, File string
	Synthetic   bool
	Data        playbackData
	owner       string
}

// playbackData is what the page's script reads. Vehicles are numbers there, so their ids only ever become text.
type playbackData struct {
	*town
	IDs        []string     `json:"ids"`
	Units      [][3]float64 `json:"units"`      // vehicle, x, y
	Positions  [][5]float64 `json:"positions"`  // time, vehicle, x, y, and the known share: -1 for none, -2 without a radio
	Frames     [][5]float64 `json:"frames"`     // time, vehicle, x, y, receivers
	Receptions [][3]float64 `json:"receptions"` // time, vehicle, sender
	Beacons    bool         `json:"beacons"`
}

func (r *results) playbacks(e *experiment) (all []*playback, err error) {
	for _, one := range e.runs[:min(len(e.runs), mostMaps)] {
		if one.rows[playbackTable] == nil {
			continue
		}
		p := &playback{Title: title(e.Name, one.label(e.Swept)), Synthetic: e.Synthetic, owner: e.Name}
		if p.Data.town, err = r.townOf(one.trace); err != nil {
			return nil, err
		}
		p.Data.add(one.rows[playbackTable])
		p.Data.Beacons = one.rows["awareness_summary"] != nil
		all = append(all, p)
	}
	return all, nil
}

func (d *playbackData) add(events []row) {
	numbers := map[string]int{}
	numberOf := func(id string) float64 {
		if _, ok := numbers[id]; !ok {
			numbers[id], d.IDs = len(d.IDs), append(d.IDs, id)
		}
		return float64(numbers[id])
	}
	for _, e := range events {
		at, vehicle, x, y := e.number("time_s"), numberOf(e.text("vehicle")), e.number("x_m"), e.number("y_m")
		switch known := e.number("known_fraction"); e.text("event") {
		case "unit":
			d.Units = append(d.Units, [3]float64{vehicle, x, y})
		case "unequipped":
			d.Positions = append(d.Positions, [5]float64{at, vehicle, x, y, -2})
		case "position":
			if math.IsNaN(known) {
				known = -1
			}
			d.Positions = append(d.Positions, [5]float64{at, vehicle, x, y, known})
		case "frame":
			d.Frames = append(d.Frames, [5]float64{at, vehicle, x, y, e.number("receivers")})
		case "reception":
			d.Receptions = append(d.Receptions, [3]float64{at, vehicle, numberOf(e.text("sender"))})
		}
	}
}

// Script returns the page's one script.
func (*playback) Script() template.JS { return template.JS(playbackScript) }

// Policy lets the page run that script, and load nothing.
func (*playback) Policy() string {
	sum := sha256.Sum256([]byte(playbackScript))
	return "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func (p *playback) write(w io.Writer) error {
	t, err := template.New("playback").Parse(playbackTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
