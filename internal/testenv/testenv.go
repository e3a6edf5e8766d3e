// Package testenv lets tests ask for what a checkout does not hold.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// FieldData returns a path below $BEACONRY_FIELD_DATA, and skips the test if that is unset.
func FieldData(t testing.TB, elem ...string) string {
	t.Helper()
	dir := os.Getenv("BEACONRY_FIELD_DATA")
	if dir == "" {
		t.Skip("needs the measured logs and format samples: set BEACONRY_FIELD_DATA to their folder")
	}
	return filepath.Join(append([]string{dir}, elem...)...)
}

// Root returns the top of the checkout.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above the test's folder")
	return ""
}
