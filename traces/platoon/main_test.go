package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestShippedLogsAreCurrent(t *testing.T) {
	files, err := generate()
	if err != nil || len(files) != 8 {
		t.Fatalf("%d files, %v", len(files), err)
	}
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join("..", name))
		if err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
			t.Errorf("traces/%s is not what 'go run ./traces/platoon' writes (%v)", name, err)
		}
	}
}
