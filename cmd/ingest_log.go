package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"beaconry/ingest"
	"beaconry/internal/param"
)

func init() { ingestCommands = append(ingestCommands, newIngestLog) }

const logFormatsHelp = "A log is delimited text, JSON Lines, pcap, pcapng or an ns-3 wifi ASCII trace, plain or packed with gzip or zstd.\n" +
	"Each file is a recording of its own. The columns time, sender, receiver, seq, hop, distance and pir are found by name."

func newIngestLog() *cobra.Command {
	options, out := ingest.DefaultLogOptions(), ""
	c := &cobra.Command{
		Use:   "log FILE... -o OUT.parquet",
		Short: "Work out which beacons a log lost, and store that as Parquet",
		Long:  "Work out which beacons a log lost, store that as Parquet, and account for the log's rows.\n" + logFormatsHelp,
		Example: "  beaconry ingest log traces/platoon-*.csv -o log.parquet\n" +
			"  beaconry ingest log rx.csv --columns time=Stamp,sender=Id,seq=MsgCnt --transmit-log tx.csv -o log.parquet\n" +
			"  beaconry ingest log rx.csv --transmit-log tx.csv --receiver-track car.gpx -o log.parquet",
		Args: cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			report, err := ingest.Logs(c.Context(), args, out, options)
			if err != nil {
				return err
			}
			warn(c, report.Warnings...)
			_, err = fmt.Fprint(c.OutOrStdout(), report)
			return err
		},
	}
	c.Flags().StringVarP(&out, "output", "o", "", "the Parquet `file` to write")
	cobra.CheckErr(c.MarkFlagRequired("output"))
	param.AddFlags(c.Flags(), &options)
	return c
}
