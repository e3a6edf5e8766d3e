package source

import (
	"strings"
	"testing"
)

func TestNamesStopAtTheirLimit(t *testing.T) {
	n := Names{noun: "vehicles", limit: 3}
	for _, c := range "abacabccba" {
		if i, err := n.Index([]byte{byte(c)}); i != c-'a' || err != nil {
			t.Fatalf("%c is number %d, %v", c, i, err)
		}
	}
	if _, err := n.Index([]byte("d")); err == nil || !strings.Contains(err.Error(), "limit of 3 vehicles") {
		t.Errorf("got %v", err)
	}
}
