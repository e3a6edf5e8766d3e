package campaign

import (
	"context"

	"beaconry/analysis/report"
)

// writeReport adds the report to a folder that holds the tables and the manifest.
// All that it writes there is published with them.
func writeReport(ctx context.Context, dir string) error { return report.Write(ctx, dir) }
