//go:build !amd64 || purego

package kernel

import "unsafe"

var vector = false

func prefetch(unsafe.Pointer, int)                            {}
func prefetchSome(unsafe.Pointer, int, uint64)                {}
func prefetchEach(unsafe.Pointer, int, *int32, int, int, int) {}

// Nothing calls these, since there is no assembly here.

func squaresAVX2(*float32, *Motion, int, *int32, int, float64, float64, float64) (_ int) { return }
func rebinAVX2(*Group, float32, float64) (_ uint64)                                      { return }
func withinAVX2(*Group, float32) (_ uint64)                                              { return }
func stepAVX2(*Chains, *Group, uint64) (_, _ uint64)                                     { return }
func countAVX2(*targetBlock, *uint32, int, float32)                                      {}
