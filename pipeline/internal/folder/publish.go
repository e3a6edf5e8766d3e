package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"beaconry/internal/atomicfile"
	"beaconry/internal/interrupt"
	"beaconry/pipeline/internal/digest"
)

// Publish makes the files that fill writes into an empty folder the results, in
// place of the earlier ones. Nothing changes until all are written. Files among
// inputs are not removed, even if Beaconry wrote them.
func (f *Folder) Publish(ctx context.Context, inputs []string, fill func(dir string) (Memo, error)) (err error) {
	stage := f.State("stage")
	defer interrupt.Temporary(stage)()
	if err := cmp.Or(os.RemoveAll(stage), os.MkdirAll(stage, 0o777), f.readLedger()); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, os.RemoveAll(stage)) }()
	memo, err := fill(stage)
	if err != nil {
		return err
	}
	fresh, err := hashAll(ctx, stage)
	if err != nil {
		return err
	}
	var changes []func() error
	for _, name := range f.names(fresh) {
		change, err := f.decide(ctx, name, fresh[name], inputs)
		if err != nil {
			return err
		}
		changes = append(changes, change...)
	}
	defer interrupt.Delay()() // so that the results are all old or all new
	return f.apply(changes, fresh, memo)
}

// names lists the old and the new files, in an order that has the tables before the report and the manifest.
func (f *Folder) names(fresh map[string]string) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(fresh)), maps.Keys(f.ledger.Files))
	slices.Sort(names)
	slices.Reverse(names)
	return slices.Compact(names)
}

// apply notes the new files before they appear, so that they count as Beaconry's after a crash.
func (f *Folder) apply(changes []func() error, fresh map[string]string, memo Memo) error {
	f.ledger.Memo = Memo{}
	for name, hash := range fresh {
		f.ledger.Files[name] = append(f.ledger.Files[name], hash)
	}
	if err := f.writeLedger(); err != nil {
		return err
	}
	for _, change := range changes {
		if err := change(); err != nil {
			return err
		}
	}
	f.ledger = ledger{Files: map[string][]string{}, Memo: memo}
	for name, hash := range fresh {
		f.ledger.Files[name] = []string{hash}
	}
	return f.writeLedger()
}

// decide returns what has to happen for a file to have the hash given, or to be gone if that is empty.
func (f *Folder) decide(ctx context.Context, name, hash string, inputs []string) ([]func() error, error) {
	path := filepath.Join(f.Dir, name)
	var changes []func() error
	if hash != "" {
		changes = append(changes, func() error { return move(f.State("stage", name), path) })
	}
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return changes, nil
	}
	present := ""
	if err == nil && info.Mode().IsRegular() {
		present, err = digest.Path(ctx, path)
	}
	known, listed := f.ledger.Files[name]
	switch {
	case err != nil:
		return nil, err
	case hash != "" && present == hash, hash == "" && isAmong(info, inputs):
		return nil, nil
	case !listed && !f.ledger.lost:
		return nil, fmt.Errorf("%s is in the way, and no run in this folder wrote it; move it and run again, or choose another folder with --out", path)
	case !slices.Contains(known, present):
		return slices.Insert(changes, 0, func() error { return f.setAside(path) }), nil
	case hash == "":
		return []func() error{func() error { return remove(path, f.Dir) }}, nil
	}
	return changes, nil
}

func isAmong(info fs.FileInfo, paths []string) bool {
	return slices.ContainsFunc(paths, func(path string) bool {
		other, err := os.Stat(path)
		return err == nil && os.SameFile(info, other)
	})
}

// setAside renames a file that someone has changed since Beaconry wrote it.
func (f *Folder) setAside(path string) error {
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s.changed-%d", path, n)
		if _, err := os.Lstat(aside); err != nil {
			f.Warn(fmt.Sprintf("%s was changed or damaged after it was written; it is kept as %s", path, filepath.Base(aside)))
			return os.Rename(path, aside)
		}
	}
}

// remove removes a file, and its folder if that is then empty and is not top.
func remove(path, top string) error {
	err := os.Remove(path)
	if dir := filepath.Dir(path); dir != filepath.Clean(top) {
		if info, err := os.Lstat(dir); err == nil && info.IsDir() {
			_ = os.Remove(dir) // fails, as it should, if anything is left in it
		}
	}
	return err
}

func move(from, to string) error {
	if os.MkdirAll(filepath.Dir(to), 0o777) == nil && os.Rename(from, to) == nil {
		return nil
	}
	return Copy(from, to) // the folder may be a link to another disk
}

// Copy copies a file. The copy appears whole or not at all.
func Copy(from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	return cmp.Or(atomicfile.Write(to, func(w io.Writer) error {
		_, err := io.Copy(w, in)
		return err
	}), in.Close())
}

func hashAll(ctx context.Context, dir string) (map[string]string, error) {
	hashes := map[string]string{}
	return hashes, fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			hashes[name], err = digest.Path(ctx, filepath.Join(dir, name))
		}
		return err
	})
}
