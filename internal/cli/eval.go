package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/catalog/manual"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

func init() { commands = append(commands, evalCommand) }

// maxEvalInput is the most bytes that eval reads.
const maxEvalInput = 16 << 20

func evalCommand(*globals) *cobra.Command {
	var (
		format  rowFormat
		inline  string
		example bool
	)
	formats := []string{"json", "table"}
	cmd := &cobra.Command{
		Use:   "eval NAME [FILE]",
		Short: "Evaluate one model from given parameters",
		Long: `Evaluate one model of the catalogue. Its input is YAML or JSON, from FILE, from
--input, or else from standard input. 'pitstop models NAME' lists its keys.

A result that is infinite or does not exist is null, or - in a table.`,
		Example: `  pitstop eval age_replacement --example --format table
  pitstop eval renewal_function --input '{life: {weibull: {shape: 2, scale: 1}}, time: 2}'
  pitstop eval spare_ordering pump.yaml`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := format.check(formats); err != nil {
				return err
			}
			model, err := findModel(args[0])
			if err != nil {
				return err
			}
			if example {
				inline = model.Example
			}
			source, err := evalSource(cmd, args[1:], inline)
			if err != nil {
				return err
			}
			result, err := interruptible(cmd.Context(), func() (*yaml.Node, error) { return source.eval(model) })
			if err != nil {
				return err
			}
			if format.name == "table" {
				return manual.Table(cmd.OutOrStdout(), result)
			}
			return manual.JSON(cmd.OutOrStdout(), result)
		},
	}
	cmd.Flags().StringVar(&format.name, "format", "json", "`format`: json, table")
	cmd.Flags().StringVar(&inline, "input", "", "the input itself, as `YAML` or JSON")
	cmd.Flags().BoolVar(&example, "example", false, "run the model's example")
	cmd.MarkFlagsMutuallyExclusive("input", "example")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// modelInput is where a model's input comes from.
type modelInput struct {
	name string
	read func() ([]byte, error)
}

func evalSource(cmd *cobra.Command, files []string, inline string) (modelInput, error) {
	given := inline != "" || cmd.Flags().Changed("input")
	switch {
	case given && len(files) > 0:
		return modelInput{}, config.Errorf("give only one of FILE, --input and --example")
	case given:
		return modelInput{"the input", func() ([]byte, error) { return []byte(inline), nil }}, nil
	case len(files) > 0 && files[0] != "-":
		return modelInput{files[0], func() ([]byte, error) {
			f, err := os.Open(files[0])
			if err != nil {
				return nil, errors.Unwrap(err)
			}
			defer f.Close()
			return readEvalInput(f)
		}}, nil
	}
	if f, ok := cmd.InOrStdin().(*os.File); ok && len(files) == 0 {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			return modelInput{}, config.Errorf("there is no input: give a FILE, --input or --example, or pipe it in")
		}
	}
	return modelInput{"standard input", func() ([]byte, error) { return readEvalInput(cmd.InOrStdin()) }}, nil
}

func readEvalInput(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxEvalInput+1))
	if len(data) > maxEvalInput {
		return nil, fmt.Errorf("it is over %d MiB", maxEvalInput>>20)
	}
	return data, err
}

func (in modelInput) eval(model catalog.Entry) (*yaml.Node, error) {
	var node *yaml.Node
	data, err := in.read()
	if err == nil {
		node, err = strictyaml.Parse(data)
	}
	if err == nil {
		node, err = model.Eval(node)
	}
	if err != nil {
		return nil, config.Errorf("%s: %w\nSee 'pitstop models %s'", in.name, err, model.Name)
	}
	return node, nil
}

// interruptible returns when work does, or at once on an interrupt. Models hold
// nothing that needs closing, so the work is left to end with the process.
func interruptible(ctx context.Context, work func() (*yaml.Node, error)) (*yaml.Node, error) {
	type outcome struct {
		result *yaml.Node
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result, err}
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		return nil, errors.New("interrupted")
	}
}
