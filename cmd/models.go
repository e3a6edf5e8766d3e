package cmd

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"beaconry/internal/fault"
	"beaconry/replay/channel/markov"
)

func init() { commands = append(commands, newModels) }

func newModels() *cobra.Command {
	out := ""
	c := &cobra.Command{
		Use:       "models [NAME [-o MODEL.json]]",
		Short:     "List the built-in reception models with their origins, or save one",
		Example:   "  beaconry models\n  beaconry models psu-cv2x -o model.json",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: markov.Builtins(),
		RunE: func(c *cobra.Command, names []string) error {
			if len(names) == 0 && out != "" {
				return fault.Usage("name the model to save: %s", strings.Join(markov.Builtins(), ", "))
			}
			if len(names) == 0 {
				names = markov.Builtins()
			}
			for _, name := range names {
				m, err := markov.Builtin(name)
				if err == nil && out != "" {
					err = m.Save(out)
				}
				if err != nil {
					return err
				}
				describeModel(c.OutOrStdout(), name, m)
			}
			return nil
		},
	}
	c.Flags().StringVarP(&out, "output", "o", "", "save the model in this `file`")
	return c
}

func describeModel(w io.Writer, name string, m *markov.Model) {
	var classes []string
	for _, c := range m.Classes {
		classes = append(classes, c.Name)
	}
	data := map[bool]string{false: "measured", true: "synthetic"}[m.Synthetic]
	fmt.Fprintf(w, "%s\n  %s, order %d, by %s, period %g s\n  classes: %s\n", name, data, m.Order, m.By, m.Period, strings.Join(classes, " "))
	for _, note := range m.Notes {
		fmt.Fprintln(w, "  origin:", note)
	}
}
