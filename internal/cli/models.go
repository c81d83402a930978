package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/catalog/all"
	"github.com/pitstop-reliability/pitstop/internal/catalog/manual"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

func init() { commands = append(commands, modelsCommand) }

func modelsCommand(*globals) *cobra.Command {
	return &cobra.Command{
		Use:   "models [NAME]",
		Short: "List the models that eval can evaluate, or describe one",
		Long: `List every model by topic. With a name, show its inputs, outputs and source, and
an example to run.`,
		Example: `  pitstop models
  pitstop models block_replacement`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return manual.List(cmd.OutOrStdout(), all.Topics())
			}
			model, err := findModel(args[0])
			if err != nil {
				return err
			}
			return manual.Describe(cmd.OutOrStdout(), model)
		},
	}
}

func allModels() (models []catalog.Entry, names []string) {
	for _, topic := range all.Topics() {
		for _, e := range topic.Entries {
			models, names = append(models, e), append(names, e.Name)
		}
	}
	return models, names
}

func findModel(name string) (catalog.Entry, error) {
	models, names := allModels()
	if i := slices.Index(names, name); i >= 0 {
		return models[i], nil
	}
	return catalog.Entry{}, config.Errorf("there is no model %q; the nearest is %q, and 'pitstop models' lists them all", name, strictyaml.Nearest(name, names))
}

func completeModel(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	_, names := allModels()
	return names, cobra.ShellCompDirectiveNoFileComp
}
