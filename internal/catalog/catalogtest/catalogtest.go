// Package catalogtest holds a topic's models against files of known values.
//
// Each testdata/*.yaml file is a list of cases:
//
//   - model: age_replacement
//     in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, failure_cost: 5}
//     want: {best_interval: 0.5106552, cost_rate: 4.085242}
//
// Outputs that want does not name are not checked, and a list in want may be
// shorter than the result. Numbers agree to 1e-6, relatively, unless the case
// gives a tolerance, or an absolute one as within. A case with error in place of
// want expects a refusal that holds that text.
package catalogtest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

type knownCase struct {
	Model     string    `yaml:"model"`
	In        yaml.Node `yaml:"in"`
	Want      yaml.Node `yaml:"want"`
	Error     string    `yaml:"error"`
	Tolerance float64   `yaml:"tolerance"`
	Within    float64   `yaml:"within"`
}

// Run checks every case, that every model has one, and that every model is
// described and its example runs.
func Run(t *testing.T, topics ...catalog.Topic) {
	t.Helper()
	cases := load(t)
	for _, topic := range topics {
		for _, e := range topic.Entries {
			own := cases[e.Name]
			delete(cases, e.Name)
			t.Run(e.Name, func(t *testing.T) {
				checkDescription(t, e)
				if !slices.ContainsFunc(own, func(c knownCase) bool { return c.Error == "" }) {
					t.Error("the model has no known value")
				}
				for _, c := range own {
					c.check(t, e)
				}
			})
		}
	}
	for name := range cases {
		t.Errorf("there are cases of %q, but no such model", name)
	}
}

func load(t *testing.T) map[string][]knownCase {
	files, _ := filepath.Glob("testdata/*.yaml")
	cases := map[string][]knownCase{}
	for _, file := range files {
		data, err := os.ReadFile(file)
		var list []knownCase
		if err == nil {
			err = yaml.Unmarshal(data, &list)
		}
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		for _, c := range list {
			cases[c.Model] = append(cases[c.Model], c)
		}
	}
	return cases
}

func checkDescription(t *testing.T, e catalog.Entry) {
	if e.Answers == "" || e.Source == "" {
		t.Error("the model lacks a description or a source")
	}
	for _, f := range slices.Concat(e.Inputs, e.Outputs) {
		if f.Help == "" {
			t.Errorf("%s has no help", f.Key)
		}
	}
	example, err := strictyaml.Parse([]byte(e.Example))
	if err == nil {
		_, err = e.Eval(example)
	}
	if err != nil {
		t.Errorf("the example fails: %v", err)
	}
}

func (c knownCase) check(t *testing.T, e catalog.Entry) {
	where := fmt.Sprintf("line %d: ", c.In.Line)
	got, err := e.Eval(&c.In)
	switch {
	case c.Error != "":
		if err == nil || !strings.Contains(err.Error(), c.Error) {
			t.Errorf("%serror %v, want one that holds %q", where, err, c.Error)
		}
	case err != nil:
		t.Errorf("%s%v", where, err)
	case len(c.Want.Content) == 0:
		t.Errorf("%sthe case expects nothing", where)
	default:
		c.compare(t, where, got, &c.Want)
	}
}

func (c knownCase) compare(t *testing.T, path string, got, want *yaml.Node) {
	if got == nil || got.Kind != want.Kind {
		t.Errorf("%s is missing, or of another kind", path)
		return
	}
	switch want.Kind {
	case yaml.MappingNode:
		for pair := range slices.Chunk(want.Content, 2) {
			c.compare(t, path+"."+pair[0].Value, lookup(got, pair[0].Value), pair[1])
		}
	case yaml.SequenceNode:
		if len(got.Content) < len(want.Content) {
			t.Errorf("%s has %d items, want %d", path, len(got.Content), len(want.Content))
			return
		}
		for i, item := range want.Content {
			c.compare(t, fmt.Sprintf("%s[%d]", path, i), got.Content[i], item)
		}
	default:
		x, errGot := strconv.ParseFloat(got.Value, 64)
		y, errWant := strconv.ParseFloat(want.Value, 64)
		switch {
		case errGot != nil || errWant != nil:
			if got.Value != want.Value {
				t.Errorf("%s = %s, want %s", path, got.Value, want.Value)
			}
		case c.Within > 0:
			testenv.Within(t, path, x, y, c.Within)
		case c.Tolerance > 0:
			testenv.Close(t, path, x, y, c.Tolerance)
		default:
			testenv.Close(t, path, x, y, 1e-6)
		}
	}
}

func lookup(mapping *yaml.Node, key string) *yaml.Node {
	for pair := range slices.Chunk(mapping.Content, 2) {
		if pair[0].Value == key {
			return pair[1]
		}
	}
	return nil
}
