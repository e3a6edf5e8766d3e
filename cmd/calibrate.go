package cmd

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"beaconry/fit"
	"beaconry/internal/fault"
	"beaconry/table"
)

func init() { commands = append(commands, newCalibrate) }

func newCalibrate() *cobra.Command {
	l, o := new(logFit), fit.DefaultRadioOptions()
	c := &cobra.Command{
		Use:   "calibrate LOG... -o RADIO.json",
		Short: "Estimate a radio's path loss, shadowing and fading from beacon logs",
		Long: "Estimate path loss, shadowing and fading from beacon logs with distances, and with the RSSI if they have it.\n" +
			"A pipeline plays the result at any load, as {dot11p: {calibration: RADIO.json}}.\n" + logFormatsHelp,
		Example: "  beaconry calibrate drive.csv -o radio.json --report radio.html\n" +
			"  beaconry calibrate rx.csv --transmit-log tx.csv --receiver-track car.gpx -o radio.json",
		Args: cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, logs []string) error {
			if err := o.Check(); err != nil {
				return fault.Usage("%w", err)
			}
			var r *table.Radio
			f, err := l.run(c, logs, func(log string) (f fitted, err error) {
				if r, f.tables, err = fit.Radio(c.Context(), log, o); err == nil {
					f.meta, f.write = r.Meta, r.Write
				}
				return f, err
			})
			if err != nil {
				return err
			}
			fmt.Fprintln(c.OutOrStdout())
			printRadio(c.OutOrStdout(), r)
			fmt.Fprintln(c.OutOrStdout(), "\nWhen the radio is played, this is assumed:")
			for _, assumption := range r.Assumptions {
				fmt.Fprintln(c.OutOrStdout(), "-", assumption)
			}
			return printComparison(c.OutOrStdout(), f.table("fit_summary"), "delivery_ratio", "blackout_fraction")
		},
	}
	l.addFlags(c, "radio", &o)
	return c
}

func printRadio(w io.Writer, r *table.Radio) {
	for _, e := range r.Estimates {
		verdict := map[bool]string{true: "determined by the log", false: "not determined"}[e.Determined]
		fmt.Fprintf(w, "  %-21s %-24s %s\n", e.Name, fmt.Sprintf("%.4g [%.4g, %.4g]", e.Value, e.Low, e.High), verdict)
	}
}
