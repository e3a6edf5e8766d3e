package cmd

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"beaconry/internal/param"
	"beaconry/pipeline"
)

func init() { commands = append(commands, runCommand) }

func runCommand() *cobra.Command {
	o := pipeline.DefaultOptions()
	c := onPipeline(&cobra.Command{
		Use:   "run [PIPELINE]",
		Short: "Run a pipeline file, and print its answers",
		Long: "Run a pipeline file (pipeline.yaml unless named), and print its answers.\n" +
			"Finished work is kept in the results folder, so only what is missing is done.",
		Example: "  beaconry run\n  beaconry run study.yaml --out results --jobs 4\n  beaconry run study.yaml --executor slurm",
	}, &o, (*pipeline.Pipeline).Run)
	param.AddFlags(c.Flags(), &o)
	return c
}

// onPipeline makes c load the pipeline file that its argument names, and act on it.
func onPipeline(c *cobra.Command, o *pipeline.Options, act func(*pipeline.Pipeline, context.Context, pipeline.Options) error) *cobra.Command {
	c.Args = cobra.MaximumNArgs(1)
	c.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt)
	c.RunE = func(c *cobra.Command, args []string) error {
		path := append(args, "pipeline.yaml")[0]
		slow := time.AfterFunc(5*time.Second, func() {
			fmt.Fprintf(c.ErrOrStderr(), "still reading %s; large input files and large sweeps take a while\n", path)
		})
		p, err := pipeline.Load(c.Context(), path)
		if slow.Stop(); err != nil {
			return err
		}
		o.Output, o.Log = c.OutOrStdout(), c.ErrOrStderr()
		return act(p, c.Context(), *o)
	}
	return c
}
