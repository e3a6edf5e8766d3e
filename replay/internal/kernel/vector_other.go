//go:build !amd64 || purego

package kernel

import "unsafe"

// There is no assembly here, so nothing calls these.
var vector, wide = false, false

func squaresAVX2(*float32, *Motion, int, *int32, int, float64, float64, float64) int { return 0 }
func rebinAVX2(*Group, float32, float64) uint64                                      { return 0 }
func withinAVX2(*Group, float32) uint64                                              { return 0 }
func stepAVX2(*Chains, *Group, uint64) (_, _ uint64)                                 { return }
func countAVX2(*sightBlock, *uint32, int, float32)                                   {}

func prefetch(unsafe.Pointer, int)                               {}
func prefetchSome(unsafe.Pointer, int, uint64)                   {}
func curveAVX2(*float32, *segment, int, *float32, int) int       { return 0 }
func gatherAVX2(_, _ *int32, _ int, _ *int32, _ int)             {}
func matchAVX2(*Row, int, *[64]int32, int, uint32) (_, _ uint64) { return }
func seeAVX2(*Eye, unsafe.Pointer, int) uint64                   { return 0 }
func stepAVX512(*Chains, *Group, uint64) (_, _ uint64)           { return }
func keepAVX512(*int32, *float32, int, float32) int              { return 0 }
