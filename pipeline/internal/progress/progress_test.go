package progress

import (
	"testing"
	"time"
)

func TestTimeRemaining(t *testing.T) {
	if got, want := describe(25, 100, time.Minute), "25 of 100, about 3m0s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
