package beacon

import (
	"path/filepath"
	"regexp"
	"strconv"
)

var deviceFile = regexp.MustCompile(`^(.*)-(\d{1,6})-\d+\.(tr|pcap|pcapng)(\.gz|\.zst)?$`)

// DeviceFile reads the name PREFIX-NODE-DEVICE.EXT that ns-3 gives the file of one device.
func DeviceFile(path string) (session string, node int, ok bool) {
	m := deviceFile.FindStringSubmatch(filepath.Clean(path))
	if m == nil {
		return "", 0, false
	}
	node, _ = strconv.Atoi(m[2]) // a few digits
	return m[1] + "." + m[3], node, true
}
