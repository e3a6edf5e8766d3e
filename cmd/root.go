// Package cmd is the command line: flags and printing, nothing else.
// It is public so that a program which registers a strategy of its own can
// offer the same commands.
package cmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"beaconry/internal/build"
	"beaconry/internal/fault"
	"beaconry/internal/interrupt"
	"beaconry/internal/param"
)

// commands and ingestCommands hold the constructors that each command's file adds.
var commands, ingestCommands []func() *cobra.Command

// Main runs the command line of this process and exits.
func Main() {
	interrupt.Main("beaconry", func(ctx context.Context) int { return run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr) })
}

// run returns the exit status: 0, 2 for wrong usage or configuration, and 1 otherwise.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	complete(root)
	started := false
	root.PersistentPreRunE = func(c *cobra.Command, _ []string) error {
		err := errors.Join(c.ValidateRequiredFlags(), c.ValidateFlagGroups())
		started = err == nil
		return err
	}
	c, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = interrupt.Reason(ctx)
	}
	fmt.Fprintln(stderr, "beaconry:", err)
	if !started {
		fmt.Fprintf(stderr, "See '%s --help'.\n", c.CommandPath())
	}
	if !started || fault.IsUsage(err) {
		return 2
	}
	return 1
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "beaconry",
		Short:         "Replay V2V protocols over traffic traces, on a channel fitted to your drive test",
		Example:       "  beaconry init && beaconry run",
		Version:       build.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().Bool(param.SIFlag, false, "numbers without a unit in the flags after this one are SI")
	cobra.CheckErr(root.PersistentFlags().MarkHidden(param.SIFlag)) // it serves the Python package
	ingest := &cobra.Command{
		Use:     "ingest",
		Short:   "Turn a trace or a beacon log into Parquet",
		Example: "  beaconry ingest trace fcd.xml.gz -o trace.parquet\n  beaconry ingest log drive-*.csv -o log.parquet",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return fault.Usage("say what to ingest: 'ingest trace' or 'ingest log'")
		},
	}
	root.AddCommand(ingest)
	for _, c := range commands {
		root.AddCommand(c())
	}
	for _, c := range ingestCommands {
		ingest.AddCommand(c())
	}
	return root
}

// warn prints warnings to standard error.
func warn(c *cobra.Command, warnings ...string) {
	for _, w := range warnings {
		fmt.Fprintln(c.ErrOrStderr(), "warning:", w)
	}
}
