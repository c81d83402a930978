package config

import (
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Unsure is, with a number, the key of a question that 'pitstop init' left open.
// It may stand in any set of keys, and a configuration that has one is refused.
const Unsure = "UNSURE"

var unsureKey = regexp.MustCompile(`^` + Unsure + `( \d+)?$`)

func checkAnswered(root *yaml.Node) error {
	if open := questions(root); open != nil {
		return fmt.Errorf("settle each question marked %s, and delete its line:\n  %s", Unsure, strings.Join(open, "\n  "))
	}
	return nil
}

func questions(n *yaml.Node) (open []string) {
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 && child.Style == 0 && unsureKey.MatchString(child.Value) {
			open = append(open, fmt.Sprintf("line %d: %s", child.Line, n.Content[i+1].Value))
		}
		open = append(open, questions(child)...)
	}
	return open
}
