package replay

import (
	"math"
	"time"

	"beaconry/replay/internal/random"
)

// gpsMemory is the time after which a receiver has a new, independent error.
const gpsMemory = 30 * time.Second

// gpsError returns the error in a vehicle's own position at a time. It drifts from
// one draw to the next, with the same standard deviation throughout.
func (w *World) gpsError(serial int, at time.Duration) (dx, dy float64) {
	key := w.seed.Key("gps", serial)
	draw, share := math.Modf(float64(at-w.scene.Start)/float64(gpsMemory) + Uniform(key))
	x0, y0 := random.Normals(Mix(key, uint64(draw)))
	x1, y1 := random.Normals(Mix(key, uint64(draw)+1))
	next, last := math.Sincos(share * math.Pi / 2)
	return w.traffic.GPSError * (last*x0 + next*x1), w.traffic.GPSError * (last*y0 + next*y1)
}
