package cmd

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconry/analysis/report"
	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/interrupt"
	"beaconry/internal/param"
	"beaconry/table"
)

// A logFit is what fit and calibrate share: logs go in, and a file, tables and a report come out.
type logFit struct {
	log                 ingest.LogOptions
	out, tables, report string
}

// A fitted is a model or a radio, with its tables.
type fitted struct {
	meta   table.Meta
	write  func(path string) error
	tables []*table.Table
}

func (f fitted) table(name string) *table.Table {
	return f.tables[slices.IndexFunc(f.tables, func(t *table.Table) bool { return t.Meta.Name == name })]
}

// addFlags is given what the command makes, and its own settings.
func (l *logFit) addFlags(c *cobra.Command, makes string, options any) {
	l.log = ingest.DefaultLogOptions()
	c.Flags().StringVarP(&l.out, "output", "o", "", "the "+makes+" `file` to write")
	cobra.CheckErr(c.MarkFlagRequired("output"))
	c.Flags().StringVar(&l.tables, "tables", "", "write the tables, such as fit_heldout and fit_summary, into this `folder`")
	c.Flags().StringVar(&l.report, "report", "", "write a page with plots of the "+makes+" against the log to this HTML `file`, and its figures beside it")
	param.AddFlags(c.Flags(), options)
	param.AddFlags(c.Flags(), &l.log)
}

// run ingests the logs, fits to them, saves the result, and prints the account of the logs and the verdict.
func (l *logFit) run(c *cobra.Command, logs []string, fit func(log string) (fitted, error)) (f fitted, err error) {
	if err := l.checkOutputs(logs); err != nil {
		return f, err
	}
	dir, err := os.MkdirTemp("", "beaconry-fit-")
	if err != nil {
		return f, err
	}
	defer interrupt.Temporary(dir)()
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	log := filepath.Join(dir, "log.parquet")
	l.log.OnlyKept = true
	account, err := ingest.Logs(c.Context(), logs, log, l.log)
	if err != nil {
		return f, err
	}
	if f, err = fit(log); err != nil {
		warn(c, account.Warnings...) // they may hold the cause
		return f, err
	}
	warn(c, f.meta.Warnings...)
	if err := l.save(c, f); err != nil {
		return f, err
	}
	scores := f.table("fit_errors")
	fmt.Fprintf(c.OutOrStdout(), "%s\n\n%s", strings.ReplaceAll(scores.Rows[0][scores.Index("verdict")].(string), ". ", ".\n"), account)
	return f, nil
}

func (l *logFit) checkOutputs(logs []string) error {
	if l.report != "" && filepath.Clean(l.report) == filepath.Clean(l.out) {
		return fault.Usage("the model and the report would both be %s; name two files", l.out)
	}
	for _, out := range []string{l.out, l.report} {
		target, err := os.Stat(out)
		for _, path := range slices.Concat(logs, l.log.TransmitLog, l.log.ReceiverTrack, l.log.SenderTrack) {
			if input, inputErr := os.Stat(path); err == nil && inputErr == nil && input.Mode().IsRegular() && os.SameFile(input, target) {
				return fault.Usage("%s is an input and would be overwritten; name another output", out)
			}
		}
	}
	return nil
}

// save writes the model last, so that it stands only beside whole tables.
func (l *logFit) save(c *cobra.Command, f fitted) error {
	for i := 0; i < len(f.tables) && l.tables != ""; i++ {
		if err := f.tables[i].Write(filepath.Join(l.tables, f.tables[i].Meta.Name+".parquet")); err != nil {
			return err
		}
	}
	if l.report != "" {
		if err := report.WriteFit(c.Context(), l.report, f.meta, f.tables); err != nil {
			return err
		}
	}
	return f.write(l.out)
}

// printComparison prints fit_summary with a row for each class and figure, which fits a terminal.
func printComparison(w io.Writer, summary *table.Table, figures ...string) error {
	t := &table.Table{Meta: summary.Meta, Columns: []table.Column{
		{Name: "class", Type: table.String}, {Name: "slots", Type: table.Int}, {Name: "figure", Type: table.String},
		{Name: "measured", Type: table.Float}, {Name: "measured_lo", Type: table.Float}, {Name: "measured_hi", Type: table.Float},
		{Name: "model", Type: table.Float}, {Name: "cut_silence", Type: table.String}}}
	anyCut := false
	for _, row := range summary.Rows {
		cell := func(column string) any { return row[summary.Index(column)] }
		for _, name := range figures {
			cut := ""
			if uncut := cell("uncut_" + name); uncut != nil {
				cut, anyCut = fmt.Sprintf("%.4g with the %d beacons cut", uncut, cell("cut_slots")), true
			}
			t.Add(cell("class"), cell("slots"), name,
				cell("measured_"+name), cell("measured_"+name+"_lo"), cell("measured_"+name+"_hi"), cell("model_"+name), cut)
		}
	}
	if last := len(t.Columns) - 1; !anyCut {
		t.Columns = t.Columns[:last]
		for i := range t.Rows {
			t.Rows[i] = t.Rows[i][:last]
		}
	}
	fmt.Fprintln(w, "\nThe log beside the model that was fitted to it, which is no test of the model:")
	return t.Render(w, "table")
}
