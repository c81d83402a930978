// Package lifedata holds the catalogue's estimators, counts and life distributions.
package lifedata

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{
		{Title: "Estimators", Entries: estimators()},
		{Title: "Counts, lives and hazards", Entries: lives()},
	}
}

func about(name, answers, section, example string) catalog.Info {
	return catalog.Info{Name: name, Answers: answers, Source: "Epstein and Weissman (2008), " + section, Example: example}
}

func estimators() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(about("estimate_fixed_exposure", "Failure rate and reliability from a count of failures in a running time that was fixed in advance",
			"section 1.3", "{failures: 2, exposure: 1000, time: 200}"), fixedExposure),
		catalog.Define(about("estimate_failure_stopped", "Failure rate, mean life and reliability from a test that stopped at a set number of failures",
			"problems 1.4.3 to 1.4.7", "{scheme: not_replaced, units: 10, failure_times: [35, 80, 150, 210, 340], time: 100}"), failureStopped),
		catalog.Define(about("estimate_hybrid_test", "The same, from a test that stopped at a number of failures or a running time, whichever came first",
			"problems 1.3.10, 1.4.5 and 1.4.8", "{stop_failures: 4, stop_exposure: 1000, failure_exposures: [250, 700], time: 100}"), hybridTest),
		catalog.Define(catalog.Info{Name: "time_censored_bias", Answers: "How biased the usual estimators are when unreplaced units are watched to a fixed age",
			Source: "derived from the law of a sum of truncated exponential lives", Example: "{units: 5, age_ratio: 0.5}"}, timeCensoredBias),
		catalog.Define(about("estimate_like_parts", "Unbiased reliability of like parts in series, in parallel and in cold standby, from one test",
			"problems 3.1.10, 3.1.27 and 3.4.15", "{stop: exposure, failures: 3, exposure: 1000, units: 3, time: 100}"), likeParts),
		catalog.Define(about("estimate_unlike_series", "Unbiased reliability of unlike parts in series, each tested by itself",
			"problems 3.1.11 and 3.1.13", "{stop: exposure, failures: [2, 5, 0], exposures: [1000, 4000, 800], time: 50}"), unlikeSeries),
		catalog.Define(about("estimate_cause_rates", "The rate of each cause of failure, from complete exponential lives",
			"problem 2.1.7", "{failures: [4, 6], exposure: 2500}"), causeRates),
		catalog.Define(about("estimate_power_law_reliability", "Unbiased chance of no failure from new, for a repaired system whose power-law shape is known",
			"problems 1.5.12 to 1.5.15", "{failures: 10, watched: 1000, shape: 2, time: 100}"), powerLawReliability),
		catalog.Define(about("estimate_minimal_repair", "Unbiased chance that a new unit reaches an age, whatever its hazard, from minimally repaired units",
			"problem 2.2.20", "{units: 20, failures: 7}"), minimalRepair),
		catalog.Define(about("estimate_demands", "Unbiased chance of success on one demand, and on a run of them",
			"problems 1.6.10 to 1.6.27", "{stop: trials, trials: 100, successes: 97, demands: 10}"), demands),
		catalog.Define(about("estimate_complete_sample", "Closed-form estimates from a complete sample, under exponential, power, normal and uniform laws",
			"sections 1.3.2 and 1.3.7", "{values: [0.42, 0.77, 0.91, 0.58, 0.83], sigma: 0.2}"), completeSample),
		catalog.Define(about("estimate_availability", "Long-run availability from whole cycles of up and down time",
			"section 4.2", "{up_times: [90, 120, 75], down_times: [4, 9, 2]}"), availability),
		catalog.Define(about("compare_rates", "An exact test of whether two groups fail at the same rate",
			"problems 1.1.10 and 2.1.5", "{failures_1: 15, failures_2: 5, exposure_share: 0.5}"), compareRates),
	}
}

func lives() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(about("poisson_process", "Counts, waits and spares for failures at a constant rate",
			"sections 1.1 and 1.2", "{rate: 0.002, time: 1000, count: 3, probability: 0.95}"), poissonProcess),
		catalog.Define(about("power_law_process", "Counts and waits for failures whose expected number is a power of age",
			"section 1.5", "{shape: 1.5, scale: 100, from: 100, to: 200, count: 2}"), powerLawProcess),
		catalog.Define(about("bernoulli_trials", "Counts and waits for successes in independent trials",
			"section 1.6", "{probability: 0.1, trials: 10, successes: 3}"), bernoulliTrials),
		catalog.Define(about("lifetime", "Survival, hazard and remaining life of a unit at an age",
			"sections 2.1 and 2.2", "{life: {weibull: {shape: 2.5, scale: 1000}}, age: 600, further: 200}"), lifetime),
		catalog.Define(about("shock_ramp", "Survival under Poisson shocks that grow more likely to do damage with age",
			"section 2.1.2", "{shock_rate: 0.02, ramp_age: 100, ramp_power: 2, time: 150}"), shockRamp),
		catalog.Define(about("shock_renewal", "Survival under shocks with any law of gaps, each fatal with the same chance",
			"problem 2.1.10", "{gap: {gamma: {shape: 2, rate: 0.1}}, kill_probability: 0.1, time: 200}"), shockRenewal),
		catalog.Define(about("chipping_wear", "Survival of a coating from which Poisson blows take chips of exponential depth",
			"problems 2.1.17 and 2.1.18", "{blow_rate: 0.1, depth: 0.01, mean_chip: 0.0001, time: 1200}"), chippingWear),
		catalog.Define(about("competing_risks", "The chance of failing from each of several independent causes",
			"problems 2.2.17 and 2.2.18", "{lives: [{weibull: {shape: 2, scale: 1000}}, {exponential: {rate: 0.0005}}], time: 800}"), competingRisks),
		catalog.Define(about("ageing_bound", "A bound on survival from one known point, when only a rising hazard is assumed",
			"section 2.3", "{known_age: 100, known_reliability: 0.9, time: 50}"), ageingBound),
		catalog.Define(about("ageing_series_bounds", "Bounds on the survival of parts in series whose hazards rise",
			"problem 2.3.2", "{mean_lives: [400, 900], initial_hazards: [0.0005, 0.0002], time: 50}"), ageingSeriesBounds),
	}
}
