//go:build peers

package e2e

import (
	"cmp"
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"beaconry/internal/testenv"
)

func TestInstallFromAClone(t *testing.T) {
	source, prefix := clone(t, repository(t)), filepath.Join(t.TempDir(), "my tools")
	run(t, source, nil, "make", "install", "PREFIX="+prefix)
	if err := os.RemoveAll(source); err != nil {
		t.Fatal(err)
	}
	startAProject(t, filepath.Join(prefix, "bin"))
}

func TestInstallFromTheArchiveAndTheWheel(t *testing.T) {
	t.Parallel()
	source, dist := clone(t, repository(t)), t.TempDir()
	run(t, source, nil, "make", "dist", "DIST="+dist, "VERSION=v9.8.7", "PLATFORMS="+runtime.GOOS+"/"+runtime.GOARCH)
	if err := os.RemoveAll(source); err != nil {
		t.Fatal(err)
	}
	name := "beaconry-v9.8.7-" + runtime.GOOS + "-" + runtime.GOARCH
	if want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(read(t, dist, name+".tar.gz"))), name); !strings.Contains(read(t, dist, "SHA256SUMS"), want) {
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

	wheels, _ := filepath.Glob(filepath.Join(dist, "*.whl"))
	if len(wheels) != 1 {
		t.Fatalf("the wheels are %v", wheels)
	}
	useFromPython(t, wheels[0])
}

func TestInstallWithPipFromGit(t *testing.T) {
	t.Parallel()
	useFromPython(t, "git+"+repository(t))
}

// useFromPython installs into a new environment that has no Go on its PATH, and runs the README's
// example there on frames of synthetic data.
func useFromPython(t *testing.T, requirement string) {
	dir, tools := t.TempDir(), t.TempDir()
	for _, tool := range []string{"git", "git-upload-pack"} {
		path, err := exec.LookPath(tool)
		if err = cmp.Or(err, os.Symlink(path, filepath.Join(tools, tool))); err != nil {
			t.Fatal(err)
		}
	}
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "BEACONRY=") || strings.HasPrefix(v, "GOROOT=") })
	env = append(env, "PATH="+tools, "MPLBACKEND=agg")
	bin := filepath.Join(dir, "env", "bin")
	run(t, dir, nil, "python3", "-m", "venv", "env")
	run(t, dir, env, filepath.Join(bin, "pip"), "install", "--quiet", "--no-compile", requirement)
	if got := run(t, dir, env, filepath.Join(bin, "beaconry"), "--help"); !strings.Contains(got, "calibrate") {
		t.Errorf("the command prints %q", got)
	}
	root := testenv.Root(t)
	example := regexp.MustCompile("(?s)```python\n(.*?)```").FindStringSubmatch(read(t, root, "README.md"))[1]
	if lines := strings.Count(example, "\n"); lines >= 15 {
		t.Errorf("the example has %d lines", lines)
	}
	frames := fmt.Sprintf("import pandas\ndrive = pandas.read_csv(%q, comment='#')\n", filepath.Join(root, "traces", "two-cars.csv.gz")) +
		"positions = pandas.DataFrame([(t, v, 30 * v + 20 * t, 0) for t in range(11) for v in range(8)], columns=['time', 'vehicle', 'x', 'y'])\n"
	// At 2 Hz, a link without losses has a mean age of half a period.
	const check = "line = ax.lines[0].get_xydata()\nassert len(line) == 5 and line[0][0] == 2 and 0.25 <= line[0][1] < 0.3, line\n"
	run(t, dir, env, filepath.Join(bin, "python"), "-c", frames+example+check)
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
