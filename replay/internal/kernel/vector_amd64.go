//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vector says whether to use the assembly. GODEBUG=cpu.avx2=off turns it off.
var vector = cpu.X86.HasAVX2

//go:noescape
func prefetch(from unsafe.Pointer, bytes int)

//go:noescape
func prefetchSome(from unsafe.Pointer, size int, set uint64)

//go:noescape
func prefetchEach(from unsafe.Pointer, size int, indexes *int32, count, offset, mask int)

//go:noescape
func squaresAVX2(squares *float32, motions *Motion, last int, nodes *int32, count int, t, x, y float64) (done int)

//go:noescape
func rebinAVX2(links *Group, scope float32, perBin float64) uint64

//go:noescape
func withinAVX2(links *Group, limit float32) uint64

//go:noescape
func stepAVX2(c *Chains, links *Group, key uint64) (received, left uint64)

//go:noescape
func countAVX2(blocks *targetBlock, hidden *uint32, count int, halfWidth float32)
