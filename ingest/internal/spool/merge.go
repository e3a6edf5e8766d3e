package spool

import (
	"container/heap"
	"fmt"
	"os"
	"unsafe"
)

// A run is a sorted stretch of records, of which a window is in memory.
type run[T any] struct {
	entries   []entry[T]
	window    []entry[T]
	file      *os.File
	next, end int64 // of the records still on disk
	rank      int
}

func (r *run[T]) refill() error {
	r.entries = r.window[:min(int64(len(r.window)), r.end-r.next)]
	if len(r.entries) == 0 {
		return nil
	}
	if _, err := r.file.ReadAt(bytesOf(r.entries), r.next*int64(unsafe.Sizeof(entry[T]{}))); err != nil {
		return fmt.Errorf("cannot read back the rows kept on disk: %w", err)
	}
	r.next += int64(len(r.entries))
	return nil
}

// A merger is a heap of runs by their next record.
type merger[T any] []*run[T]

func (s *Spool[T]) merger() (merger[T], error) {
	length := s.spilled
	if s.unsorted {
		length = int64(s.runLength)
	}
	var m merger[T]
	for start := int64(0); start < s.spilled; start += length {
		window := min(max(int64(s.runLength)*length/s.spilled, 16), 2048)
		r := &run[T]{window: make([]entry[T], window), file: s.file, next: start, end: start + length, rank: len(m)}
		if err := r.refill(); err != nil {
			return nil, err
		}
		m = append(m, r)
	}
	if len(s.run) > 0 {
		m = append(m, &run[T]{entries: s.run, rank: len(m)})
	}
	heap.Init(&m)
	return m, nil
}

// advance passes the least record.
func (m *merger[T]) advance() error {
	r := (*m)[0]
	key := r.entries[0].key
	if r.entries = r.entries[1:]; len(r.entries) == 0 {
		if err := r.refill(); err != nil {
			return err
		}
	}
	if len(r.entries) == 0 {
		heap.Pop(m)
	} else if r.entries[0].key != key {
		heap.Fix(m, 0)
	}
	return nil
}

func (m *merger[T]) Len() int      { return len(*m) }
func (m *merger[T]) Swap(i, j int) { (*m)[i], (*m)[j] = (*m)[j], (*m)[i] }
func (m *merger[T]) Push(r any)    { *m = append(*m, r.(*run[T])) }

func (m *merger[T]) Pop() any {
	*m = (*m)[:len(*m)-1]
	return nil
}

func (m *merger[T]) Less(i, j int) bool {
	a, b := (*m)[i], (*m)[j]
	if a.entries[0].key != b.entries[0].key {
		return a.entries[0].key < b.entries[0].key
	}
	return a.rank < b.rank
}
