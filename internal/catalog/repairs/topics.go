// Package repairs holds the models of imperfect maintenance and general repair.
package repairs

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{
		{Title: "Imperfect maintenance", Entries: maintenanceEntries()},
		{Title: "General repair", Entries: repairEntries()},
	}
}

func maintenanceEntries() []catalog.Entry {
	const costs = "failure_cost: 3, service_cost: 1, overhaul_cost: 10"
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "sequential_age",
			Answers: "How many services to do before an overhaul, and when, where each removes a share of the age",
			Source:  "Osaki (2002), 5.2.2",
			Example: "{life: {weibull: {shape: 2, scale: 1}}, service_effects: [0.5, 0.33, 0.25, 0.2], " + costs + "}",
		}, sequentialAge),
		catalog.Define(catalog.Info{
			Name:    "sequential_hazard",
			Answers: "The same where each service sets the age to 0 but multiplies the hazard",
			Source:  "Osaki (2002), 5.2.3",
			Example: "{life: {weibull: {shape: 2, scale: 1}}, service_factors: [1.5, 1.67, 1.75, 1.8], " + costs + "}",
		}, sequentialHazard),
		catalog.Define(catalog.Info{
			Name:    "sequential_lives",
			Answers: "The best intervals where the unit has another life law after each service",
			Source:  "Osaki (2002), 5.2.3",
			Example: "{lives: [{weibull: {shape: 2, scale: 1}}, {weibull: {shape: 2.5, scale: 0.8}}], " + costs + "}",
		}, sequentialLives),
		catalog.Define(catalog.Info{
			Name:    "shock_schedule_cost",
			Answers: "The cost of a given cycle of services for a unit that shocks damage",
			Source:  "Osaki (2002), 5.3.2",
			Example: "{shock_rate: 1, damage: {exponential: {rate: 9}}, intervals: [8, 6, 4], service_effects: [0.6, 0.4], " + costs + "}",
		}, shockCost),
		catalog.Define(catalog.Info{
			Name:    "shock_best_schedule",
			Answers: "The best even interval between services for that unit, the best number before an overhaul, or both",
			Source:  "Osaki (2002), 5.3.3",
			Example: "{shock_rate: 1, damage: {exponential: {rate: 9}}, service_effect: 0.5, " + costs + "}",
		}, shockBest),
		catalog.Define(catalog.Info{
			Name:    "damage_first_passage",
			Answers: "How many periods pass before damage, partly removed after each, first exceeds a limit",
			Source:  "Osaki (2002), example 6.1.5",
			Example: "{damage: {exponential: {rate: 1}}, service_effect: 0.5, limit: 3, periods: 5}",
		}, damagePassage),
	}
}

func repairEntries() []catalog.Entry {
	const weibull = "{life: {weibull: {shape: 2, scale: 1}}, "
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "general_repair",
			Answers: "Expected failures, failure rate and interval reliability where each repair removes a share of the age gained since the last (Kijima I)",
			Source:  "Osaki (2002), example 6.1.3 and 6.2",
			Example: weibull + "repair_effect: 0.5, time: 2, since: 1.5, mission: 0.5}",
		}, generalRepair),
		catalog.Define(catalog.Info{
			Name:    "general_repair_overhaul",
			Answers: "The best interval between overhauls under either of Kijima's models",
			Source:  "Kijima, Morimura and Suzuki (1988); Kijima (1989)",
			Example: weibull + "repair_effect: 0.5, failure_cost: 1, overhaul_cost: 4}",
		}, generalOverhaul),
		catalog.Define(catalog.Info{
			Name:    "random_effect_repair",
			Answers: "Expected failures, by simulation, under either of Kijima's models where each repair's effect is drawn afresh",
			Source:  "Osaki (2002), example 6.1.3",
			Example: weibull + "repair_effects: [0.8, 0.2], time: 2}",
		}, randomEffect),
		catalog.Define(catalog.Info{
			Name:    "effective_age_repair",
			Answers: "Expected failures, failure rate and interval reliability where a repair leaves a random share of the real age",
			Source:  "Osaki (2002), example 6.1.4 and 6.6",
			Example: weibull + "repair_effects: [0.8, 0.2], time: 2, since: 1.5, mission: 0.5}",
		}, effectiveAge),
		catalog.Define(catalog.Info{
			Name:    "mixed_rate_repair",
			Answers: "The same where each life has one of two constant rates, and the chance of the first fades with time",
			Source:  "Osaki (2002), example 6.4.2",
			Example: "{first_rate: 2, second_rate: 1, first_share: 0.8, fading: 1, time: 3}",
		}, mixedRates),
		catalog.Define(catalog.Info{
			Name:    "discrete_general_repair",
			Answers: "The law of the number of failures in whole periods, where each life depends on when it began",
			Source:  "Osaki (2002), 6.3",
			Example: "{life: {weibull: {shape: 2, scale: 5}}, repair_effect: 0.5, periods: 10}",
		}, discreteRepair),
	}
}
