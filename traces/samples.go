// Package traces holds the samples that `beaconry init` writes.
package traces

import "embed"

// Samples has the simulated highway with its vehicle types, and the synthetic platoon logs.
//
//go:embed highway.fcd.xml.gz highway/highway.rou.xml platoon-*.csv
var Samples embed.FS
