package cmd

import (
	"github.com/spf13/cobra"

	"beaconry/ingest"
	"beaconry/internal/param"
)

func init() { commands = append(commands, newExport) }

func newExport() *cobra.Command {
	options, out := ingest.ExportOptions{TraceOptions: ingest.DefaultTraceOptions()}, ""
	c := &cobra.Command{
		Use:   "export FILE... -o OUT.tcl",
		Short: "Write a trace as an ns-2 mobility script for ns-3",
		Long: "Read a trace in any format and write it as an ns-2 mobility script, under which ns-3 has each vehicle where the trace has it.\n" +
			"Each track becomes a node, numbered from 0. --format names the format of FILE.",
		Example: "  beaconry export traces/highway.fcd.xml.gz -o highway.tcl --activity-out highway.activity.tcl --from-zero",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			options.Join = args[1:]
			report, err := ingest.ExportNS2(c.Context(), args[0], out, options)
			return printTraceReport(c, report, err)
		},
	}
	c.Flags().StringVarP(&out, "output", "o", "", "the script `file` to write")
	cobra.CheckErr(c.MarkFlagRequired("output"))
	param.AddFlags(c.Flags(), &options)
	return c
}
