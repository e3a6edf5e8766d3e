package cmd

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconry/cmd/internal/project"
	"beaconry/ingest"
	"beaconry/internal/fault"
	"beaconry/internal/param"
)

func init() { commands = append(commands, initCommand) }

func initCommand() *cobra.Command {
	in := project.Inputs{TraceOptions: ingest.DefaultTraceOptions(), LogOptions: ingest.DefaultLogOptions()}
	c := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Start a project: a commented pipeline file that runs as it is",
		Long: "Write a commented pipeline.yaml into DIR, or the current folder, around your own trace and logs.\n" +
			"Samples stand in for what you do not give. No file is ever replaced.\n" +
			"The flags of 'ingest trace' and 'ingest log' say how to read your files, and are written into the project.\n" +
			"If you give both a trace and logs, a flag that both have is written as in --trace-columns or --log-columns.",
		Example: "  beaconry init && beaconry run\n  beaconry init study --trace fcd.xml.gz --net city.net.xml --log 'drive-*.csv'",
		Args:    cobra.MaximumNArgs(1),
	}
	c.Flags().StringVar(&in.Trace, "trace", "", "your mobility trace `file`, or a quoted pattern for files that make one trace")
	c.Flags().StringArrayVar(&in.Logs, "log", nil, "your beacon log `file`, or a quoted pattern; may be repeated")
	flags := addIngestFlags(c.Flags(), &in)
	c.RunE = func(c *cobra.Command, args []string) error {
		if err := flags.apply(in.Trace != "", len(in.Logs) > 0); err != nil {
			return err
		}
		written, warnings, err := project.Create(c.Context(), append(args, ".")[0], &in)
		for _, path := range written {
			fmt.Fprintln(c.OutOrStdout(), path)
		}
		if err == nil {
			warn(c, warnings...)
			fmt.Fprintln(c.ErrOrStderr(), "Run 'beaconry run' in the folder of pipeline.yaml, then open out/report.html.")
		}
		return err
	}
	return c
}

// ingestFlags are the flags of both ingest commands on one command line.
type ingestFlags struct {
	trace, log *pflag.FlagSet
	shared     map[string]*[]string // the values of each flag that both have
}

func addIngestFlags(all *pflag.FlagSet, in *project.Inputs) ingestFlags {
	f := ingestFlags{pflag.NewFlagSet("trace", pflag.ContinueOnError), pflag.NewFlagSet("log", pflag.ContinueOnError), map[string]*[]string{}}
	param.AddFlags(f.trace, &in.TraceOptions)
	param.AddFlags(f.log, &in.LogOptions)
	f.trace.VisitAll(func(flag *pflag.Flag) {
		if name := flag.Name; f.log.Lookup(name) != nil {
			f.shared[name] = all.StringArray(name, nil, "the `value` of --trace-"+name+" or --log-"+name+", for whichever is given")
			all.Lookup(name).NoOptDefVal = flag.NoOptDefVal
		}
	})
	for _, side := range []*pflag.FlagSet{f.trace, f.log} {
		side.VisitAll(func(flag *pflag.Flag) {
			if f.shared[flag.Name] != nil {
				flag.Name = side.Name() + "-" + flag.Name
			}
			all.AddFlag(flag)
		})
	}
	return f
}

// apply gives the shared flags to the files that are given, and refuses a flag for files that are not.
func (f ingestFlags) apply(trace, logs bool) (err error) {
	given := map[*pflag.FlagSet]bool{f.trace: trace, f.log: logs}
	for _, side := range []*pflag.FlagSet{f.trace, f.log} {
		side.VisitAll(func(flag *pflag.Flag) {
			if flag.Changed && !given[side] {
				err = fault.Usage("--%s says how to read your own %s; give that with --%[2]s", flag.Name, side.Name())
			}
		})
	}
	for _, name := range slices.Sorted(maps.Keys(f.shared)) {
		for _, value := range *f.shared[name] {
			if !trace && !logs || trace && logs && name != "synthetic" {
				return fault.Usage("--%s may be meant for a trace or for logs; write --trace-%[1]s with --trace, or --log-%[1]s with --log", name)
			}
			for side, isGiven := range given {
				if !isGiven {
					continue
				}
				if err := side.Lookup(name).Value.Set(value); err != nil {
					return fault.Usage("--%s: %w", name, err)
				}
			}
		}
	}
	return err
}
