// Package traces holds the samples that `beaconry init` writes.
package traces

import "embed"

// Samples has the simulated highway and the synthetic platoon logs.
//
//go:embed highway.fcd.xml.gz platoon-*.csv
var Samples embed.FS
