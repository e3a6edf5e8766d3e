// Package folder guards a results folder: it keeps two runs apart, and replaces
// or removes only the files that Beaconry wrote.
package folder

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"beaconry/internal/atomicfile"
	"beaconry/pipeline/internal/digest"
)

const stateDir = ".beaconry"

// A Folder is the place of a pipeline's results.
type Folder struct {
	Dir  string
	Warn func(string)

	lock   *flock.Flock
	ledger ledger
}

// A ledger lists what Beaconry wrote.
type ledger struct {
	// Files holds the hashes that each file may have: the old and the new one while it is being replaced.
	Files map[string][]string `json:"files"`
	Memo  Memo                `json:"memo"`

	lost bool // it was damaged, so any file may be Beaconry's
}

// A Memo is what a complete run leaves for the next one, which may have nothing else to do.
type Memo struct {
	Stamp    string   `json:"stamp"` // of all that the files were made from
	Summary  string   `json:"summary"`
	Warnings []string `json:"warnings"`
	Tasks    int      `json:"tasks"`
	Report   bool     `json:"report"` // is among the files
}

// State returns the path of one of Beaconry's own working files.
func (f *Folder) State(elem ...string) string {
	return filepath.Join(append([]string{f.Dir, stateDir}, elem...)...)
}

// Exists reports whether Beaconry has worked in the folder.
func (f *Folder) Exists() bool {
	_, err := os.Stat(f.State())
	return err == nil
}

// lockPatience outlasts the moment for which Busy holds the lock.
const lockPatience = 300 * time.Millisecond

// Lock creates the folder and claims it. The system drops the claim when the process ends, however it ends.
func (f *Folder) Lock(ctx context.Context) error {
	if err := os.MkdirAll(f.State(), 0o777); err != nil {
		return fmt.Errorf("cannot use %s for the results: %w", f.Dir, errors.Unwrap(err))
	}
	f.lock = flock.New(f.State("lock"), flock.SetPermissions(0o666))
	wait, cancel := context.WithTimeout(ctx, lockPatience)
	defer cancel()
	switch _, err := f.lock.TryLockContext(wait, lockPatience/10); {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%s is locked by another run; wait for it, or choose another folder with --out", f.Dir)
	case errors.Is(err, errors.ErrUnsupported):
		f.Warn("the file system of " + f.Dir + " has no locks; make sure that no other run uses the folder")
	case err != nil:
		return err
	}
	return nil
}

// Unlock gives up the claim.
func (f *Folder) Unlock() error { return f.lock.Unlock() }

// Busy reports whether a run holds the folder.
func (f *Folder) Busy() bool {
	lock := flock.New(f.State("lock"), flock.SetFlag(os.O_RDONLY))
	locked, err := lock.TryRLock()
	_ = lock.Unlock() // it ends with the process in any case
	return err == nil && !locked
}

func (f *Folder) readLedger() error {
	f.ledger = ledger{}
	data, err := os.ReadFile(f.State("written.json"))
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	} else if err == nil && json.Unmarshal(data, &f.ledger) != nil {
		f.ledger = ledger{lost: true}
	}
	if f.ledger.Files == nil {
		f.ledger.Files = map[string][]string{}
	}
	maps.DeleteFunc(f.ledger.Files, func(name string, _ []string) bool { return !filepath.IsLocal(name) })
	return err
}

func (f *Folder) writeLedger() error {
	return atomicfile.Write(f.State("written.json"), func(w io.Writer) error { return json.NewEncoder(w).Encode(f.ledger) })
}

// Current returns the memo of the last run, if that had the stamp given and its files are as it left them.
func (f *Folder) Current(ctx context.Context, stamp string) (Memo, bool) {
	if f.readLedger() != nil || f.ledger.Memo.Stamp != stamp {
		return Memo{}, false
	}
	for name, hashes := range f.ledger.Files {
		if hash, err := digest.Path(ctx, filepath.Join(f.Dir, name)); err != nil || !slices.Contains(hashes, hash) {
			return Memo{}, false
		}
	}
	return f.ledger.Memo, true
}

// Restamp changes the stamp of results that are Current.
func (f *Folder) Restamp(stamp string) error {
	f.ledger.Memo.Stamp = stamp
	return f.writeLedger()
}
