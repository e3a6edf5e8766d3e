package cmd

import (
	"fmt"

	"github.com/spf13/cobra"

	"beaconry/cmd/internal/project"
)

func init() { commands = append(commands, initCommand) }

func initCommand() *cobra.Command {
	var trace string
	var logs []string
	c := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Start a project: a commented pipeline file that runs as it is",
		Long: "Write a commented pipeline.yaml into DIR, or the current folder, around your own trace and logs.\n" +
			"Samples stand in for what you do not give. No file is ever replaced.",
		Example: "  beaconry init && beaconry run\n  beaconry init study --trace fcd.xml.gz --log 'drive-*.csv'",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			written, err := project.Create(c.Context(), append(args, ".")[0], trace, logs)
			for _, path := range written {
				fmt.Fprintln(c.OutOrStdout(), path)
			}
			if err == nil {
				fmt.Fprintln(c.ErrOrStderr(), "Run 'beaconry run' in the folder of pipeline.yaml, then open out/report.html.")
			}
			return err
		},
	}
	c.Flags().StringVar(&trace, "trace", "", "your mobility trace `file`")
	c.Flags().StringArrayVar(&logs, "log", nil, "your beacon log `file`, or a quoted pattern; may be repeated")
	return c
}
