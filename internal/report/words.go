package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pitstop-reliability/pitstop/store"
)

// Values in the views that the pages act on.
const (
	keep         = "keep"
	collectData  = "collect_data"
	runToFailure = "run_to_failure"
	release      = "release"
	current      = "current"
	recommended  = "recommended"
	// noUnbiased is a kind of note that concerns only the parameters.
	noUnbiased = "no_umvue"
)

// spaced makes words of an identifier that has none of its own.
func spaced(name string) string { return strings.ReplaceAll(name, "_", " ") }

// policyWords is how a policy is spoken of: its name, the words before its interval,
// and what that interval is.
type policyWords struct{ name, before, interval string }

func describePolicy(policy string) policyWords {
	inspect := func(name string) policyWords { return policyWords{name, "Inspect every", "Time between inspections"} }
	test := func(name string) policyWords { return policyWords{name, "Test every", "Time between tests"} }
	atAge := func(name string) policyWords { return policyWords{name, "Replace at", "Age at replacement"} }
	block := func(name string) policyWords { return policyWords{name, "Replace every", "Time between replacements"} }
	service := func(name string) policyWords { return policyWords{name, "Service every", "Time between services"} }
	known := map[string]policyWords{
		runToFailure:                   {name: "Run to failure"},
		"inspection":                   inspect("Inspect at even intervals"),
		"inspection_replacement":       inspect("Inspect, and replace at a set age"),
		"inspection_schedule":          {"Inspect at intervals that follow the age", "Inspect first at", "Age at the first inspection"},
		"inspection_by_grade":          inspect("Inspect at intervals that follow the grade"),
		"marginal_testing":             inspect("Inspect, and replace at a set grade"),
		"random_checks":                inspect("Inspect at irregular times, and replace at a set grade"),
		"check_out":                    inspect("Check that it works, and replace it if not"),
		"failure_finding":              test("Test at even intervals"),
		"inspection_sequence":          {"Test at intervals that follow the age", "Test first at", "Age at the first test"},
		"age_replacement":              atAge("Replace at a set age"),
		"age_replacement_discounted":   atAge("Replace at a set age, allowing for interest"),
		"age_replacement_availability": atAge("Replace at a set age, for the least downtime"),
		"age_replacement_random":       atAge("Replace at about a set age"),
		"repair_then_replace":          atAge("Repair while young, then replace"),
		"block_replacement":            block("Replace all at set times"),
		"block_idle":                   block("Replace at set times only"),
		"block_minimal_repair":         block("Replace at set times, and repair in between"),
		"spare_ordering":               {"Order a spare at a set age", "Order a spare at", "Age at which a spare is ordered"},
		"overhaul":                     {"Overhaul at even intervals", "Overhaul every", "Time between overhauls"},
		"periodic_service":             service("Service at even intervals"),
		"shock":                        service("Service at even intervals, then overhaul"),
		"sequential_age":               {"Service at uneven intervals, then overhaul", "Service first at", "Age at the first service"},
		"sequential_hazard":            {"Service at uneven intervals, then overhaul", "Service first at", "Age at the first service"},
		release:                        {"Test, then release", "Release after another", "Further testing"},
	}
	return cmp.Or(known[policy], policyWords{capital(spaced(policy)), "Every", "Interval"})
}

// plan is the gist of a recommendation. Its policy is empty where there is no advice.
type plan struct {
	policy   string
	interval store.Number
	limit    int64
	unit     unit
}

func planOf(r *store.Recommendation) plan {
	if r.Action == collectData {
		return plan{}
	}
	return plan{r.Policy, r.RecommendedInterval, r.ControlLimit, unit(r.TimeUnit)}
}

func (p plan) String() string {
	switch {
	case p.policy == "":
		return "No advice"
	case !p.interval.Valid:
		return either(p.policy == release, "Release now", "Run to failure")
	}
	text := describePolicy(p.policy).before + " " + p.unit.exact(p.interval.Value)
	if p.limit > 0 {
		text += fmt.Sprintf(", replacing at grade %d", p.limit)
	}
	return text
}

func actionWords(r *store.Recommendation) string {
	if r.Policy == release && r.Action != collectData {
		return either(r.RecommendedInterval.Valid, "Test further", "Release")
	}
	return cmp.Or(map[string]string{
		"shorten": "Do it sooner", "lengthen": "Do it less often", "start": "Start planned work", "stop": "Stop planned work",
		keep: "No change", collectData: "No advice yet",
	}[r.Action], capital(spaced(r.Action)))
}

