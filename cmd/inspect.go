package cmd

import (
	"github.com/spf13/cobra"

	"beaconry/ingest"
	"beaconry/internal/param"
)

func init() { commands = append(commands, newInspect) }

func newInspect() *cobra.Command {
	options := ingest.DefaultTraceOptions()
	c := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Describe a mobility trace and anything suspicious in it",
		Long: "Read a trace as 'ingest trace' does, store nothing, and print its format, vehicles, time span, step, extent and speeds.\n" +
			"What is suspicious is a warning.",
		Example: "  beaconry inspect traces/highway.fcd.xml.gz",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			options.Join = args[1:]
			report, err := ingest.InspectTrace(c.Context(), args[0], options)
			return printTraceReport(c, report, err)
		},
	}
	param.AddFlags(c.Flags(), &options)
	return c
}
