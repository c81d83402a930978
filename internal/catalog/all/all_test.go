package all

import (
	"encoding/json"
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/catalog/manual"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

var update = flag.Bool("update", false, "rewrite the manual's catalogue")

const pagePath = "../../../docs/catalogue.md"

func entries() (all []catalog.Entry) {
	for _, topic := range Topics() {
		all = append(all, topic.Entries...)
	}
	return all
}

func example(t *testing.T, e catalog.Entry) *yaml.Node {
	t.Helper()
	node, err := strictyaml.Parse([]byte(e.Example))
	if err != nil {
		t.Fatalf("%s: %v", e.Name, err)
	}
	return node
}

func TestManualListsEveryModel(t *testing.T) {
	want := manual.Page(Topics())
	if *update {
		if err := os.WriteFile(pagePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(pagePath)
	if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Errorf("docs/catalogue.md is stale (%v): run go test ./internal/catalog/all -update", err)
	}
}

func TestNamesAreUniqueAndPlain(t *testing.T) {
	seen, plain := map[string]bool{}, regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)
	for _, e := range entries() {
		if seen[e.Name] || !plain.MatchString(e.Name) {
			t.Errorf("%q is taken twice, or is not in snake case", e.Name)
		}
		seen[e.Name] = true
	}
}

func TestEveryExampleRunsAndPrints(t *testing.T) {
	for _, e := range entries() {
		result, err := e.Eval(example(t, e))
		if err != nil {
			t.Errorf("%s: %v", e.Name, err)
			continue
		}
		var text, table, help strings.Builder
		if err := manual.JSON(&text, result); err != nil || !json.Valid([]byte(text.String())) {
			t.Errorf("%s gives %s (%v)", e.Name, &text, err)
		}
		if err := manual.Table(&table, result); err != nil || !strings.Contains(table.String(), result.Content[0].Value) {
			t.Errorf("%s gives the table %s (%v)", e.Name, &table, err)
		}
		if err := manual.Describe(&help, e); err != nil || !strings.Contains(help.String(), e.Inputs[0].Help) {
			t.Errorf("%s is described as %s (%v)", e.Name, &help, err)
		}
	}
}
