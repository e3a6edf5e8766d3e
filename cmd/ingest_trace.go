package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"beaconry/ingest"
	"beaconry/internal/param"
)

func init() { ingestCommands = append(ingestCommands, newIngestTrace) }

func newIngestTrace() *cobra.Command {
	options, out := ingest.DefaultTraceOptions(), ""
	c := &cobra.Command{
		Use:   "trace FILE... -o OUT.parquet",
		Short: "Turn a mobility trace into Parquet",
		Long: "Turn a trace from SUMO, Paramics, Vissim, ns-2, NGSIM or a GPS receiver into Parquet, and account for its rows.\n" +
			"The format is detected from the content. FILE may be packed with gzip or zstd, and - is standard input.\n" +
			"Several GPS logs or tables make one trace, and a file without ids is a vehicle that is named after it.",
		Example: "  beaconry ingest trace traces/highway.fcd.xml.gz --net traces/highway/highway.net.xml -o highway.parquet\n" +
			"  beaconry ingest trace export.csv --columns time=Clock,vehicle=Tag --units position=ft,speed=mph -o trace.parquet",
		Args: cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			options.Join = args[1:]
			report, err := ingest.Trace(c.Context(), args[0], out, options)
			return printTraceReport(c, report, err)
		},
	}
	c.Flags().StringVarP(&out, "output", "o", "", "the Parquet `file` to write")
	cobra.CheckErr(c.MarkFlagRequired("output"))
	param.AddFlags(c.Flags(), &options)
	return c
}

func printTraceReport(c *cobra.Command, report *ingest.TraceReport, err error) error {
	if err != nil {
		return err
	}
	warn(c, report.Warnings...)
	_, err = fmt.Fprint(c.OutOrStdout(), report)
	return err
}
