package ingest

import (
	"context"
	"fmt"
	"maps"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/links"
	"beaconry/ingest/internal/position"
	"beaconry/internal/geo"
	"beaconry/table"
)

// readTracks reads the tracks of the senders and the receivers. A file that is given for both is read once.
func (j *logJob) readTracks(ctx context.Context, tempDir string) error {
	read := map[string]map[string]*position.Track{}
	for end, paths := range [][]string{j.options.SenderTrack, j.options.ReceiverTrack} {
		for _, path := range appendLogText(nil, paths...) {
			if read[path] == nil {
				vehicles, err := j.readTrack(ctx, path, tempDir)
				if err != nil && ctx.Err() == nil {
					return fmt.Errorf("%w\nIf the track needs options, store it with 'beaconry ingest trace' and give that file", err)
				} else if err != nil {
					return err
				}
				read[path] = vehicles
			}
			j.set.AddTrack(&links.TrackFile{Path: path, Vehicles: read[path]}, end == 1)
		}
	}
	return nil
}

// readTrack returns the vehicles of a trace on the file's own clock and in its own coordinates, as a log has them.
func (j *logJob) readTrack(ctx context.Context, path, tempDir string) (vehicles map[string]*position.Track, err error) {
	t, err := loadTrace(ctx, path, tempDir, DefaultTraceOptions())
	if err != nil {
		return nil, err
	}
	defer t.close(&err)
	type fix struct{ time, x, y float64 }
	fixes := map[string][]fix{}
	if _, err = t.emit(ctx, func(s *table.Sample) error {
		fixes[s.Vehicle] = append(fixes[s.Vehicle], fix{float64(s.Time) / 1e9, s.X, s.Y})
		return nil
	}); err != nil {
		return nil, err
	}
	epoch, place := 0.0, beacon.InMetres
	if !t.detail.Epoch.IsZero() {
		epoch = float64(t.detail.Epoch.UnixNano()) / 1e9
	}
	if projection, ok := geo.Parse(t.detail.Frame); ok {
		place = func(x, y float64) beacon.Position {
			if lon, lat, ok := projection.Unproject(x, y); ok {
				return beacon.InDegrees(beacon.Place{Lat: lat, Lon: lon})
			}
			return beacon.Position{}
		}
	}
	vehicles = map[string]*position.Track{}
	for id, list := range fixes {
		track := &position.Track{}
		for _, f := range list {
			track.Add(epoch+f.time, place(f.x, f.y))
		}
		track.Clean()
		vehicles[id], fixes[id] = track, nil
	}
	if maps.DeleteFunc(vehicles, func(_ string, t *position.Track) bool { return len(t.Fixes) == 0 }); len(vehicles) == 0 {
		return nil, fmt.Errorf("%s: the track has no position on the Earth", path)
	}
	j.meta.Inputs = append(j.meta.Inputs, t.meta.Inputs[0])
	return vehicles, nil
}
