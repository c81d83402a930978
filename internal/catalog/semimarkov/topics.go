// Package semimarkov holds the transient measures of a semi-Markov system, in
// continuous or discrete time.
package semimarkov

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	const unit = "transitions: [{from: 0, to: 1, chance: 1, stay: {weibull: {shape: 2, scale: 10}}}, {from: 1, to: 0, chance: 1, stay: {weibull: {shape: 2, scale: 2}}}], down: [1]"
	return []catalog.Topic{{Title: "Semi-Markov systems", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "semi_markov_reliability",
			Answers: "The chance of being up at any set of instants and intervals: reliability, and point, interval and joint availability",
			Source:  "Osaki (2002), 9.3 to 9.6",
			Example: "{" + unit + ", windows: [{from: 5}, {from: 15, to: 18}]}",
		}, setReliability),
		catalog.Define(catalog.Info{
			Name:    "semi_markov_periods",
			Answers: "The laws of successive up and down periods, of their totals, and of the number of outages",
			Source:  "Osaki (2002), 9.3 and 9.4.1",
			Example: "{" + unit + ", time: 15, period: 2}",
		}, periods),
		catalog.Define(catalog.Info{
			Name:    "semi_markov_uptime",
			Answers: "The law of the up time in a period, and so of its interval availability",
			Source:  "Osaki (2002), 9.5",
			Example: "{" + unit + ", time: 20, uptime: 16}",
		}, uptime),
		catalog.Define(catalog.Info{
			Name:    "alternating_uptime",
			Answers: "The law of the up time in a period, for one unit that fails and is repaired",
			Source:  "Osaki (2002), 9.5",
			Example: "{up: {gamma: {shape: 2, rate: 0.2}}, down: {exponential: {rate: 0.5}}, time: 30, uptime: 25}",
		}, alternating),
		catalog.Define(catalog.Info{
			Name:    "semi_markov_mission",
			Answers: "The chance of doing an amount of work with no outage, or no total of outages, longer than can be borne",
			Source:  "Osaki (2002), 9.3 and 9.5",
			Example: "{" + unit + ", work: 16, tolerated: 3}",
		}, mission),
		catalog.Define(catalog.Info{
			Name:    "semi_markov_breakdown",
			Answers: "The law of the work that a system does before it breaks down for good",
			Source:  "Osaki (2002), 9.5",
			Example: "{transitions: [{from: 0, to: 1, chance: 1, steps: [0.2, 0.8]}, {from: 1, to: 0, chance: 0.8, steps: [1]}, {from: 1, to: 2, chance: 0.2, steps: [1]}], down: [1, 2], work: 10}",
		}, breakdown),
		catalog.Define(catalog.Info{
			Name:    "discretised_stay",
			Answers: "The discrete laws that stand in for a continuous one, and the bias of rounding up",
			Source:  "Osaki (2002), 9.6.2",
			Example: "{stay: {weibull: {shape: 2, scale: 2}}, step: 0.1, steps: 20}",
		}, discretise),
	}}}
}
