// Package repairfamily adapts the models of units that are repaired, not renewed,
// when they fail.
package repairfamily

import (
	"errors"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
)

// The policies.
const (
	overhaul         = "overhaul"
	periodicService  = "periodic_service"
	sequentialAge    = "sequential_age"
	sequentialHazard = "sequential_hazard"
	shock            = "shock"
)

// Families returns the adapters of this package.
func Families() []family.Family { return []family.Family{repairable{}} }

type repairable struct{}

func (repairable) Info() family.Info {
	return family.Info{
		Name:     "repairable",
		Policies: []string{overhaul, periodicService, sequentialAge, sequentialHazard, shock},
		Parameters: []string{"rate", "growth", "shape", "scale", "repair_effect",
			"service_effect", "service_factor", "shock_rate", "damage"},
		Assumed:  func(*config.Rule) family.Costs { return family.Costs{Failure: 1, Preventive: 3} },
		Validate: validate,
	}
}

func validate(r config.Rule) error {
	if effects, factors := len(r.ServiceEffects), len(r.ServiceFactors); effects > 0 && factors > 0 && effects != factors {
		return errors.New("service_effects and service_factors must be of one length")
	}
	if max(len(r.ServiceEffects), len(r.ServiceFactors)) > 100 {
		return errors.New("service_effects and service_factors can list at most 100 services")
	}
	return nil
}

func (repairable) Suits(c *family.Cohort) family.Claim {
	for i := range c.Histories {
		h := &c.Histories[i]
		if len(h.Periods) > 0 {
			return family.Claim{Rank: family.Failures, Why: "the log counts failures by period"}
		}
		if !runsOnAfterFailure(h) {
			continue
		}
		if repairIsCheaper(c) {
			return family.Claim{Rank: family.Failures, Lead: 10, Why: "a failure costs less than a planned renewal, so it is likely a repair"}
		}
		return family.Claim{Rank: family.Failures, Lead: -2, Why: "its failures look like repairs, not renewals"}
	}
	return family.Claim{}
}

// repairIsCheaper reports whether a failure is known to cost less than a planned
// renewal, which one that renewed the unit hardly could.
func repairIsCheaper(c *family.Cohort) bool {
	given := c.Rule.Costs
	return (given.Failure != nil || c.Cost.Failure.Mean > 0) && (given.Preventive != nil || c.Cost.Replacement.Mean > 0) &&
		c.Costs.Failure < c.Costs.Preventive
}

// runsOnAfterFailure reports whether the asset stayed in use after a failure that
// the log does not show to have renewed it.
func runsOnAfterFailure(h *ingest.History) bool {
	renewed := h.End
	events := family.Watched(h)
	for i := len(events) - 1; i >= 0; i-- {
		switch e := events[i]; e.Kind {
		case ingest.Install, ingest.Replacement:
			renewed = e.Time
		case ingest.Failure:
			if e.Time < renewed {
				return true
			}
		default:
		}
	}
	return false
}
