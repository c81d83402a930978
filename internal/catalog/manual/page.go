package manual

import (
	"fmt"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
)

const opening = `# Catalogue of models

Every model here can be evaluated from given parameters, with no log and no store.

~~~sh
pitstop models                             # this list
pitstop models age_replacement             # its inputs, their checks, and its outputs
pitstop eval age_replacement --example     # run the example below
pitstop eval age_replacement pump.yaml --format table
pitstop eval renewal_function --input '{life: {weibull: {shape: 2, scale: 1}}, time: 2}'
~~~

The input is YAML or JSON, from a file, ~--input~ or standard input. The output is JSON, or a table with
~--format table~. A result that is infinite or does not exist is ~null~: a ~best_interval~ of ~null~ means that
no planned work pays. Input that is refused exits with code 2.

This page is written from the registry by ~go test ./internal/catalog/all -update~.

## Writing a distribution

| form | note |
| --- | --- |
`

const closing = `
## Not in the catalogue

The sources name these without giving enough to build from.

| model | source | why |
| --- | --- | --- |
| Two standby layouts | Epstein and Weissman (2008), problems 3.4.10 and 3.4.11 | they are given only in Figure 3.8, which was not available |
| The bivariate forms of the stochastic orders | Osaki (2002), §2.2.3 | they restate those of ~stochastic_orders~, and give nothing to compute |
| The fuel-charging and intermittent-use models of two units | Osaki (2002), §7.4.4 | they come with no formulas |
| The stationary law under the zero-variance measure | Osaki (2002), §12.5 | that chain never returns to its start, so it has none |
| The analytical-statistical estimator for k-out-of-n systems | Osaki (2002), §12.10 | it is only cited; ~rare_unreliability~ gives what it estimates |
`

// Page returns the manual's catalogue, in Markdown.
func Page(topics []catalog.Topic) string {
	var p page
	cell := strings.NewReplacer("|", `\|`, "\n", " ").Replace
	p.WriteString(strings.ReplaceAll(opening, "~", "`"))
	for _, row := range lawRows() {
		fmt.Fprintf(&p, "| `%s` | %s |\n", row[0], cell(row[1]))
	}
	for _, topic := range topics {
		fmt.Fprintf(&p, "\n## %s\n\n| model | answers | source | example input |\n| --- | --- | --- | --- |\n", topic.Title)
		for _, e := range topic.Entries {
			fmt.Fprintf(&p, "| `%s` | %s | %s | `%s` |\n", e.Name, cell(e.Answers), cell(e.Source), cell(e.Example))
		}
	}
	p.WriteString(strings.ReplaceAll(closing, "~", "`"))
	return p.String()
}
