//go:build peers

package e2e

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

// program is the binary that `make install` has built from this checkout.
var program string

func TestMain(m *testing.M) {
	prefix, err := os.MkdirTemp("", "beaconry-e2e-")
	if err != nil {
		log.Fatal(err)
	}
	program = filepath.Join(prefix, "bin", "beaconry")
	out, err := exec.Command("make", "-C", "..", "install", "PREFIX="+prefix).CombinedOutput()
	if err == nil {
		m.Run()
	}
	if err = errors.Join(err, os.RemoveAll(prefix)); err != nil {
		log.Fatalf("%v\n%s", err, out)
	}
}

// run returns all that a command printed, and ends the test if it fails.
func run(t *testing.T, dir string, env []string, command ...string) string {
	t.Helper()
	c := exec.CommandContext(t.Context(), command[0], command[1:]...)
	c.Dir, c.Env = dir, env
	out, err := c.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(command, " "), err, out[max(0, len(out)-4000):])
	}
	return string(out)
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// repository commits the checkout as it is now, less what git ignores, to a new repository, and returns its URL.
func repository(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "beaconry.git")
	run(t, ".", nil, "git", "init", "--quiet", "--bare", dir)
	git := []string{"git", "--git-dir", dir, "--work-tree", ".", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"}
	run(t, testenv.Root(t), nil, append(git, "add", "--all")...)
	run(t, testenv.Root(t), nil, append(git, "commit", "--quiet", "--message", "The checkout")...)
	return "file://" + dir
}

func clone(t *testing.T, url string) string {
	t.Helper()
	dir := t.TempDir()
	run(t, dir, nil, "git", "clone", "--quiet", url, ".")
	return dir
}
