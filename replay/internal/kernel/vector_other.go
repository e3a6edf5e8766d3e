//go:build !amd64 || purego

package kernel

import "unsafe"

var vector, wide = false, false

func prefetch(unsafe.Pointer, int)                            {}
func prefetchSome(unsafe.Pointer, int, uint64)                {}
func prefetchEach(unsafe.Pointer, int, *int32, int, int, int) {}

// Nothing calls these, since there is no assembly here.

func squaresAVX2(*float32, *Motion, int, *int32, int, float64, float64, float64) (_ int) { return }
func rebinAVX2(*Group, float32, float64) (_ uint64)                                      { return }
func withinAVX2(*Group, float32) (_ uint64)                                              { return }
func keepAVX512(*int32, *float32, int, float32) (_ int)                                  { return }
func stepAVX2(*Chains, *Group, uint64) (_, _ uint64)                                     { return }
func stepAVX512(*Chains, *Group, uint64) (_, _ uint64)                                   { return }
func countAVX2(*sightBlock, *uint32, int, float32)                                       {}
func curveAVX2(*float32, *segment, int, *float32, int) (_ int)                           { return }
func gatherAVX2(_, _ *int32, _ int, _ *int32, _ int)                                     {}
func matchAVX2(*Row, int, *[64]int32, int, uint32) (_, _ uint64)                         { return }
func seeAVX2(*Eye, unsafe.Pointer, int) (_ uint64)                                       { return }
