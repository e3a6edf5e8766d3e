package testenv

import (
	"flag"
	"testing"
)

// SeedRapid makes property tests repeatable, unless -rapid.seed names another seed.
func SeedRapid(t testing.TB) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed != nil && seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
}
