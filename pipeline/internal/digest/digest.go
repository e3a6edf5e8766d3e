// Package digest makes the hashes by which work is recognised.
package digest

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"sync"
)

// A Key identifies a task by all that its result depends on.
type Key [16]byte

func (k Key) String() string { return hex.EncodeToString(k[:]) }

// Of returns the key of a list of texts.
func Of(parts ...string) Key {
	b := make([]byte, 0, 512)
	for _, p := range parts {
		b = append(binary.AppendUvarint(b, uint64(len(p))), p...)
	}
	sum := sha256.Sum256(b)
	return Key(sum[:len(Key{})])
}

// Path returns the SHA-256 of a file, or of the names and hashes of the files in a folder.
func Path(ctx context.Context, path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return folder(ctx, path)
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is a pipe or a device, which can be read only once; save it to a file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	h := sha256.New()
	for err == nil {
		if _, err = io.CopyN(h, f, 8<<20); err == nil {
			err = ctx.Err()
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return hex.EncodeToString(h.Sum(nil)), errors.Join(err, f.Close())
}

func folder(ctx context.Context, dir string) (string, error) {
	h := sha256.New()
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		sum, err := Path(ctx, filepath.Join(dir, name))
		fmt.Fprintf(h, "%s %q\n", sum, name)
		return err
	})
	return hex.EncodeToString(h.Sum(nil)), err
}

// Executable returns a path from which the running program can be read. On
// Linux that holds even after the program has been built anew.
func Executable() (string, error) {
	if _, err := os.Stat("/proc/self/exe"); runtime.GOOS == "linux" && err == nil {
		return "/proc/self/exe", nil
	}
	return os.Executable()
}

// buildID matches what the Go linker puts near the start of a program. Its last part is a hash of the rest.
var buildID = regexp.MustCompile(`(?:[\w-]{20}/){3}([\w-]{20})`)

// Program identifies the running program by its content, so that a changed
// strategy or a new release never meets the results of the old one.
var Program = sync.OnceValues(func() (string, error) {
	path, err := Executable()
	if err != nil {
		return "", err
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	head, err := io.ReadAll(io.LimitReader(f, 32<<10))
	if err = errors.Join(err, f.Close()); err != nil {
		return "", err
	}
	if m := buildID.FindSubmatch(head); m != nil {
		return string(m[1]), nil
	}
	return Path(context.Background(), path)
})
