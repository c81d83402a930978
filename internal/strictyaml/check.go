package strictyaml

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// checkScalar returns the rest of a sentence that starts with the key's name.
func checkScalar(n *yaml.Node, kind reflect.Kind, rules []string) error {
	if n.Kind != yaml.ScalarNode {
		return errors.New("must be a single value")
	}
	switch kind {
	case reflect.String:
		return checkWord(n.Value, rules)
	case reflect.Bool:
		if n.Decode(new(bool)) != nil {
			return fmt.Errorf("must be true or false, not %q", n.Value)
		}
		return nil
	}
	var x float64
	if n.Decode(&x) != nil || math.IsNaN(x) || math.IsInf(x, 0) && !slices.Contains(rules, "infinite") {
		return fmt.Errorf("must be a number, not %q", n.Value)
	}
	if kind != reflect.Float64 && x != math.Trunc(x) {
		return fmt.Errorf("must be a whole number, not %s", n.Value)
	}
	for _, rule := range rules {
		if need := unmet(rule, x); need != "" {
			return fmt.Errorf("must be %s, not %s", need, n.Value)
		}
	}
	return nil
}

func checkWord(word string, rules []string) error {
	for _, rule := range rules {
		if list, ok := strings.CutPrefix(rule, "oneof="); ok {
			if words := strings.Split(list, "|"); !slices.Contains(words, word) {
				return fmt.Errorf("must be one of %s, not %q", strings.Join(words, ", "), word)
			}
		}
	}
	return nil
}

// unmet describes the rule if x breaks it.
func unmet(rule string, x float64) string {
	name, text, _ := strings.Cut(rule, "=")
	bound, _ := strconv.ParseFloat(text, 64)
	switch {
	case name == "positive" && x <= 0:
		return "above 0"
	case name == "nonnegative" && x < 0:
		return "0 or more"
	case name == "probability" && (x < 0 || x > 1):
		return "from 0 to 1"
	case name == "fraction" && (x <= 0 || x >= 1):
		return "above 0 and below 1"
	case name == "min" && x < bound:
		return "at least " + text
	case name == "max" && x > bound:
		return "at most " + text
	}
	return ""
}

// Nearest returns the choice that is fewest edits from word.
func Nearest(word string, choices []string) string {
	word = strings.ToLower(word[:min(len(word), 100)])
	best, least := "", math.MaxInt
	for _, choice := range choices {
		d := editDistance(word, strings.ToLower(choice))
		if len(word) > 3 && strings.Contains(choice, word) {
			d = min(d, 2)
		}
		if d < least {
			best, least = choice, d
		}
	}
	return best
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
