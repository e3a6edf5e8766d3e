package cmd

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"beaconry/internal/fault"
	"beaconry/pipeline"
)

func init() {
	commands = append(commands, checkCommand, statusCommand, cleanCommand, schemaCommand, workerCommand)
}

// inFolder gives a command on a pipeline the flag --out.
func inFolder(c *cobra.Command, act func(*pipeline.Pipeline, context.Context, pipeline.Options) error) *cobra.Command {
	o := pipeline.DefaultOptions()
	c.Flags().StringVar(&o.Dir, "out", o.Dir, "the results folder")
	return onPipeline(c, &o, act)
}

func checkCommand() *cobra.Command {
	return onPipeline(&cobra.Command{
		Use:     "check [PIPELINE]",
		Short:   "Validate a pipeline file, list the work that it implies, and estimate its cost",
		Example: "  beaconry check\n  beaconry check study.yaml",
	}, new(pipeline.DefaultOptions()), (*pipeline.Pipeline).Check)
}

func statusCommand() *cobra.Command {
	return inFolder(&cobra.Command{
		Use:     "status [PIPELINE]",
		Short:   "Show which tasks of a pipeline are done",
		Example: "  beaconry status\n  beaconry status study.yaml --out results",
	}, (*pipeline.Pipeline).Status)
}

func cleanCommand() *cobra.Command {
	var all bool
	c := inFolder(&cobra.Command{
		Use:     "clean [PIPELINE]",
		Short:   "Remove the cached work that a pipeline no longer needs; the results stay",
		Example: "  beaconry clean\n  beaconry clean study.yaml --out results --all",
	}, func(p *pipeline.Pipeline, ctx context.Context, o pipeline.Options) error { return p.Clean(ctx, o, all) })
	c.Flags().BoolVar(&all, "all", false, "remove all cached work")
	return c
}

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema of a pipeline file, for editors",
		Example: "  beaconry schema > pipeline.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			schema, err := pipeline.Schema()
			if err == nil {
				_, err = c.OutOrStdout().Write(schema)
			}
			return err
		},
	}
}

func workerCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "worker DIR JOB",
		Short:   "Do one job of a submission; Slurm runs this",
		Example: "  beaconry worker /data/out/.beaconry/slurm/beaconry-mfrggzdfmztw 0",
		Hidden:  true,
		Args:    cobra.ExactArgs(2),
		RunE: func(c *cobra.Command, args []string) error {
			job, err := strconv.Atoi(args[1])
			if err != nil {
				return fault.Usage("%q is not the number of a job", args[1])
			}
			return pipeline.Work(c.Context(), args[0], job)
		},
	}
}
