package strictyaml

import (
	"fmt"
	"strings"
	"testing"
)

func TestEndlessAliasesAreRefused(t *testing.T) {
	doubling := "a0: &a0 [x, x]\n"
	for i := 1; i < 70; i++ {
		doubling += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	for text, want := range map[string]string{
		"systems: &s [{series: *s}]":     "refers to itself",
		"life: &l {mixture: [{of: *l}]}": "refers to itself",
		doubling:                         "too large",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	if _, err := Parse([]byte("a: &a [1]\nb: [*a, *a]")); err != nil {
		t.Error(err)
	}
}

func TestListsOfWords(t *testing.T) {
	for text, want := range map[string]string{
		"words: a":                            `["a"] map[]`,
		"words: [007, 1.0, null, ~, '', yes]": `["007" "1.0" "null" "~" "" "yes"] map[]`,
		"{name: &n 2021-01-01, words: *n}":    `["2021-01-01"] map[]`,
		"{words: &w a, by: {x: *w, y: [b]}}":  `["a"] map["x":["a"] "y":["b"]]`,
		"words:":                              `[] map[]`,
		"words:\n  - a\n  -":                  "line 3: words has an empty item",
		"words: [[a]]":                        "line 1: words must be a single value",
		"words: {a: b}":                       "line 1: words must be a list, such as [a, b]",
	} {
		var out struct {
			Name  string              `yaml:"name"`
			Words []string            `yaml:"words"`
			By    map[string][]string `yaml:"by"`
		}
		root, err := Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		err = Decode(root, &out)
		got := fmt.Sprintf("%q %q", out.Words, out.By)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestASecondDocumentIsRefused(t *testing.T) {
	if _, err := Parse([]byte("a: 1\n---\nb: 2")); err == nil || !strings.HasPrefix(err.Error(), "line 2: a second document") {
		t.Errorf("error %v", err)
	}
	if root, err := Parse([]byte("---\na: 1\n---\n# the end")); err != nil || len(root.Content) != 2 {
		t.Errorf("%v, %v", root, err)
	}
}
