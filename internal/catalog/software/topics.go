// Package software holds the models of software reliability.
package software

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{{Title: "Software reliability", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "software_hazard",
			Answers: "The reliability and mean of the gap before a given failure, by the Jelinski-Moranda, Wagoner or Moranda model",
			Source:  "Osaki (2002), 10.3",
			Example: "{jelinski_moranda: {faults: 30, detection_rate: 0.01}, failure: 10, mission: 5}",
		}, hazard),
		catalog.Define(catalog.Info{
			Name:    "software_growth",
			Answers: "Failures so far, failure rate, faults left and reliability, by a Poisson growth model, with any introduced faults",
			Source:  "Osaki (2002), 10.3 and 10.4.2",
			Example: "{goel_okumoto: {faults: 100, detection_rate: 0.1}, time: 20, mission: 1}",
		}, poissonGrowth),
		catalog.Define(catalog.Info{
			Name:    "software_growth_fit",
			Answers: "The maximum-likelihood fit of a growth model to failure times or counts",
			Source:  "Osaki (2002), 10.3",
			Example: "{curve: goel_okumoto, times: [3, 7, 12, 18, 25, 34, 45, 60, 80, 110], end: 150}",
		}, fitGrowth),
		catalog.Define(catalog.Info{
			Name:    "software_trend_curve",
			Answers: "The faults found by a time on a logistic or Gompertz curve",
			Source:  "Osaki (2002), 10.3",
			Example: "{faults: 100, logistic: {odds: 20, rate: 0.3}, time: 10}",
		}, trendCurve),
		catalog.Define(catalog.Info{
			Name:    "imperfect_debugging",
			Answers: "Reliability, and the fixes expected to fail, when a fix works only with some probability",
			Source:  "Osaki (2002), 10.4.1",
			Example: "{rate: 0.2, ratio: 0.9, fix_probability: 0.8, failure: 6, mission: 5, faults: 10, time: 50}",
		}, imperfectDebugging),
		catalog.Define(catalog.Info{
			Name:    "software_availability",
			Answers: "The availability of software that is debugged at each failure",
			Source:  "Osaki (2002), 10.5",
			Example: "{rate: 0.1, ratio: 0.8, fix_probability: 0.9, restore_rate: 1, restore_ratio: 0.9, time: 50}",
		}, availability),
		catalog.Define(catalog.Info{
			Name:    "software_release",
			Answers: "How long to test before release, for the least cost of testing and warranty, with any reliability target",
			Source:  "Osaki (2002), 10.6.1",
			Example: "{faults: 1000, detection_rate: 0.05, testing_cost: 10, failure_cost: 20, warranty: {constant: 1000}, discount_rate: 0.001}",
		}, release),
		catalog.Define(catalog.Info{
			Name:    "testing_progress_chart",
			Answers: "The centre line and limits of a control chart of the rate at which tests find faults",
			Source:  "Osaki (2002), 10.6.2",
			Example: "{curve: delayed_s, times: [1, 2, 3, 4, 5, 6], rates: [8.1, 12.4, 16.8, 15.6, 17, 14.4], at: 7}",
		}, progressChart),
		catalog.Define(catalog.Info{
			Name:    "testing_effort_allocation",
			Answers: "How to share testing effort among modules so that the fewest faults are left",
			Source:  "Osaki (2002), 10.6.3",
			Example: "{effort: 600, modules: [{faults: 80, detection_rate: 0.004}, {faults: 40, detection_rate: 0.005}]}",
		}, allocate),
	}}}
}
