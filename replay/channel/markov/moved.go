package markov

import (
	"context"

	"beaconry/fit"
	"beaconry/table"
)

// These names have their home in the packages fit and table.
type (
	Class        = table.Class
	ClassOptions = fit.ClassOptions
	FitOptions   = fit.ChainOptions
)

// DefaultClassOptions is the classes of [fit.DefaultChainOptions].
func DefaultClassOptions() ClassOptions { return fit.DefaultChainOptions().ClassOptions }

// DefaultFitOptions is [fit.DefaultChainOptions].
func DefaultFitOptions() FitOptions { return fit.DefaultChainOptions() }

// Fit is [fit.Chain].
func Fit(ctx context.Context, logPath string, o FitOptions) (*Model, []*table.Table, error) {
	m, tables, err := fit.Chain(ctx, logPath, o)
	return (*Model)(m), tables, err
}
