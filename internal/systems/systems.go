// Package systems composes fitted cohorts into systems of units.
package systems

import (
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/store"
)

// Cohorts returns the names of the cohorts that a system draws on.
func Cohorts(config.System) []string { return nil }

// Forecast works out one system from its cohorts, by name. A cohort that has no
// usable fit, or is not in the log, is absent. A system that cannot be worked out
// has rows whose note says why.
func Forecast(_ config.System, _ map[string]*family.Advised, _ []float64, _ float64) ([]store.SystemForecast, []store.SystemUnit) {
	return nil, nil
}
