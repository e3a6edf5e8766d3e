// Package random derives the random streams of a replication.
package random

import (
	"math"
	"math/rand/v2"
)

// A Seed names one replication. Every random stream is derived from it and from
// the stream's purpose, never from the order in which streams are used.
type Seed struct {
	Seed        int64
	Replication int // from 0
}

// Key returns 64 random bits for a purpose and, say, a vehicle's serial number.
func (s Seed) Key(purpose string, ids ...int) uint64 {
	key := Mix(Mix(0, uint64(s.Seed)), uint64(s.Replication))
	for i := range len(purpose) {
		key = Mix(key, uint64(purpose[i]))
	}
	for _, id := range ids {
		key = Mix(key, uint64(id))
	}
	return key
}

// Rand returns the stream of a Key.
func (s Seed) Rand(purpose string, ids ...int) *rand.Rand {
	key := s.Key(purpose, ids...)
	return rand.New(rand.NewPCG(key, Mix(key, 0)))
}

// Mix returns draw number n of the SplitMix64 stream that starts at key. It lets
// a link draw for a frame without keeping a generator.
func Mix(key, n uint64) uint64 {
	z := key + (n+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uniform maps random bits to [0, 1).
func Uniform(bits uint64) float64 { return float64(bits>>11) / (1 << 53) }

// Normals returns two independent standard normal numbers for a key.
func Normals(key uint64) (a, b float64) {
	radius := math.Sqrt(-2 * math.Log1p(-Uniform(Mix(key, 0))))
	a, b = math.Sincos(2 * math.Pi * Uniform(Mix(key, 1)))
	return radius * a, radius * b
}
