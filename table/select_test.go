package table

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestSelectKeepsValuesAndNulls(t *testing.T) {
	stored, path := New("t", Column{"z", String}, Column{"skipped", Float}, Column{"a", Float}), filepath.Join(t.TempDir(), "t.parquet")
	stored.Add("x", 0.5, nil)
	stored.Add("x", 1.5, 0.0)
	stored.Add("", 1.5, 0.0)
	stored.Add(nil, 1.5, nil)
	if err := stored.Write(path); err != nil {
		t.Fatal(err)
	}
	r, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	var got [][]any
	err = r.Select(func(column string) bool { return column != "skipped" }, func(cells []any) error {
		got = append(got, slices.Clone(cells))
		return nil
	})
	want := [][]any{{"x", nil, nil}, {"x", nil, 0.0}, {"", nil, 0.0}, {nil, nil, nil}}
	if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
