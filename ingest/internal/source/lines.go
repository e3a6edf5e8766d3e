package source

import (
	"bufio"
	"errors"

	"beaconry/internal/text"
)

// MaxLongLine is the longest line of a format that has one line for each vehicle, in bytes.
const MaxLongLine = 64 << 20

// LongLines reads a file whose lines may be too long for text.Lines.
type LongLines struct {
	*bufio.Scanner
	file   *text.File
	number int
	// Unterminated says that the line is the last and has no line end, so that its writer may have been stopped inside it.
	Unterminated bool
}

// LongLines starts to read the file.
func (in *Input) LongLines() *LongLines {
	l := &LongLines{Scanner: bufio.NewScanner(in.File.Text()), file: in.File}
	l.Buffer(nil, MaxLongLine)
	l.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, err := bufio.ScanLines(data, atEOF)
		l.Unterminated = advance == len(line)
		return advance, line, err
	})
	return l
}

// Next moves to the next line. It returns false at the end and on an error.
func (l *LongLines) Next() bool {
	l.number++
	return l.Scan() && (l.Scanner.Err() == nil || !l.Unterminated || errors.Is(l.Scanner.Err(), text.ErrCut))
}

// Err returns what stopped Next, or nil at the end of a whole file.
func (l *LongLines) Err() error {
	if errors.Is(l.Scanner.Err(), bufio.ErrTooLong) {
		return l.Errorf("the line is longer than the limit of %d MiB; is this a text file of the right kind?", MaxLongLine>>20)
	}
	return l.Scanner.Err()
}

// Errorf returns an error that starts with the file's name and the line.
func (l *LongLines) Errorf(format string, args ...any) error {
	return l.file.Errorf(l.number, format, args...)
}
