package ingest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/links"
	"beaconry/ingest/internal/outlines"
	"beaconry/internal/fault"
	"beaconry/internal/geo"
	"beaconry/internal/text"
	"beaconry/internal/walls"
	"beaconry/table"
)

// A logTown labels beacons by where they were sent and received.
type logTown struct {
	square float64 // m; 0 for no places
	walls  *walls.Map
	// projection is set by buildings in degrees, or else by the first position in degrees.
	projection     *geo.Mercator
	inDegrees      bool // the buildings are
	placed, unlike int  // beacons with positions, and those in other coordinates than the buildings
	blocked        int
}

// readTown adds the labels that the options buildings and place ask for.
func (j *logJob) readTown(ctx context.Context) (err error) {
	t := &logTown{square: j.options.Place}
	if len(j.stored) > 0 && (t.square > 0 || j.options.Buildings != "") {
		return fault.Usage("a log that has been ingested keeps no positions; give buildings and place to 'beaconry ingest log', or use the raw log")
	}
	if j.town = t; t.square > 0 {
		j.set.Located = append(j.set.Located, links.Located{Labels: []string{table.PlaceLabel}, Describe: t.place})
	}
	if j.options.Buildings == "" {
		return nil
	}
	f, err := text.Open(ctx, j.options.Buildings, text.Options{})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	file, err := outlines.Read(f)
	if err != nil {
		return err
	}
	var projection geo.Mercator
	if lon, lat, ok := file.Degrees(); ok {
		projection = geo.Mercator{Meridian: lon, Scale: 1}.WithOrigin(lon, lat)
		t.projection, t.inDegrees = &projection, true
	}
	t.walls = walls.New(file.Buildings(projection))
	j.set.Located = append(j.set.Located, links.Located{Labels: []string{table.SightLabel, table.ObstructionLabel}, Describe: t.sight})
	hash, err := f.SHA256()
	j.meta.Inputs = append(j.meta.Inputs, table.Input{Name: filepath.Base(f.Name), SHA256: hash})
	return err
}

func (t *logTown) metres(p beacon.Position) (x, y float64) {
	if p.In != beacon.Degrees {
		return p.X, p.Y
	}
	if t.projection == nil {
		t.projection = new(geo.Mercator{Meridian: p.X, Scale: 1}.WithOrigin(p.X, p.Y))
	}
	return t.projection.Project(p.X, p.Y)
}

// place names the square of the receiver, or of the sender if only that moves.
func (t *logTown) place(labels []string, e links.Ends) {
	at := e.Receiver
	if e.ReceiverStands {
		at = e.Sender
	}
	x, y := t.metres(at)
	x, y = (math.Floor(x/t.square)+0.5)*t.square, (math.Floor(y/t.square)+0.5)*t.square
	if labels[0] = fmt.Sprintf("%g %g", x, y); at.In == beacon.Degrees {
		lon, lat, _ := t.projection.Unproject(x, y)
		labels[0] += fmt.Sprintf(" %.6f %.6f", lon, lat)
	}
	t.placed++
}

func (t *logTown) sight(labels []string, e links.Ends) {
	if t.placed++; e.Sender.In == beacon.Degrees != t.inDegrees {
		t.unlike++
		return
	}
	x, y := t.metres(e.Receiver)
	count, metres := t.walls.From(t.metres(e.Sender)).Cross(x, y, math.MaxInt)
	if labels[0], labels[1] = table.Clear, "0"; count > 0 {
		labels[0], labels[1] = table.Blocked, strconv.Itoa(int(math.Round(walls.WallLoss*float64(count)+walls.InsideLoss*metres)))
		t.blocked++
	}
}

// check says why the labels are of no use.
func (t *logTown) check(j *logJob) error {
	switch {
	case j.set.Located == nil:
	case t.placed == 0:
		return errors.New("buildings and place need the positions of both ends, and the log has none; give --receiver-track and --sender-track, or leave them out")
	case t.unlike > 0:
		return fmt.Errorf("%s and the log's positions are not both in degrees or both in metres; convert the buildings, as with polyconvert --proj.plain-geo", j.options.Buildings)
	case t.walls != nil && t.blocked == 0:
		j.warn("no beacon passed through a building of " + j.options.Buildings + "; check that it covers the drive")
	}
	return nil
}
