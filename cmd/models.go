package cmd

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconry/internal/builtin"
	"beaconry/internal/fault"
	"beaconry/replay/channel/markov"
)

func init() { commands = append(commands, newModels) }

func newModels() *cobra.Command {
	out, all := "", append(markov.Builtins(), builtin.Radios()...)
	c := &cobra.Command{
		Use:       "models [NAME [-o MODEL.json]]",
		Short:     "List the built-in chains and radios with their origins, or save one",
		Example:   "  beaconry models\n  beaconry models psu-cv2x -o model.json",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: all,
		RunE: func(c *cobra.Command, names []string) error {
			if len(names) == 0 && out != "" {
				return fault.Usage("name the model to save: %s", strings.Join(all, ", "))
			}
			if len(names) == 0 {
				names = all
			}
			for _, name := range names {
				describe := describeModel
				if slices.Contains(builtin.Radios(), name) {
					describe = describeRadio
				}
				write, err := describe(c.OutOrStdout(), name)
				if err == nil && out != "" {
					err = write(out)
				}
				if err != nil {
					return err
				}
			}
			return nil
		},
	}
	c.Flags().StringVarP(&out, "output", "o", "", "save the model in this `file`")
	return c
}

// describeModel prints a built-in chain, and returns the function that saves it.
func describeModel(w io.Writer, name string) (func(path string) error, error) {
	m, err := markov.Builtin(name)
	if err != nil {
		return nil, err
	}
	var classes []string
	for _, c := range m.Classes {
		classes = append(classes, c.Name)
	}
	data := map[bool]string{false: "measured", true: "synthetic"}[m.Synthetic]
	fmt.Fprintf(w, "%s\n  %s, order %d, by %s, period %g s\n  classes: %s\n", name, data, m.Order, m.By, m.Period, strings.Join(classes, " "))
	printOrigin(w, m.Notes)
	return m.Save, nil
}

func describeRadio(w io.Writer, name string) (func(path string) error, error) {
	r, err := builtin.Radio(name)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(w, "%s\n  measured radio, for {dot11p: {calibration: {builtin: %[1]s}}}\n", name)
	printRadio(w, r)
	printOrigin(w, r.Notes)
	return r.Write, nil
}

func printOrigin(w io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(w, "  origin:", note)
	}
}
