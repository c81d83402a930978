// Package lifefamily adapts the models of units that start as new after each
// failure, and of tables of lives.
package lifefamily

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/renewing"
)

// Families returns the adapters of this package.
func Families() []family.Family { return []family.Family{lifeFamily{}} }

type lifeFamily struct{}

func (lifeFamily) Info() family.Info {
	return family.Info{
		Name:     "life",
		Policies: renewing.Names(),
		Parameters: []string{"rate", "shape", "scale", "mu", "sigma", "skew", "shift", "base_rate", "growth",
			"early_share", "early_shape", "early_scale", "late_shape", "late_scale", "shape_*", "scale_*", "effect_*"},
		Assumed:  func(*config.Rule) family.Costs { return family.Costs{Failure: 5, Preventive: 1} },
		Validate: validate,
	}
}

func validate(rule config.Rule) error {
	if name := rule.Distribution; pinned(rule) && !slices.Contains(lifefit.Laws(), lifefit.Law(name)) {
		names := []string{"auto"}
		for _, law := range lifefit.Laws() {
			names = append(names, string(law))
		}
		return fmt.Errorf("distribution must be one of %s, not %q", strings.Join(names, ", "), name)
	}
	return renewing.Validate(rule)
}

// pinned reports whether a rule names its distribution.
func pinned(rule config.Rule) bool { return rule.Distribution != "" && rule.Distribution != "auto" }

func (lifeFamily) Suits(c *family.Cohort) family.Claim {
	if len(c.Lifetimes) > 0 {
		return family.Claim{Rank: family.Failures, Why: "the records are a table of lives"}
	}
	for i := range c.Histories {
		if slices.ContainsFunc(c.Histories[i].Events, func(e ingest.Event) bool { return e.Kind == ingest.Failure }) {
			return family.Claim{Rank: family.Failures, Why: "the log shows failures that leave a unit as new"}
		}
	}
	return family.Claim{Rank: family.Fallback, Why: "the log shows only how long units have run without failing"}
}

func (lifeFamily) Study(c *family.Cohort) (family.Study, error) {
	if err := renewing.Check(c); err != nil {
		return nil, err
	}
	if err := checkSampling(c.Rule.Sampling); err != nil {
		return nil, err
	}
	s := &study{cohort: c, pValues: map[int]float64{}}
	s.readLives()
	if err := s.fit(); err != nil {
		return nil, err
	}
	s.findUnits()
	s.addUnbiased()
	s.addBounds()
	s.addBiasCorrections()
	return s, nil
}
