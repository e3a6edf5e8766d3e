package capture

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"beaconry/internal/testenv"
)

func TestAnyPayloadIsReadWithinItsBounds(t *testing.T) {
	testenv.SeedRapid(t)
	starts := []string{"", "\x03\x00", "\x0b\x02", "\x11\x00\x05\x01\x20", "\x12\x00\x05\x01\x03\x81\x00\x40\x03\x80", "\x4f\x00\x00\x00\x00\x00\x00\x00\x00\x11"}
	rapid.Check(t, func(t *rapid.T) {
		payload := slices.Concat([]byte(rapid.SampledFrom(starts).Draw(t, "start")), rapid.SliceOfN(rapid.Byte(), 0, 70).Draw(t, "rest"))
		header := slices.Concat([]byte("\x00\x00\x08\x00\x00\x00\x00\x00\x08\x00\x00\x00\xff\xff\xff\xff\xff\xff\x02\x00\x00\x00\x00\x07"), make([]byte, 6), []byte{0x50, 0x01})
		for _, etherType := range []string{"\x88\xdc", "\x89\x47", "\x08\x00", "\x86\xdd"} {
			whole := slices.Concat(header, []byte("\xaa\xaa\x03\x00\x00\x00"+etherType), payload)
			for n := range len(whole) + 1 {
				var f frame
				err := f.radiotap(whole[:n:n])
				if (err == nil) != (n >= len(header)) || err == nil && (f.counter != 21 || f.mac != [6]byte{2, 5: 7}) {
					t.Fatalf("%d bytes: %+v, %v", n, f, err)
				}
			}
		}
	})
}
