// Package repairables holds the catalogue's models of systems that are repaired:
// Markov chains, general repair times and periodic maintenance.
package repairables

import "github.com/pitstop-reliability/pitstop/internal/catalog"

const book = "Epstein and Weissman 2008, "

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{
		{Title: "Markov repairable systems", Entries: markovModels()},
		{Title: "General repair times", Entries: generalModels()},
		{Title: "Maintained and inspected systems", Entries: maintainedModels()},
	}
}

func markovModels() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name: "one_unit", Source: book + "4.1",
			Answers: "Point, interval and long-run availability of one unit with constant failure and repair rates",
			Example: "{failure_rate: 0.02, repair_rate: 0.5, time: 3, span: 10}",
		}, oneUnit),
		catalog.Define(catalog.Info{
			Name: "total_downtime", Source: "Takács 1957; " + book + "4.2",
			Answers: "The chance that a unit's downtime in a period exceeds a limit",
			Example: "{mean_up: 100, sd_up: 50, mean_down: 1, sd_down: 1, time: 1000, limit: 15}",
		}, totalDowntime),
		catalog.Define(catalog.Info{
			Name: "machine_repair", Source: book + "5.1, 6.2 and 6.3",
			Answers: "Long-run availability of n like units with spares and a number of repair crews",
			Example: "{units: 4, need: 2, crews: 2, failure_rate: 0.1, repair_rate: 1}",
		}, machineRepair),
		catalog.Define(catalog.Info{
			Name: "first_passage", Source: book + "7.1 and 7.2",
			Answers: "Reliability and time to first failure of n like units with spares and repair",
			Example: "{units: 3, crews: 1, failure_rate: 0.1, repair_rate: 1, time: 100}",
		}, firstPassage),
		catalog.Define(catalog.Info{
			Name: "independent_units", Source: book + "5.3 and 6.3",
			Answers: "How many of n units work at a time, each with a crew of its own",
			Example: "{units: 3, start: 2, failure_rate: 0.1, repair_rate: 1, time: 2}",
		}, independentUnits),
		catalog.Define(catalog.Info{
			Name: "markov_chain", Source: book + "5.2, 6.1 and 7.2",
			Answers: "Any chain in continuous time: its law at a time, its steady state and its first passage to failure",
			Example: "{rates: [[0, 6, 0], [1, 0, 6], [0, 2, 0]], start: 2, time: 0.2, down: [0]}",
		}, markovChain),
		catalog.Define(catalog.Info{
			Name: "estimate_markov_rates", Source: book + "6.5.1",
			Answers: "A chain's rates from the jumps and times of an observed path",
			Example: "{jumps: [[0, 71, 0], [72, 0, 428], [0, 429, 0]], times: [12, 72, 214]}",
		}, estimateRates),
		catalog.Define(catalog.Info{
			Name: "estimate_machine_repair", Source: book + "6.5.2",
			Answers: "The failure and repair rates of like units from a record of how many worked",
			Example: "{active: 2, crews: 1, failures: [72, 429], repairs: [71, 428], times: [12, 72, 214]}",
		}, estimateMachineRepair),
	}
}

