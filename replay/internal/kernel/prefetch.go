package kernel

import "unsafe"

// Prefetch asks the processor to bring some values into its cache, and does not wait.
func Prefetch[T any](values []T) {
	prefetch(unsafe.Pointer(unsafe.SliceData(values)), len(values)*int(unsafe.Sizeof(values[0])))
}

// PrefetchOne is Prefetch for one value.
func PrefetchOne[T any](value *T) { prefetch(unsafe.Pointer(value), int(unsafe.Sizeof(*value))) }

// PrefetchSome is Prefetch for the values whose index is in a set.
func PrefetchSome[T any](values []T, set uint64) {
	if set&(set-1) != 0 { // a single one has nothing to overlap with
		prefetchSome(unsafe.Pointer(unsafe.SliceData(values)), int(unsafe.Sizeof(values[0])), set)
	}
}
