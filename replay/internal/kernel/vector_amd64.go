//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// vector says whether to use the assembly. GODEBUG=cpu.avx2=off turns it off.
var vector = cpu.X86.HasAVX2

// wide says whether to use AVX-512 too. Processors from before VBMI2 lower their clock for it.
var wide = vector && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasBMI2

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
func keepAVX512(nodes *int32, squares *float32, count int, limit float32) int

//go:noescape
func stepAVX2(c *Chains, links *Group, key uint64) (received, left uint64)

//go:noescape
func stepAVX512(c *Chains, links *Group, key uint64) (received, left uint64)

//go:noescape
func countAVX2(blocks *sightBlock, hidden *uint32, count int, halfWidth float32)

//go:noescape
func curveAVX2(values *float32, curve *segment, last int, xs *float32, count int) (done int)

//go:noescape
func gatherAVX2(values, table *int32, size int, keys *int32, count int)

//go:noescape
func matchAVX2(rows *Row, last int, places *[64]int32, count int, number uint32) (have, below uint64)

//go:noescape
func seeAVX2(v *Eye, tracks unsafe.Pointer, count int) (drop uint64)
