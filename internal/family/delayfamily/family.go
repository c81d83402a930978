// Package delayfamily adapts the delay-time models: a plant that carries many
// defects at once, and a component that has one at most.
package delayfamily

import (
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
)

// Families returns the adapters of this package.
func Families() []family.Family { return []family.Family{componentFamily{}, plantFamily{}} }

// The policies.
const (
	periodic        = "inspection"
	byAge           = "inspection_schedule"
	withReplacement = "inspection_replacement"
)

func info(name string, policies []string, parameters ...string) family.Info {
	return family.Info{
		Name: name, Policies: policies, Validate: validate,
		Parameters: append(parameters, "delay_shape", "delay_sigma", "delay_scale", "zero_delay", "detection", "backlog"),
		Assumed:    func(*config.Rule) family.Costs { return family.Costs{Failure: 10, Preventive: 1, Inspection: 0.2} },
	}
}

func validate(rule config.Rule) error {
	if rule.Judgement == nil {
		return nil
	}
	return checkJudgement(rule.Judgement)
}

type plantFamily struct{}

func (plantFamily) Info() family.Info {
	return info("delay_time_plant", []string{periodic}, "defect_rate", "defect_growth", "surge_rate", "surge_scale", "fix_chance")
}

func (plantFamily) Suits(c *family.Cohort) family.Claim {
	switch n := family.Count(c.Cohort); {
	case n.MostFound > 1:
		return family.Claim{Rank: family.Inspections, Why: "its inspections find several defects at once"}
	case n.Finds > 0 && n.Failures > 0:
		return family.Claim{Rank: family.Inspections, Why: "its inspections find defects, and it also fails in service"}
	case n.Inspections > 0 && n.Failures+n.Finds > 0:
		return family.Claim{Rank: family.Fallback, Why: "it is inspected"}
	}
	return family.Claim{}
}

type componentFamily struct{}

func (componentFamily) Info() family.Info {
	return info("delay_time_component", []string{periodic, byAge, withReplacement}, "onset_shape", "onset_scale")
}

func (componentFamily) Suits(c *family.Cohort) family.Claim {
	switch n := family.Count(c.Cohort); {
	case n.MostFound != 1 || n.Periods > 0 || describesPlant(&c.Rule):
		return family.Claim{}
	case n.Failures == 0:
		return family.Claim{Rank: family.Fallback, Why: "its inspections find one defect at most"}
	}
	return family.Claim{Rank: family.Inspections, Why: "its inspections find one defect at most, and it also fails in service"}
}

// describesPlant reports whether a rule changes the data that a plant's likelihood
// is of, so that a component's is no rival to it.
func describesPlant(rule *config.Rule) bool {
	return opportunistic(rule) || rule.DemandInterval > 0
}

func opportunistic(rule *config.Rule) bool { return rule.Opportunistic != nil && *rule.Opportunistic }
