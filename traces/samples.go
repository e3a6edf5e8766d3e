// Package traces holds the samples that `beaconry init` writes.
package traces

import "embed"

// Samples has the simulated highway with its vehicle types, and the synthetic logs of a platoon and of two cars.
//
//go:embed highway.fcd.xml.gz highway/highway.rou.xml platoon-*.csv two-cars.csv.gz
var Samples embed.FS
