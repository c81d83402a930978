// Package growthfamily adapts the models of a system that improves as its faults
// are removed.
package growthfamily

import (
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/recurrence"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

const release = "release"

// Families returns the adapters of this package.
func Families() []family.Family { return []family.Family{growing{}} }

type growing struct{}

func (growing) Info() family.Info {
	return family.Info{
		Name:     "growth",
		Quietens: true,
		Policies: []string{release},
		Parameters: []string{"faults", "detection_rate", "inflection", "rate", "decay", "hard_share", "hard_ratio",
			"spread_ratio", "effort", "shape", "scale", "introduced_rate", "remaining_faults", "ratio"},
		Assumed: func(*config.Rule) family.Costs { return family.Costs{Failure: 1} },
	}
}

// clearFall is the Laplace statistic that a steady rate goes below once in a thousand.
const clearFall = -3.09

// Suits claims only one system, never renewed, whose failures clearly thin out.
func (growing) Suits(c *family.Cohort) family.Claim {
	if c.Rule.Policy == release && len(c.Histories) > 0 {
		return family.Claim{Rank: family.Failures, Why: "the configuration asks when to release it"}
	}
	if len(c.Histories) != 1 {
		return family.Claim{}
	}
	log := recurrence.Cut(c.Cohort)
	if len(log.Stretches[0]) > 1 || !(recurrent.TestTrend(records(&log)).Laplace.Statistic < clearFall) {
		return family.Claim{}
	}
	return family.Claim{Rank: family.Failures, Why: "it is one system whose failures clearly thin out"}
}

// records returns all that was watched. With no install, testing is taken to have
// begun with the watch.
func records(log *recurrence.Log) []repair.Record {
	aged, unaged := log.Records()
	return append(aged, unaged...)
}
