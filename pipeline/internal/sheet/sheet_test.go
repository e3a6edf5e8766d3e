package sheet

import (
	"errors"
	"fmt"
	"testing"

	"beaconry/analysis"
	"beaconry/table"
)

func TestRunsWithOtherColumnsAreJoinedInOrder(t *testing.T) {
	byHop := table.New("t", table.Column{Name: "hop", Type: table.Int}, table.Column{Name: "value", Type: table.Float})
	byLane := table.New("t", table.Column{Name: "lane"}, table.Column{Name: "value", Type: table.Float})
	byHop.Add(1, 0.5)
	byLane.Add("left", nil)
	book, err := NewBook(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	err = errors.Join(book.Add(1, byLane), book.Add(0, byHop))
	sheets, layOutErr := book.Sheets(func(run int) []analysis.Label {
		return []analysis.Label{{Column: table.Column{Name: []string{"alpha", "lane"}[run]}, Value: "x"}}
	})
	got := fmt.Sprint(sheets[0].Columns)
	readErr := sheets[0].Rows(t.Context(), func(row []any) error {
		got += fmt.Sprint(row)
		return nil
	})
	if err := errors.Join(err, layOutErr, readErr, book.Close()); err != nil {
		t.Fatal(err)
	}
	if want := "[{alpha 0} {setting_lane 0} {hop 1} {lane 0} {value 2}][x <nil> 1 <nil> 0.5][<nil> x <nil> left <nil>]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
