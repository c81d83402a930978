// Package standby holds the models of redundant pairs with one repairer.
package standby

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{{Title: "Redundant pairs", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "standby_pair",
			Answers: "Time to failure, outages and unavailability of a cold standby pair with any laws of life and repair",
			Source:  "Osaki (2002), 7.2",
			Example: "{life: {weibull: {shape: 2, scale: 100}}, repair: {gamma: {shape: 2, rate: 0.2}}, time: 200}",
		}, cold),
		catalog.Define(catalog.Info{
			Name:    "standby_pair_maintenance",
			Answers: "The age at which to maintain the working unit of a standby pair, for availability and for time to failure",
			Source:  "Osaki (2002), 7.3.1 and 7.3.2",
			Example: "{life: {weibull: {shape: 2, scale: 100}}, repair: {gamma: {shape: 2, rate: 0.2}}, maintenance: {gamma: {shape: 2, rate: 1}}}",
		}, maintained),
		catalog.Define(catalog.Info{
			Name:    "parallel_pair_replacement",
			Answers: "The best age at which to replace an unrepaired parallel pair, under three policies",
			Source:  "Osaki (2002), 7.3.3",
			Example: "{life: {weibull: {shape: 2, scale: 100}}, cost_none_failed: 1, cost_one_failed: 3, cost_both_failed: 10}",
		}, replaced),
		catalog.Define(catalog.Info{
			Name:    "parallel_pair",
			Answers: "Time to failure, outages and unavailability of a hot, warm or cold pair, or any system that two failures stop, with any repair law",
			Source:  "Osaki (2002), 7.4.1",
			Example: "{rate_both: 0.02, rate_alone: 0.01, repair: {gamma: {shape: 2, rate: 0.2}}, time: 50}",
		}, parallel),
		catalog.Define(catalog.Info{
			Name:    "priority_pair",
			Answers: "Time to failure, outages and unavailability of a main unit that has first call on work and repair, with a backup",
			Source:  "Osaki (2002), 7.4.2",
			Example: "{life: {gamma: {shape: 2, rate: 0.02}}, repair: {gamma: {shape: 2, rate: 0.2}}, backup_failure_rate: 0.02, backup_repair_rate: 0.05}",
		}, priority),
		catalog.Define(catalog.Info{
			Name:    "standby_pair_switch",
			Answers: "Time to failure, outages and unavailability of a standby pair whose switch fails and is repaired",
			Source:  "Osaki (2002), 7.4.3",
			Example: "{life: {gamma: {shape: 2, rate: 0.02}}, repair: {gamma: {shape: 2, rate: 0.2}}, switch_failure_rate: 0.005, switch_repair_rate: 0.1}",
		}, switched),
		catalog.Define(catalog.Info{
			Name:    "bivariate_exponential",
			Answers: "The chance that two units open to a common shock each last a time of their own",
			Source:  "Osaki (2002), 7.4.4",
			Example: "{rate_1: 0.01, rate_2: 0.02, common_rate: 0.005, time_1: 30, time_2: 20}",
		}, joint),
	}}}
}
