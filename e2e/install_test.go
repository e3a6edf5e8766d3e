//go:build peers

package e2e

import (
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestInstallFromAClone(t *testing.T) {
	source, prefix := clone(t, repository(t)), filepath.Join(t.TempDir(), "my tools")
	run(t, source, nil, "make", "install", "PREFIX="+prefix)
	if err := os.RemoveAll(source); err != nil {
		t.Fatal(err)
	}
	startAProject(t, filepath.Join(prefix, "bin"))
}

func TestInstallFromTheArchive(t *testing.T) {
	source, dist := clone(t, repository(t)), t.TempDir()
	run(t, source, nil, "make", "dist", "DIST="+dist, "VERSION=v9.8.7", "PLATFORMS="+runtime.GOOS+"/"+runtime.GOARCH)
	if err := os.RemoveAll(source); err != nil {
		t.Fatal(err)
	}
	name := "beaconry-v9.8.7-" + runtime.GOOS + "-" + runtime.GOARCH
	if want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(read(t, dist, name+".tar.gz"))), name); read(t, dist, "SHA256SUMS") != want {
		t.Errorf("SHA256SUMS does not hold %q", want)
	}
	run(t, dist, nil, "tar", "-xzf", name+".tar.gz")
	bin := filepath.Join(dist, name)
	if got := run(t, bin, nil, "./beaconry", "--version"); !strings.Contains(got, "v9.8.7") {
		t.Errorf("the version is %q", got)
	}
	if runtime.GOOS == "linux" {
		binary, err := elf.NewFile(strings.NewReader(read(t, bin, "beaconry")))
		if err != nil || binary.Section(".interp") != nil {
			t.Errorf("the binary is not static (%v)", err)
		}
	}
	startAProject(t, bin)
}

// startAProject has nothing on its PATH but Beaconry, so no Go and no Python.
func startAProject(t *testing.T, bin string) {
	dir := t.TempDir()
	run(t, dir, []string{"PATH=" + bin}, "/bin/sh", "-c", "beaconry init && beaconry run")
	if page := read(t, dir, "out", "report.html"); !strings.Contains(page, "has the lowest blackout fraction") {
		t.Error("the report gives no answer")
	}
	if !strings.HasPrefix(read(t, dir, "out", "figures", "platoon-awareness_by_hop.pdf"), "%PDF") {
		t.Error("the figure is no PDF")
	}
}