// modelWords gives a family's name, and what it takes to be true.
func modelWords(model string) (name, meaning string) {
	switch model {
	case "life":
		return "Life of a part", "Each part runs until it fails or is replaced, and the next one starts as new."
	case "repairable":
		return "Repaired equipment", "A repair gets the asset going again but does not make it new. An overhaul does."
	case "delay_time_plant":
		return "Defects in a plant", "Defects keep arising, and each can be found for a while before it causes a failure."
	case "delay_time_component":
		return "A defect before failure", "A part shows a defect for a while before it fails, and an inspection in that time can catch it."
	case "degradation":
		return "Wear through grades", "Assets pass from better condition grades to worse ones, and inspections show how far they have gone."
	case "hidden_failure":
		return "Hidden failures", "A failure goes unnoticed until the next test."
	case "growth":
		return "Improvement under test", "Each fault that is found is removed, so failures grow rarer."
	}
	return capital(spaced(model)), ""
}

// variantWords names the form of a model. A form may be several parts joined by "+".
func variantWords(variant string) string {
	known := map[string]string{
		"exponential": "no ageing (exponential)", "homogeneous": "a steady failure rate", "power_law": "a rate that changes with age (power law)",
		"log_linear": "a rate that changes with age (log-linear)", "kijima_1": "partial repairs (Kijima I)", "kijima_2": "partial repairs (Kijima II)",
		"service_age": "services that take off age", "service_hazard": "services that change the rate", "shock": "damage from shocks",
		"markov": "steady rates between grades (Markov)", "zero_delay": "some failures without warning", "imperfect": "inspections that can miss",
		"competing_modes": "several failure modes", "weibull_mixture": "two kinds of unit (Weibull mixture)",
		"weibull_makeham": "chance failures and Weibull wear", "lognormal_makeham": "chance failures and lognormal wear",
		"gompertz_makeham": "chance failures and Gompertz wear", "loglogistic": "log-logistic", "no_growth": "no improvement",
		"goel_okumoto": "Goel-Okumoto", "jelinski_moranda": "Jelinski-Moranda", "delayed_s": "delayed S-shaped", "inflection_s": "inflection S-shaped",
	}
	names := strings.NewReplacer("weibull", "Weibull", "gumbel", "Gumbel", "poisson", "Poisson", "_onset", " time to a defect", "_delay", " warning time", "_", " ")
	parts := strings.Split(variant, "+")
	for i, part := range parts {
		parts[i] = cmp.Or(known[part], names.Replace(part))
	}
	return capital(strings.Join(parts, ", "))
}

func statusWords(status string) string {
	return map[string]string{
		"boundary": "at the edge of its range", "no_maximum": "the log does not settle it",
		"too_few_events": "too few failures", "failed": "could not be fitted",
	}[status]
}

func estimatorWords(estimator string) string {
	return cmp.Or(map[string]string{
		"mle": "Best fit", "umvue": "Unbiased (least variance)", "pooled": "With like groups", "fixed": "Given, not fitted",
		"bias_corrected": "Corrected for few data", "bound": "Limit only", "posterior": "With prior belief", "prior": "With prior belief",
	}[estimator], capital(spaced(estimator)))
}

func issueWords(kind string) string {
	return cmp.Or(map[string]string{
		"malformed_row": "Broken rows", "missing_asset": "No asset named", "missing_time": "No date or time",
		"bad_time": "Dates that cannot be read", "bad_number": "Numbers that cannot be read", "bad_count": "Counts that cannot be read",
		"bad_grade": "Grades that cannot be read", "bad_outcome": "Outcomes that cannot be read", "unknown_event": "Unknown kinds of work",
		"long_name": "Names that are too long", "negative_life": "Lives that end before they start", "bad_period": "Periods that overlap or are empty",
		"before_install": "Work before the asset was installed", "after_retire": "Work after the asset was retired",
		"unregistered_asset": "Assets missing from the register", "duplicate_asset": "Assets listed twice",
		"no_inspection": "Follow-ups with no inspection", "no_meter": "Too few meter readings", "unmapped_word": "Words with no meaning given",
		"duplicate_row": "Repeated rows", "two_classes": "Assets in two classes", "unknown_age": "Assets of unknown age",
		"late_row": "A date far later than the rest", "meter_backwards": "Meters that ran backwards", "meter_unused": "Meter readings not used",
		"bad_downtime": "Outages that end before they start", "all_failed": "Every life taken as a failure", "date_format": "How dates were read",
		"encoding": "How text was read", "skipped_rows": "Totals and headings skipped", "empty_file": "Empty files",
		"zero_life": "Lives of no length", "tied_failures": "Failures at the same moment", "covariate_missing": "Asset details missing",
		"unrecorded_findings": "Inspections with no result recorded", "unrecorded_tests": "Tests with no result recorded",
	}[kind], capital(spaced(kind)))
}
