package text

import (
	"bufio"
	"errors"
	"io"
)

// MaxLine is the longest line, in bytes.
const MaxLine = 1 << 20

// Lines reads a file line by line without allocating.
type Lines struct {
	file         *File
	r            *bufio.Reader
	line         []byte
	number       int
	unterminated bool
	err          error
}

// Lines starts to read the file as lines.
func (f *File) Lines() *Lines {
	return &Lines{file: f, r: bufio.NewReaderSize(f.Text(), MaxLine+1)}
}

// Next moves to the next line. It returns false at the end and on an error.
func (l *Lines) Next() bool {
	if l.err != nil {
		return false
	}
	l.line, l.err = l.r.ReadSlice('\n')
	switch {
	case l.err == nil:
		l.line = l.line[:len(l.line)-1]
	case errors.Is(l.err, io.EOF) && len(l.line) > 0:
		l.unterminated = true
	case errors.Is(l.err, bufio.ErrBufferFull):
		l.err = l.file.Errorf(l.number+1, "the line is longer than the limit of %d MiB; is this a text file of the right kind?", MaxLine>>20)
		return false
	case errors.Is(l.err, ErrCut):
		l.err = l.file.Errorf(l.number+1, "%w here, inside its %s data", ErrCut, l.file.Compression)
		return false
	default:
		return false
	}
	l.number++
	return true
}

// Bytes returns the line without its end. It is valid until Next is called.
func (l *Lines) Bytes() []byte { return l.line }

// Line returns the number of the line, from 1.
func (l *Lines) Line() int { return l.number }

// Unterminated reports that the line is the last and has no line end, so that
// its writer may have been stopped inside it.
func (l *Lines) Unterminated() bool { return l.unterminated }

// Err returns what stopped Next, or nil at the end of a whole file.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// Errorf returns an error that starts with the file's name and the line.
func (l *Lines) Errorf(format string, args ...any) error {
	return l.file.Errorf(l.number, format, args...)
}