func generalModels() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name: "two_unit_general", Source: "Gaver 1963; " + book + "7.3, 8.1.6 and 9.7",
			Answers: "Life and availability of a pair with one crew and any law of repair time",
			Example: "{rate_both: 0.02, rate_alone: 0.01, repair: {gamma: {shape: 2, rate: 2}}, time: 1000}",
		}, twoUnitGeneral),
		catalog.Define(catalog.Info{
			Name: "two_unit_dissimilar", Source: book + "9.7",
			Answers: "Time until two unlike parallel units are down together",
			Example: "{rate_1: 0.01, rate_2: 0.02, repair_1: {constant: 5}, repair_2: {constant: 3}}",
		}, twoUnitDissimilar),
		catalog.Define(catalog.Info{
			Name: "standby_changeover", Source: book + "problems of 9.7",
			Answers: "Life of a repairable cold-standby pair whose changeover may fail",
			Example: "{failure_rate: 0.01, switch_failure: 0.05, repair: {exponential: {rate: 0.2}}, time: 500}",
		}, standbyChangeover),
		catalog.Define(catalog.Info{
			Name: "standby_mean_life", Source: book + "problems of 9.7",
			Answers: "Mean life of a cold-standby pair with any laws of life and repair",
			Example: "{life: {weibull: {shape: 2, scale: 100}}, repair: {constant: 10}}",
		}, standbyMeanLife),
		catalog.Define(catalog.Info{
			Name: "series_repair", Source: book + "8.1.4 and 9.6",
			Answers: "Availability of a series system that rests during each repair, and who causes its downtime",
			Example: "{failure_rates: [0.01, 0.02], repairs: [{exponential: {rate: 0.5}}, {gamma: {shape: 2, rate: 0.4}}], time: 5}",
		}, seriesRepair),
		catalog.Define(catalog.Info{
			Name: "semi_markov_moments", Source: book + "8.1, 8.2.4 and 9.8",
			Answers: "Steady state, first passage and recurrence of a semi-Markov process, from the moments of its stays",
			Example: "{jumps: [[0, 0, 1], [0.2, 0, 0.8], [0.1, 0.9, 0]], means: [8, 2, 50], variances: [16, 1, 400]}",
		}, semiMarkovMoments),
		catalog.Define(catalog.Info{
			Name: "close_events", Source: book + "problems of 8.2",
			Answers: "Mean time until two random events fall close together",
			Example: "{rate: 0.1, gap: 2}",
		}, closeEvents),
		catalog.Define(catalog.Info{
			Name: "alternating_renewal", Source: book + "9.3",
			Answers: "Availability, failures and interval reliability of one unit with any laws of life, waiting and repair",
			Example: "{life: {gamma: {shape: 2, rate: 1}}, repair: {exponential: {rate: 4}}, time: 1, span: 0.5}",
		}, alternatingRenewal),
	}
}

func maintainedModels() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name: "periodic_maintenance", Source: book + "8.1.5",
			Answers: "Life and availability of parallel units that are all renewed at a set age",
			Example: "{life: {exponential: {rate: 1}}, units: 2, interval: 0.1, maintenance_time: 0.001, repair_time: 0.01, time: 1.05}",
		}, periodicMaintenance),
		catalog.Define(catalog.Info{
			Name: "random_maintenance", Source: book + "9.4",
			Answers: "Failures and availability of a unit whose maintenance falls due at random",
			Example: "{life: {gamma: {shape: 2, rate: 0.01}}, maintenance_rate: 0.09, time: 100, span: 20}",
		}, randomMaintenance),
		catalog.Define(catalog.Info{
			Name: "pair_random_inspection", Source: book + "problems of 9.7",
			Answers: "Life of a parallel pair whose failures are found only by inspections at random",
			Example: "{failure_rate: 0.01, inspection_rate: 0.1, repair: {exponential: {rate: 0.5}}, time: 200}",
		}, pairRandomInspection),
		catalog.Define(catalog.Info{
			Name: "pair_periodic_inspection", Source: book + "problems of 9.7",
			Answers: "Life of a parallel pair whose failures are found only by inspections at a set interval",
			Example: "{failure_rate: 0.01, repair_rate: 0.5, interval: 10, time: 205}",
		}, pairPeriodicInspection),
		catalog.Define(catalog.Info{
			Name: "on_off_cycle", Source: book + "8.1.7",
			Answers: "Readiness of a unit that works to a fixed cycle of duty and rest",
			Example: "{failure_rate: 0.05, repair_rate: 1, repair_rate_off: 1, time_on: 10, time_off: 1}",
		}, onOffCycle),
	}
}

// rates are those of one unit that neither ages nor remembers its repair.
type rates struct {
	Failure float64 `yaml:"failure_rate" check:"required,positive" help:"failure rate of a unit at work"`
	Repair  float64 `yaml:"repair_rate" check:"required,nonnegative" help:"1 over the mean repair time"`
}

// window is a time, and a span that starts then.
type window struct {
	Time float64 `yaml:"time" check:"required,nonnegative" help:"time since the start"`
	Span float64 `yaml:"span" check:"nonnegative" help:"length of a task that begins at that time; default 0"`
}

// mission is an optional time at which to give the reliability.
type mission struct {
	Time *float64 `yaml:"time" check:"nonnegative" help:"time at which to give the reliability"`
}

// failureTime describes the time to the first failure of a system.
type failureTime struct {
	Mean          float64  `yaml:"mean" help:"mean time to system failure"`
	Variance      float64  `yaml:"variance" help:"variance of that time"`
	Reliability   *float64 `yaml:"reliability" help:"chance of no system failure by the time"`
	Unreliability *float64 `yaml:"unreliability" help:"chance of one"`
}
