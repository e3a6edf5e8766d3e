//go:build peers

package compat

import (
	"bytes"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

// scratch holds the releases' sources and the programs.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "beaconry-compat-"); err == nil {
		m.Run()
	}
	if err = errors.Join(err, os.RemoveAll(scratch)); err != nil {
		log.Fatal(err)
	}
}

// A version is the source of a release, or this checkout.
type version struct{ name, dir string }

// eachRelease runs a subtest for every release.
func eachRelease(t *testing.T, test func(t *testing.T, release, checkout version)) {
	checkout := version{"checkout", testenv.Root(t)}
	commits := entries(t, "releases.txt")
	if len(commits) == 0 {
		t.Fatal("releases.txt lists no release")
	}
	for _, commit := range commits {
		t.Run(commit, func(t *testing.T) {
			release := version{commit, filepath.Join(scratch, commit)}
			if !exists(release.dir) {
				if exec.Command("git", "cat-file", "-e", commit+"^{commit}").Run() != nil {
					t.Fatalf("the history lacks release %s; get it with 'git fetch --unshallow'", commit)
				}
				run(t, checkout.dir, "git", "archive", "--prefix="+commit+"/", "--output="+release.dir+".tar", commit)
				run(t, scratch, "tar", "-xf", release.dir+".tar")
			}
			test(t, release, checkout)
		})
	}
}

// beaconry runs the version's program in dir, and returns its standard output.
func (v version) beaconry(t *testing.T, dir string, args ...string) string {
	t.Helper()
	program := filepath.Join(scratch, "beaconry-"+v.name)
	if !exists(program) {
		run(t, v.dir, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "./cmd/beaconry")
	}
	return run(t, dir, program, args...)
}

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	c := exec.CommandContext(t.Context(), program, args...)
	c.Dir, c.Stderr = dir, &stderr
	out, err := c.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(data)
}

// entries returns the lines of a file that are neither empty nor comments.
func entries(t *testing.T, path string) (lines []string) {
	for line := range strings.Lines(read(t, path)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines
}

// folderOf makes a folder with files, given as names and contents by turns.
func folderOf(t *testing.T, files ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(files[i+1]), 0o666)))
	}
	return dir
}

// wantBreaks checks that there is one break for each of the texts, which holds that text.
func wantBreaks(t *testing.T, breaks []string, texts ...string) {
	t.Helper()
	all := strings.Join(breaks, "\n")
	if len(breaks) != len(texts) {
		t.Errorf("%d promises are broken, want %d:\n%s", len(breaks), len(texts), all)
	}
	for _, text := range texts {
		if !strings.Contains(all, text) {
			t.Errorf("%q is not among the breaks:\n%s", text, all)
		}
	}
}
