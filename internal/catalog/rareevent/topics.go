// Package rareevent holds the models of importance sampling for highly reliable systems.
package rareevent

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	const types = "types: [{count: 3, failure_rate: 0.01, repair_rate: 1, down_at: 3}, {count: 3, failure_rate: 0.0001, repair_rate: 0.5, down_at: 2}]"
	return []catalog.Topic{{Title: "Rare-event simulation", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "sampling_effort",
			Answers: "How many runs plain simulation needs to estimate a small chance",
			Source:  "Osaki (2002), 12.2",
			Example: "{chance: 1e-6, half_width: 0.1}",
		}, effort),
		catalog.Define(catalog.Info{
			Name:    "tail_importance_sampling",
			Answers: "What importance sampling saves in estimating the tail of an exponential time",
			Source:  "Osaki (2002), 12.3",
			Example: "{rate: 1, threshold: 10, sampling_rate: 0.1}",
		}, tail),
		catalog.Define(catalog.Info{
			Name:    "zero_variance_sampling",
			Answers: "A chain's chance of failing within a cycle, and the change of measure that estimates it with no variance",
			Source:  "Osaki (2002), 12.4",
			Example: "{jumps: [[0, 1, 0], [0.9, 0, 0.1], [0, 0, 0]], failed: [2]}",
		}, ideal),
		catalog.Define(catalog.Info{
			Name:    "birth_death_sampling",
			Answers: "The change of measure with no variance for a birth-death chain",
			Source:  "Osaki (2002), 12.5",
			Example: "{upward: [0.1, 0.2, 0.1, 0.3]}",
		}, ladder),
		catalog.Define(catalog.Info{
			Name:    "rare_unavailability",
			Answers: "Simulated unavailability, time to failure and outage rate of a highly reliable system, by failure biasing over regenerative cycles",
			Source:  "Osaki (2002), 12.6 to 12.8",
			Example: "{" + types + "}",
		}, longRun),
		catalog.Define(catalog.Info{
			Name:    "failure_biasing_error",
			Answers: "The exact error of each of the six failure-biasing schemes on a system",
			Source:  "Osaki (2002), 12.8",
			Example: "{" + types + "}",
		}, comparison),
		catalog.Define(catalog.Info{
			Name:    "rare_unreliability",
			Answers: "The simulated chance that a highly reliable system, such as k out of n or consecutive k out of n, fails in a mission",
			Source:  "Osaki (2002), 12.9 and 12.10",
			Example: "{types: [{count: 4, failure_rate: 0.001, repair_rate: 1}], down_at: 2, time: 10}",
		}, unreliability),
	}}}
}
