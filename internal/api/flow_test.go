package api

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// TestDataFlowsOneWay holds each stage to what it may depend on, however indirectly.
func TestDataFlowsOneWay(t *testing.T) {
	publicPackages(t) // so that a change to them is not answered from go test's cache
	later := []string{"internal/advice", "internal/pipeline", "internal/report", "internal/cli"}
	impure := append([]string{"ingest", "store", "internal/config", "internal/family", "internal/database", "internal/tabular"}, later...)
	for stage, barred := range map[string][]string{
		"models/...":          append([]string{"estimate"}, impure...),
		"estimate/...":        impure,
		"internal/maths/...":  impure,
		"ingest":              append([]string{"models", "estimate", "store", "internal/family"}, later...),
		"store":               append([]string{"models", "estimate", "ingest", "internal/family"}, later...),
		"internal/family/...": later,
		"internal/advice":     later[1:],
		"internal/report":     {"internal/advice", "internal/pipeline", "internal/cli"},
	} {
		for _, dependency := range dependencies(t, stage) {
			if slices.ContainsFunc(barred, func(b string) bool { return strings.HasPrefix(dependency+"/", module+b+"/") }) {
				t.Errorf("%s depends on %s", stage, strings.TrimPrefix(dependency, module))
			}
		}
	}
}

func dependencies(t *testing.T, pattern string) []string {
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", module+pattern)
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil || !strings.Contains(string(out), module) {
		t.Fatalf("listing %s: %v", pattern, err)
	}
	return strings.Fields(string(out))
}
