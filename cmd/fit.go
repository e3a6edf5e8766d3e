package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"beaconry/fit"
	"beaconry/internal/fault"
	"beaconry/table"
)

func init() { commands = append(commands, newFit) }

func newFit() *cobra.Command {
	l, o := new(logFit), fit.DefaultChainOptions()
	c := &cobra.Command{
		Use:   "fit LOG... -o MODEL.json",
		Short: "Fit a Markov reception model to beacon logs",
		Long: "Fit a Markov reception model to raw or ingested beacon logs. Print how well it predicts each recording from the\n" +
			"others, and what the logs measured, with 95% intervals.\n" + logFormatsHelp,
		Example: "  beaconry fit traces/platoon-*.csv --by hop -o model.json --tables validation\n" +
			"  beaconry fit rx.csv --transmit-log tx.csv --receiver-track car.gpx --by distance -o model.json\n" +
			"  beaconry fit drive.pcap --by distance --receiver-at 'drive=40.8649 -77.8304' --order auto -o model.json",
		Args: cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, logs []string) error {
			if err := o.Check(); err != nil {
				return fault.Usage("%w", err)
			}
			if column := o.Column(); column != "" {
				l.log.Keep = append(l.log.Keep, column)
			}
			if l.log.OnlyLosses = true; !c.Flags().Changed("distance-step") {
				l.log.DistanceStep = o.DistanceStep()
			}
			var m *table.Model
			f, err := l.run(c, logs, func(log string) (f fitted, err error) {
				if m, f.tables, err = fit.Chain(c.Context(), log, o); err == nil {
					f.meta, f.write = m.Meta, m.Write
				}
				return f, err
			})
			if err != nil {
				return err
			}
			fmt.Fprintf(c.OutOrStdout(), "%-10s %d\n", "order", m.Order)
			return printComparison(c.OutOrStdout(), f.table("fit_summary"), "delivery_ratio", "mean_age_s", "blackout_fraction")
		},
	}
	l.addFlags(c, "model", &o)
	return c
}
