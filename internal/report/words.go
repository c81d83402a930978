package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/policyword"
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
		return plain.Either(p.policy == release, "Release now", "Run to failure")
	}
	text := policyword.Of(p.policy).Before + " " + p.unit.exact(p.interval.Value)
	if p.limit > 0 {
		text += fmt.Sprintf(", replacing at grade %d", p.limit)
	}
	return text
}

func actionWords(r *store.Recommendation) string {
	if r.Policy == release && r.Action != collectData {
		return plain.Either(r.RecommendedInterval.Valid, "Test further", "Release")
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
		"bad_cost": "Costs that cannot be read", "bad_downtime": "Downtimes that cannot be used",
		"all_failed": "Every life taken as a failure", "date_format": "How dates were read",
		"encoding": "How text was read", "skipped_rows": "Totals and headings skipped", "empty_file": "Empty files",
		"zero_life": "Lives of no length", "tied_failures": "Failures at the same moment", "covariate_missing": "Asset details missing",
		"unrecorded_findings": "Inspections with no result recorded", "unrecorded_tests": "Tests with no result recorded",
		"unlisted_value": "Statuses not seen before",
	}[kind], capital(spaced(kind)))
}
