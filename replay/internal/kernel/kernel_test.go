package kernel

import "testing"

// bothWays runs a test on the Go loops, and on the assembly if the processor has it.
func bothWays(t *testing.T, test func(t *testing.T)) {
	available := vector
	defer func() { vector = available }()
	vector = false
	t.Run("go", test)
	t.Run("assembly", func(t *testing.T) {
		if vector = available; !vector {
			t.Skip("this processor or build has no AVX2")
		}
		test(t)
	})
}
