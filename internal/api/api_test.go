package api

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/pitstop-reliability/pitstop/internal/catalog/all"
	"github.com/pitstop-reliability/pitstop/internal/cli"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

var update = flag.Bool("update", false, "rewrite the lists under testdata")

// compare holds some lines against a list under testdata.
func compare(t *testing.T, name string, lines []string) {
	t.Helper()
	path, lines := filepath.Join("testdata", name), slices.Compact(slices.Sorted(slices.Values(lines)))
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	kept, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if changes := difference(strings.Split(strings.TrimSpace(string(kept)), "\n"), lines); changes != "" {
		t.Errorf("%s has changed (- gone, + new):\n%sIf that is meant, run: go test ./internal/api -update", path, changes)
	}
}

// difference lists, in order, the lines that only one of two lists has.
func difference(before, after []string) string {
	var changes strings.Builder
	for _, line := range slices.Sorted(slices.Values(slices.Concat(before, after))) {
		if !slices.Contains(after, line) {
			fmt.Fprintln(&changes, "-", line)
		} else if !slices.Contains(before, line) {
			fmt.Fprintln(&changes, "+", line)
		}
	}
	return changes.String()
}

func TestDifference(t *testing.T) {
	if got := difference([]string{"a", "b int", "c"}, []string{"a", "b string", "c", "d"}); got != "- b int\n+ b string\n+ d\n" {
		t.Errorf("got %q", got)
	}
}

func TestCommands(t *testing.T) { compare(t, "commands.txt", commandLines(cli.Tree())) }

func commandLines(c *cobra.Command) []string {
	_, arguments, _ := strings.Cut(c.Use, " ")
	lines := []string{strings.TrimSpace(c.CommandPath() + " " + arguments)}
	for _, alias := range c.Aliases {
		lines = append(lines, c.CommandPath()+" is also "+alias)
	}
	c.LocalFlags().VisitAll(func(f *pflag.Flag) {
		line := fmt.Sprintf("%s --%s %s = %q", c.CommandPath(), f.Name, f.Value.Type(), f.DefValue)
		if f.Shorthand != "" {
			line += ", -" + f.Shorthand
		}
		lines = append(lines, line)
	})
	for _, sub := range c.Commands() {
		lines = append(lines, commandLines(sub)...)
	}
	return lines
}

func TestConfigurationKeys(t *testing.T) {
	root := reflect.TypeFor[config.Config]()
	compare(t, "keys.txt", keyLines("", strictyaml.Fields(root), []reflect.Type{root}))
}

func TestModels(t *testing.T) {
	var lines []string
	keys := func(fields []strictyaml.Field) (list string) {
		for _, f := range fields {
			list += " " + f.Key
		}
		return list
	}
	for _, topic := range all.Topics() {
		for _, e := range topic.Entries {
			lines = append(lines, e.Name+" in:"+keys(e.Inputs), e.Name+" out:"+keys(e.Outputs))
		}
	}
	compare(t, "models.txt", lines)
}

// keyLines lists keys with their kinds and checks. A block that stands within one
// of its own type is not opened again.
func keyLines(prefix string, fields []strictyaml.Field, within []reflect.Type) (lines []string) {
	for _, f := range fields {
		path, t := prefix+f.Key, f.Type
		for ; t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Map; t = t.Elem() {
			path += map[reflect.Kind]string{reflect.Slice: "[]", reflect.Map: ".*"}[t.Kind()]
		}
		lines = append(lines, strings.TrimSpace(fmt.Sprint(path, " ", t.Kind(), " ", strings.Join(f.Rules, ","))))
		if t.Kind() == reflect.Struct && !slices.Contains(within, t) {
			lines = append(lines, keyLines(path+".", strictyaml.Fields(t), append(slices.Clone(within), t))...)
		}
	}
	return lines
}
