// Package conditions holds the catalogue's models of condition grades, marginal
// testing and hidden failures. Grades and states are numbered from 1, which is new.
package conditions

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{
		{Title: "Condition grades and marginal testing", Entries: []catalog.Entry{
			gradeChain(), marginalTesting(), randomChecks(), inspectionByGrade(),
			discreteReplacement(), discreteInspection(), noisyMonitor(), wearingServer(),
		}},
		{Title: "Flehinger's general maintenance model", Entries: generalEntries()},
		{Title: "Hidden failures", Entries: hiddenEntries()},
	}
}
