package cmd

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconry/table"
)

// completionExamples are for the commands that cobra brings.
var completionExamples = map[string]string{
	"help":       "  beaconry help ingest trace",
	"completion": "  source <(beaconry completion bash)",
	"bash":       "  beaconry completion bash > ~/.local/share/bash-completion/completions/beaconry",
	"zsh":        `  beaconry completion zsh > "${fpath[1]}/_beaconry"`,
	"fish":       "  beaconry completion fish > ~/.config/fish/completions/beaconry.fish",
	"powershell": "  beaconry completion powershell | Out-String | Invoke-Expression",
}

// complete teaches the shell the values of every command's flags and arguments.
// The root's output must be set before, since cobra's commands keep it.
func complete(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	eachCommand(root, func(c *cobra.Command) {
		if c.Example == "" {
			c.Example = completionExamples[c.Name()]
		}
		c.Flags().VisitAll(func(f *pflag.Flag) {
			if _, has := c.GetFlagCompletionFunc(f.Name); !has {
				cobra.CheckErr(c.RegisterFlagCompletionFunc(f.Name, flagValues(c, f)))
			}
		})
		if c.ValidArgsFunction == nil {
			c.ValidArgsFunction = arguments(c)
		}
	})
}

func eachCommand(c *cobra.Command, visit func(*cobra.Command)) {
	visit(c)
	for _, child := range c.Commands() {
		eachCommand(child, visit)
	}
}

var (
	anyFile = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	folders = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)

	// choicesInUsage finds the values that a flag's help lists, as "(a, b)" at its end or as "such as a, b or c;".
	choicesInUsage = regexp.MustCompile(`\(([\w-]+(?:, [\w-]+)+)\)$|such as ([\w-]+(?:, [\w-]+)+ or [\w-]+);`)
)

func arguments(c *cobra.Command) cobra.CompletionFunc {
	switch _, operands, _ := strings.Cut(c.Use, " "); operands {
	case "":
		return cobra.NoFileCompletions
	case "[DIR]":
		return folders
	case "FILE.parquet":
		return cobra.FixedCompletions([]string{"parquet"}, cobra.ShellCompDirectiveFilterFileExt)
	}
	return anyFile
}

func flagValues(c *cobra.Command, f *pflag.Flag) cobra.CompletionFunc {
	words := func(choices ...string) cobra.CompletionFunc {
		return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
	}
	kind, usage := pflag.UnquoteUsage(f)
	switch listed := choicesInUsage.FindStringSubmatch(usage); {
	case f.Name == "by":
		return words("none", "hop", "distance")
	case listed != nil:
		return words(strings.Split(strings.Replace(listed[1]+listed[2], " or ", ", ", 1), ", ")...)
	case c.Name() == "show" && f.Name == "columns":
		return columnNames("")
	case c.Name() == "show" && f.Name == "where":
		return columnNames("=")
	case kind == "folder" || f.Name == "out":
		return folders
	case kind == "file" || f.Name == "transmit-log":
		return anyFile
	}
	return cobra.NoFileCompletions
}

// columnNames completes the last item of a list with the columns of the file named before.
func columnNames(ending string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
		const directive = cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
		r, err := table.Open(append(args, "")[0])
		if err != nil {
			return nil, directive
		}
		_ = r.Close() // it was only read
		for _, column := range r.Columns {
			names = append(names, typed[:strings.LastIndex(typed, ",")+1]+column.Name+ending)
		}
		return slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, typed) }), directive
	}
}
