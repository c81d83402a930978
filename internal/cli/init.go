package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/export"
	"github.com/pitstop-reliability/pitstop/internal/guess"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

func init() { commands = append(commands, initCommand) }

func initCommand(g *globals) *cobra.Command {
	var (
		database        tabular.Spec
		sheet           string
		force, toStdout bool
	)
	cmd := &cobra.Command{
		Use:   "init [FILE...]",
		Short: "Write a configuration from what files or a table hold",
		Long: `Look at CSV, xlsx or Parquet files, or a Postgres table, and write a commented
configuration: the columns that were recognised and why, the event words with their
counts and meanings, the cohorts and the costs.

Where it cannot tell, it writes a question on a line that starts with UNSURE.
Nothing runs until each of those lines is settled and deleted.`,
		Example: `  pitstop init orders.xlsx
  pitstop init equipment.csv orders.csv --config plant.yaml
  pitstop init --postgres postgres://reader@localhost/cmms --table workorder --print`,
		RunE: func(cmd *cobra.Command, files []string) error {
			path := g.configPath()
			request := guess.Request{Inputs: fileSpecs(files, sheet), Dir: filepath.Dir(path)}
			if database.Postgres != "" {
				request.Inputs = append(request.Inputs, database)
			}
			if len(request.Inputs) == 0 {
				return config.Errorf("name a file, as in 'pitstop init orders.csv', or give --postgres and --table")
			}
			if _, err := os.Lstat(path); err == nil && !force && !toStdout {
				return config.Errorf("%s is already there; --force replaces it, and --print only shows the new one", path)
			}
			p, err := propose(cmd, request)
			if err != nil {
				return err
			}
			write := func(w io.Writer) error {
				_, err := io.WriteString(w, p.YAML())
				return err
			}
			if toStdout {
				return write(cmd.OutOrStdout())
			}
			if err := export.ToFile(path, write); err != nil {
				return err
			}
			return printNextStep(cmd.OutOrStdout(), p, g)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&database.Postgres, "postgres", "", "look at a table of the database at this `URL`; a password is not written down")
	flags.StringVar(&database.Table, "table", "", "the `name` of that table or view")
	flags.StringVar(&sheet, "sheet", "", "the `name` of a workbook's sheet (default: each that has a known column)")
	flags.BoolVar(&force, "force", false, "replace the configuration if there is one")
	flags.BoolVar(&toStdout, "print", false, "print the configuration, and write no file")
	cmd.MarkFlagsRequiredTogether("postgres", "table")
	return cmd
}

func fileSpecs(files []string, sheet string) (specs []tabular.Spec) {
	for _, file := range files {
		specs = append(specs, tabular.Spec{Path: file, Sheet: sheet})
	}
	return specs
}

// propose is [guess.Propose], with the faults that are the caller's marked so.
func propose(cmd *cobra.Command, request guess.Request) (*guess.Proposal, error) {
	p, err := guess.Propose(cmd.Context(), request)
	if errors.Is(err, tabular.ErrSpec) {
		err = &config.Error{Err: err}
	}
	return p, err
}

func printNextStep(w io.Writer, p *guess.Proposal, g *globals) error {
	fmt.Fprintf(w, "Wrote %s:%s\n\n", g.configPath(), indented(p.Summary()))
	if questions := p.Questions(); len(questions) > 0 {
		fmt.Fprintf(w, "It has %s, marked %s. Settle each in the file and delete its line:%s\n\n",
			plain.Count(float64(len(questions)), "question"), config.Unsure, indented(questions))
	}
	_, err := fmt.Fprintf(w, "Read it through, then:\n  pitstop check%s\n  pitstop run%[1]s\n", g.again())
	return err
}

// indented puts each text on a new line.
func indented(lines []string) (text string) {
	for _, line := range lines {
		text += "\n  " + line
	}
	return text
}
