package advice

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/all"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

// Validate checks the names in a configuration that only the families know.
func Validate(a *config.Analysis) error {
	if err := validateRule(a.Defaults); err != nil {
		return config.Errorf("defaults: %w", err)
	}
	for i, rule := range a.Cohorts {
		if err := validateRule(rule.Rule); err != nil {
			return config.Errorf("cohort rule %d: %w", i+1, err)
		}
	}
	return nil
}

func validateRule(rule config.Rule) error {
	models, policies, parameters := []string{auto}, []string{runToFailure}, []string(nil)
	var infos []family.Info
	for _, f := range all.Families() {
		info := f.Info()
		if models = append(models, info.Name); slices.Contains([]string{"", auto, info.Name}, rule.Model) {
			infos = append(infos, info)
			policies, parameters = append(policies, info.Policies...), append(parameters, info.Parameters...)
		}
	}
	if err := checkName("model", rule.Model, models); err != nil {
		return err
	}
	if err := checkName("policy", rule.Policy, policies); err != nil {
		return err
	}
	for _, name := range namedParameters(&rule) {
		if err := checkName("parameter", name, parameters); err != nil {
			return err
		}
	}
	for _, info := range infos {
		if info.Validate == nil {
			continue
		}
		if err := info.Validate(rule); err != nil {
			return err
		}
	}
	return nil
}

// namedParameters returns those that a rule fixes or gives a prior.
func namedParameters(rule *config.Rule) []string {
	return append(slices.Sorted(maps.Keys(rule.Fixed)), slices.Sorted(maps.Keys(rule.Priors))...)
}

func checkName(what, name string, patterns []string) error {
	matches := func(pattern string) bool {
		ok, _ := path.Match(pattern, strings.ReplaceAll(name, "/", "_")) // a star stops at a slash
		return ok
	}
	if name == "" || slices.ContainsFunc(patterns, matches) {
		return nil
	}
	slices.Sort(patterns)
	return fmt.Errorf("unknown %s %q; the nearest is %q (the choices are %s)",
		what, name, strictyaml.Nearest(name, patterns), strings.Join(slices.Compact(patterns), ", "))
}
