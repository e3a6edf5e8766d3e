//go:build peers

package v2x_test

import (
	"os"
	"os/exec"
	"testing"
)

func TestRandomMessagesOfPycrate(t *testing.T) {
	python := os.Getenv("BEACONRY_PYCRATE")
	if python == "" {
		t.Fatal("set BEACONRY_PYCRATE to a Python that has pycrate")
	}
	encode := exec.CommandContext(t.Context(), python, "testdata/encode.py", "300")
	encode.Stderr = t.Output()
	out, err := encode.Output()
	if n := checkEncoded(t, string(out)); err != nil || n != 3000 {
		t.Fatal(n, err)
	}
}
