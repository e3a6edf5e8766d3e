// Package text is the one layer through which traces, logs and pipeline files
// are read. It undoes compression, encodings and line ends, and reads lines,
// delimited tables, numbers and times as people and spreadsheets save them.
//
// Open a File, look at Peek or Head to learn its format, and then read it
// through one of Binary, Text, Lines and Table.
package text

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	// HeadSize is how much of a file Peek and Head show.
	HeadSize = 64 << 10
	// MaxFile is the largest file that ReadFile loads.
	MaxFile = 16 << 20

	maxLayers     = 3         // of compression
	maxZstdWindow = 128 << 20 // as the zstd command allows by default
)

// ErrCut is wrapped by the error for input that ends early, as a killed writer
// leaves it. All that was read before it is sound.
var ErrCut = errors.New("the file is cut off")

// Options settle what a file does not say about itself. The zero value detects everything.
type Options struct {
	Encoding  string `key:"encoding" doc:"text encoding, such as windows-1251 or shift_jis; UTF-8, UTF-16 and Windows-1252 are detected"`
	Separator string `key:"separator" doc:"what stands between cells: one character, or comma, semicolon, tab, space or none; detected if not given"`
	Decimal   string `key:"decimal" oneof:"point|comma" doc:"the decimal mark; detected if not given"`
	Dates     string `key:"dates" oneof:"day-first|month-first" doc:"how to read a date such as 01/02/2024"`
}

// A File is an input that is read once, from start to end.
type File struct {
	Name        string // as messages give it
	Compression string // "gzip", "zstd" or ""

	options Options
	raw     *rawReader
	data    *bufio.Reader // decompressed
	peeked  []byte
	decoder *decoder
	closers []io.Closer
}

// Open opens path, or standard input for "-". Reading fails once ctx is done.
func Open(ctx context.Context, path string, o Options) (*File, error) {
	if path == "-" {
		return New(ctx, "standard input", os.Stdin, o)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, named(path, err)
	}
	f, err := New(ctx, path, file, o)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	f.closers = append(f.closers, file)
	return f, nil
}

// New is Open for a stream.
func New(ctx context.Context, name string, r io.Reader, o Options) (*File, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	f := &File{Name: name, options: o, raw: &rawReader{ctx: ctx, name: name, r: r, hash: sha256.New()}}
	for layer, r := 0, io.Reader(f.raw); r != nil; layer++ {
		if layer > maxLayers {
			return nil, errors.Join(fmt.Errorf("%s: compressed more than %d times over; unpack it first", name, maxLayers), f.Close())
		}
		f.data = bufio.NewReaderSize(&stickyReader{r: r}, HeadSize)
		var err error
		if r, err = f.unpack(); err != nil {
			return nil, errors.Join(err, f.Close())
		}
	}
	return f, nil
}

// Validate returns a usage error for an unknown encoding or an impossible separator.
func (o Options) Validate() error {
	_, err := namedEncoding(o.Encoding)
	if err == nil {
		_, err = o.separators()
	}
	return err
}

// unpack returns the reader of what f.data holds compressed, or nil if it is plain.
func (f *File) unpack() (io.Reader, error) {
	head, err := f.data.Peek(HeadSize)
	if err != nil && !errors.Is(err, io.EOF) && (len(head) == 0 || !errors.Is(err, ErrCut)) {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x1f\x8b"):
		f.Compression = "gzip"
		r, err := gzip.NewReader(f.data)
		return unpacker{f, r}, f.unpackError(err)
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"):
		f.Compression = "zstd"
		r, err := zstd.NewReader(f.data, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err == nil {
			f.closers = append(f.closers, r.IOReadCloser())
		}
		return unpacker{f, r}, f.unpackError(err)
	}
	f.peeked = bytes.Clone(head)
	return nil, f.refuse(unreadKinds, f.peeked)
}

type unpacker struct {
	f *File
	r io.Reader
}

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	return n, u.f.unpackError(err)
}

func (f *File) unpackError(err error) error {
	switch {
	case err == nil, errors.Is(err, io.EOF):
		return err
	case f.raw.err != nil:
		return f.raw.err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, ErrCut):
		return fmt.Errorf("%s: %w inside its %s data", f.Name, ErrCut, f.Compression)
	}
	return fmt.Errorf("%s: its %s data is damaged (%w); copy or make the file again", f.Name, f.Compression, err)
}

// Peek returns the first HeadSize bytes, decompressed and not decoded.
func (f *File) Peek() []byte { return f.peeked }

// HeadCopy returns a file that holds the whole lines of Head, so that the first rows can be read twice.
func (f *File) HeadCopy() *File {
	head, options := f.Head(), f.options
	if end := bytes.LastIndexByte(head, '\n'); len(f.peeked) == HeadSize && end >= 0 {
		head = head[:end+1]
	}
	options.Encoding = "utf-8"
	return &File{Name: f.Name, options: options, peeked: head[:min(len(head), HeadSize)], data: bufio.NewReader(bytes.NewReader(head))}
}

// Binary returns the content, decompressed and not decoded.
func (f *File) Binary() io.Reader { return f.data }

// SHA256 reads what is left and returns the hash of the file as it is stored.
func (f *File) SHA256() (string, error) {
	_, err := io.Copy(io.Discard, f.raw)
	return hex.EncodeToString(f.raw.hash.Sum(nil)), err
}

// Close releases the file. It leaves standard input open.
func (f *File) Close() error {
	var err error
	for _, c := range f.closers {
		err = errors.Join(err, c.Close())
	}
	return err
}

// Errorf returns an error that starts with the file's name and a line, if that is not 0.
func (f *File) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf("%s: %w", f.Name, fmt.Errorf(format, args...))
	}
	return fmt.Errorf("%s:%d: %w", f.Name, line, fmt.Errorf(format, args...))
}

// ReadFile returns a whole file, or standard input for "-", as UTF-8 with LF
// line ends, and the warnings about its encoding.
func ReadFile(ctx context.Context, path string) (data []byte, warnings []string, err error) {
	f, err := Open(ctx, path, Options{})
	if err != nil {
		return nil, nil, err
	}
	data, err = io.ReadAll(io.LimitReader(f.Text(), MaxFile+1))
	if len(data) > MaxFile {
		err = f.Errorf(0, "larger than the limit of %d MiB; is it the right file?", MaxFile>>20)
	}
	return data, f.Warnings(), errors.Join(err, f.Close())
}

// rawReader hashes what it reads and heeds a context.
type rawReader struct {
	ctx  context.Context
	name string
	r    io.Reader
	hash hash.Hash
	eof  bool
	err  error
}

func (r *rawReader) Read(p []byte) (int, error) {
	if r.eof {
		return 0, io.EOF
	}
	if r.err = r.ctx.Err(); r.err != nil {
		return 0, r.err
	}
	n, err := r.r.Read(p)
	r.hash.Write(p[:n])
	if r.eof = errors.Is(err, io.EOF); err == nil || r.eof {
		return n, err
	}
	r.err = named(r.name, err)
	return n, r.err
}

// stickyReader repeats its first error, which bufio.Reader.Peek would swallow.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

func named(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
