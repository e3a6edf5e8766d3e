package kernel

import "unsafe"

// Cached is about how many vehicles a processor's caches hold. For fewer, prefetching does not repay its cost.
const Cached = 250

// Prefetch asks the processor to bring some values into its cache, and does not wait.
func Prefetch[T any](values []T) {
	prefetch(unsafe.Pointer(unsafe.SliceData(values)), len(values)*int(unsafe.Sizeof(values[0])))
}

// PrefetchOne is Prefetch for one value.
func PrefetchOne[T any](value *T) { prefetch(unsafe.Pointer(value), int(unsafe.Sizeof(*value))) }

// PrefetchSome is Prefetch for the values whose index is in a set.
func PrefetchSome[T any](values []T, set uint64) {
	if set != 0 {
		prefetchSome(unsafe.Pointer(unsafe.SliceData(values)), int(unsafe.Sizeof(values[0])), set)
	}
}

// PrefetchEach is Prefetch for the values at some indexes, each with an offset added and then masked.
func PrefetchEach[T any, Index ~int32](values []T, indexes []Index, offset, mask int) {
	if len(indexes) > 0 {
		prefetchEach(unsafe.Pointer(unsafe.SliceData(values)), int(unsafe.Sizeof(values[0])), (*int32)(unsafe.Pointer(&indexes[0])), len(indexes), offset, mask)
	}
}
