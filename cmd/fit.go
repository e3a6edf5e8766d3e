package cmd

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"beaconry/analysis/report"
	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/interrupt"
	"beaconry/internal/param"
	"beaconry/replay/channel/markov"
	"beaconry/table"
)

func init() { commands = append(commands, newFit) }

type fitCommand struct {
	log                 ingest.LogOptions
	fit                 markov.FitOptions
	out, tables, report string
}

func newFit() *cobra.Command {
	f := fitCommand{log: ingest.DefaultLogOptions(), fit: markov.DefaultFitOptions()}
	c := &cobra.Command{
		Use:   "fit LOG... -o MODEL.json",
		Short: "Fit a Markov reception model to beacon logs",
		Long: "Fit a Markov reception model to raw or ingested beacon logs, and print what they measured, with 95% intervals,\n" +
			"beside what the model predicts.\n" + logFormatsHelp,
		Example: "  beaconry fit traces/platoon-*.csv --by hop -o model.json --tables validation\n" +
			"  beaconry fit drive.pcap --by distance --receiver-at 'drive=40.8649 -77.8304' --order auto -o model.json",
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	c.Flags().StringVarP(&f.out, "output", "o", "", "the model `file` to write")
	cobra.CheckErr(c.MarkFlagRequired("output"))
	c.Flags().StringVar(&f.tables, "tables", "", "write fit_summary, fit_pir, fit_orders and fit_links into this `folder`")
	c.Flags().StringVar(&f.report, "report", "", "write a page with plots of the model against the log to this HTML `file`")
	param.AddFlags(c.Flags(), &f.fit)
	param.AddFlags(c.Flags(), &f.log)
	return c
}

func (f *fitCommand) run(c *cobra.Command, logs []string) (err error) {
	if err := f.check(logs); err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "beaconry-fit-")
	if err != nil {
		return err
	}
	defer interrupt.Temporary(dir)()
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if column := f.fit.Column(); column != "" {
		f.log.Keep = append(f.log.Keep, column)
	}
	if f.log.OnlyKept = true; !c.Flags().Changed("distance-step") {
		f.log.DistanceStep = f.fit.DistanceStep()
	}
	log := filepath.Join(dir, "log.parquet")
	account, err := ingest.Logs(c.Context(), logs, log, f.log)
	if err != nil {
		return err
	}
	model, tables, err := markov.Fit(c.Context(), log, f.fit)
	if err != nil {
		return err
	}
	warn(c, model.Warnings...)
	if err := f.save(c.Context(), model, tables); err != nil {
		return err
	}
	fmt.Fprintf(c.OutOrStdout(), "%s%-10s %d\n\n", account, "order", model.Order)
	return fitComparison(tables[0]).Render(c.OutOrStdout(), "table")
}

func (f *fitCommand) check(logs []string) error {
	if err := f.fit.Check(); err != nil {
		return fault.Usage("%w", err)
	}
	if f.report != "" && filepath.Clean(f.report) == filepath.Clean(f.out) {
		return fault.Usage("the model and the report would both be %s; name two files", f.out)
	}
	for _, out := range []string{f.out, f.report} {
		target, err := os.Stat(out)
		for _, path := range slices.Concat(logs, f.log.TransmitLog) {
			if input, inputErr := os.Stat(path); err == nil && inputErr == nil && input.Mode().IsRegular() && os.SameFile(input, target) {
				return fault.Usage("%s is an input and would be overwritten; name another output", out)
			}
		}
	}
	return nil
}

// save writes the model last, so that it stands only beside whole tables.
func (f *fitCommand) save(ctx context.Context, model *markov.Model, tables []*table.Table) error {
	for i := 0; i < len(tables) && f.tables != ""; i++ {
		if err := tables[i].Write(filepath.Join(f.tables, tables[i].Meta.Name+".parquet")); err != nil {
			return err
		}
	}
	if f.report != "" {
		if err := report.WriteFit(ctx, f.report, model.Meta, tables); err != nil {
			return err
		}
	}
	return model.Save(f.out)
}

// fitComparison turns fit_summary into a row for each class and figure, which fits a terminal.
func fitComparison(summary *table.Table) *table.Table {
	t := &table.Table{Meta: summary.Meta, Columns: []table.Column{
		{Name: "class", Type: table.String}, {Name: "slots", Type: table.Int}, {Name: "figure", Type: table.String},
		{Name: "measured", Type: table.Float}, {Name: "measured_lo", Type: table.Float}, {Name: "measured_hi", Type: table.Float},
		{Name: "model", Type: table.Float}}}
	for _, row := range summary.Rows {
		cell := func(column string) any { return row[summary.Index(column)] }
		for _, name := range []string{"delivery_ratio", "mean_age_s", "blackout_fraction"} {
			t.Add(cell("class"), cell("slots"), name,
				cell("measured_"+name), cell("measured_"+name+"_lo"), cell("measured_"+name+"_hi"), cell("model_"+name))
		}
	}
	return t
}
