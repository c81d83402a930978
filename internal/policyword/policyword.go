// Package policyword puts the policies that the views name into a planner's words,
// so that the report and the due list speak of them alike.
package policyword

import "strings"

// Words is how a policy is spoken of.
type Words struct {
	Name     string // as in a list of policies
	Task     string // the work that falls due, as the due list names it
	Before   string // goes before the interval
	Interval string // what the interval is
}

func inspect(name string) Words {
	return Words{name, "inspect", "Inspect every", "Time between inspections"}
}
func test(name string) Words  { return Words{name, "test", "Test every", "Time between tests"} }
func atAge(name string) Words { return Words{name, "replace", "Replace at", "Age at replacement"} }
func block(name string) Words {
	return Words{name, "replace", "Replace every", "Time between replacements"}
}
func service(name string) Words {
	return Words{name, "service", "Service every", "Time between services"}
}

var unevenService = Words{"Service at uneven intervals, then overhaul", "service", "Service first at", "Age at the first service"}

var known = map[string]Words{
	"run_to_failure":               {Name: "Run to failure"},
	"inspection":                   inspect("Inspect at even intervals"),
	"inspection_replacement":       inspect("Inspect, and replace at a set age"),
	"inspection_schedule":          {"Inspect at intervals that follow the age", "inspect", "Inspect first at", "Age at the first inspection"},
	"inspection_by_grade":          inspect("Inspect at intervals that follow the grade"),
	"marginal_testing":             inspect("Inspect, and replace at a set grade"),
	"random_checks":                inspect("Inspect at irregular times, and replace at a set grade"),
	"check_out":                    test("Check that it works, and replace it if not"),
	"failure_finding":              test("Test at even intervals"),
	"inspection_sequence":          {"Test at intervals that follow the age", "test", "Test first at", "Age at the first test"},
	"age_replacement":              atAge("Replace at a set age"),
	"age_replacement_discounted":   atAge("Replace at a set age, allowing for interest"),
	"age_replacement_availability": atAge("Replace at a set age, for the least downtime"),
	"age_replacement_random":       atAge("Replace at about a set age"),
	"repair_then_replace":          atAge("Repair while young, then replace"),
	"block_replacement":            block("Replace all at set times"),
	"block_idle":                   block("Replace at set times only"),
	"block_minimal_repair":         block("Replace at set times, and repair in between"),
	"spare_ordering":               {"Order a spare at a set age", "order_spare", "Order a spare at", "Age at which a spare is ordered"},
	"overhaul":                     {"Overhaul at even intervals", "overhaul", "Overhaul every", "Time between overhauls"},
	"periodic_service":             service("Service at even intervals"),
	"shock":                        service("Service at even intervals, then overhaul"),
	"sequential_age":               unevenService,
	"sequential_hazard":            unevenService,
	"release":                      {"Test, then release", "release", "Release after another", "Further testing"},
}

// Of returns a policy's words. One that it does not know goes by its own name.
func Of(policy string) Words {
	before, after, discrete := strings.Cut(policy, "_discrete")
	words, ok := known[before+after]
	switch {
	case !ok:
		return Words{strings.ReplaceAll(policy, "_", " "), policy, "Every", "Interval"}
	case discrete:
		words.Name += ", in whole periods"
	}
	return words
}
