package repairfamily_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	rt "github.com/pitstop-reliability/pitstop/internal/familytest"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

const priced = "costs: {failure: 1000, preventive: 3000, service: 300}"

func history(end float64, events ...ingest.Event) ingest.History {
	return ingest.History{Asset: "a", End: end, Events: events}
}

func at(time float64, kind ingest.Kind) ingest.Event { return ingest.Event{Time: time, Kind: kind} }

func cohort(histories ...ingest.History) *ingest.Cohort {
	return &ingest.Cohort{Name: "pump", Histories: histories}
}

func selected(t testing.TB, r *store.Results) store.Fit {
	t.Helper()
	return rt.Find(t, r.Fits, func(f store.Fit) bool { return f.Selected })
}

func hasNote(r *store.Results, kind string) bool {
	return slices.ContainsFunc(r.Notes, func(n store.Note) bool { return n.Kind == kind })
}

func TestPublicData(t *testing.T) {
	const dir = "../../../configs/public/"
	rt.CheckFit(t, rt.Run(t, dir+"valve-seat.yaml"), "power_law", -346.4903, 1.39958, 553.643)
	rt.CheckFit(t, rt.Run(t, dir+"grampus.yaml"), "power_law", 14.5858, 1.13507, 0.461277)
	engines := rt.Run(t, dir+"off-road-engines.yaml")
	rt.CheckFit(t, engines, "power_law", -2124.5952, 2.15133, 16777.7)
	rt.CheckFit(t, engines, "kijima_1", -2114.5157, 2.5366, 15515, 0.555569)
	rt.CheckFit(t, engines, "kijima_2", -2116.6442, 2.49106, 15625.5, 0.489786)
}

func TestKnownTruth(t *testing.T) {
	type optimum struct {
		Interval float64
		CostRate float64 `json:"cost_rate"`
	}
	var expected map[string]struct {
		Current       float64 `json:"current_interval"`
		LogLikelihood float64 `json:"log_likelihood"`
		Best          optimum `json:"optimum_at_mle"`
	}
	data, err := os.ReadFile(testenv.Data(t, "known-truth", "repairable", "expected.json"))
	if err == nil {
		err = json.Unmarshal(data, &expected)
	}
	if err != nil {
		t.Fatal(err)
	}
	r := rt.Run(t, testenv.Data(t, "known-truth", "repairable", "pitstop.yaml"))
	for name, want := range expected {
		fit := rt.Find(t, r.Fits, func(f store.Fit) bool { return f.Cohort == name && f.Selected })
		row := rt.Find(t, r.Recommendations, func(r store.Recommendation) bool { return r.Cohort == name })
		testenv.Within(t, name+" log-likelihood", fit.LogLikelihood.Value, want.LogLikelihood, 1e-5)
		testenv.Close(t, name+" interval", row.BestInterval.Value, want.Best.Interval, 1e-5)
		testenv.Close(t, name+" cost rate", row.BestCostRate.Value, want.Best.CostRate, 1e-5)
		testenv.Close(t, name+" today", row.CurrentInterval.Value, want.Current, 0.005)
	}
}

func TestRegret(t *testing.T) {
	const cohorts = 400
	rng, mean := rand.New(rand.NewPCG(1, 2)), 0.0
	for range cohorts {
		truth, c := simulate.Repairable(rng), cohort()
		for range truth.Assets {
			c.Histories = append(c.Histories, history(simulate.Days, truth.Asset(rng, simulate.Days)...))
		}
		r, _ := rt.Advise(t, c, fmt.Sprintf("model: repairable, costs: {failure: %g, preventive: %g}", truth.Costs.Failure, truth.Costs.Preventive))
		shape, scale := truth.Truth["shape"], truth.Truth["scale"]
		cost := func(t float64) float64 {
			return (truth.Costs.Failure*math.Pow(t/scale, shape) + truth.Costs.Preventive) / t
		}
		best := scale * math.Pow(truth.Costs.Preventive/truth.Costs.Failure/(shape-1), 1/shape)
		mean += (cost(r.Recommendations[0].RecommendedInterval.Value)/cost(best) - 1) / cohorts
	}
	if t.Logf("mean regret %.2f%%", 100*mean); !(mean <= 0.02) {
		t.Error("the mean regret is above 2%")
	}
}

func TestTwoFailuresOnOneDay(t *testing.T) {
	c := cohort(history(150, at(0, ingest.Install), at(40, ingest.Failure), at(40, ingest.Failure), at(95, ingest.Failure)))
	r, _ := rt.Advise(t, c, "model: repairable")
	rt.CheckFit(t, r, "power_law", -14.7344, 0.967658, 48.1973)
	if !hasNote(r, "tied_failures") {
		t.Error("the rule is not noted")
	}
}

func TestFailureOnTheDayOfInstall(t *testing.T) {
	c := cohort(history(100, at(0, ingest.Install), at(0, ingest.Failure), at(30, ingest.Failure), at(70, ingest.Failure)))
	c.Resolution = 1
	r, _ := rt.Advise(t, c, "model: repairable, process: power_law")
	// The first failure adds ln Λ(1), so the shape's score has 2 where it would have 3.
	shape := 2 / math.Log(100*100*100/(30*70.0))
	testenv.Close(t, "shape", r.Parameters[0].Estimate.Value, shape, 1e-6)
	if !hasNote(r, "zero_life") {
		t.Error("the rule is not noted")
	}
}

func TestUnknownAgesBringNoOverhaul(t *testing.T) {
	c := plant{shape: 3, scale: 400}.fleet(1, 10, 1000)
	for i := range c.Histories {
		c.Histories[i].Events = c.Histories[i].Events[1:]
	}
	r, _ := rt.Advise(t, c, "model: repairable, "+priced)
	if row := r.Recommendations[0]; row.RecommendedInterval.Valid || !strings.Contains(row.Reason, "ages are unknown") || !hasNote(r, "unknown_age") {
		t.Errorf("advice %+v, notes %+v", row, r.Notes)
	}
	if a := r.AssetForecasts[0]; a.Age.Valid {
		t.Errorf("an unknown age is given as %g", a.Age.Value)
	}
}

func TestUnknownAgesStayOutOfTheFit(t *testing.T) {
	c := plant{shape: 2, scale: 100, overhaul: 300}.fleet(2, 10, 1000)
	alone, _ := rt.Advise(t, c, "model: repairable")
	c.Histories = append(c.Histories, history(100, at(1, ingest.Failure), at(2, ingest.Failure), at(3, ingest.Failure)))
	r, _ := rt.Advise(t, c, "model: repairable")
	testenv.Close(t, "log-likelihood", selected(t, r).LogLikelihood.Value, selected(t, alone).LogLikelihood.Value, 1e-12)
}

func TestLateEntry(t *testing.T) {
	c := plant{shape: 2.5, scale: 200}.fleet(3, 30, 1000)
	for i := range c.Histories {
		h := &c.Histories[i]
		h.Start = 20 * float64(i)
		h.Events = slices.DeleteFunc(h.Events, func(e ingest.Event) bool { return e.Kind == ingest.Failure && e.Time < h.Start })
	}
	r, _ := rt.Advise(t, c, "model: repairable")
	shape := rt.Find(t, r.Parameters, func(p store.Parameter) bool { return p.Selected && p.Name == "shape" })
	testenv.Within(t, "shape", shape.Estimate.Value, 2.5, 3*shape.StdError.Value)
}

func TestPeriodsWithAGap(t *testing.T) {
	h := history(10, at(0, ingest.Install))
	h.Periods = []ingest.Period{{Start: 0, End: 2, Failures: 5}, {Start: 2, End: 4, Failures: 3}, {Start: 8, End: 10, Failures: 4}}
	r, _ := rt.Advise(t, cohort(h), "")
	rt.CheckFit(t, r, "homogeneous", 12*math.Log(4)-12-math.Log(120*6*24), 2)
	if last := r.FitChecks[len(r.FitChecks)-1]; last.Curve != "mean_cumulative" || last.Observed.Value != 12 {
		t.Errorf("the curve ends at %+v", last)
	}
}

func TestTheLogChoosesTheModel(t *testing.T) {
	for want, p := range map[string]plant{
		"life weibull":              {shape: 3, scale: 100, repairEffect: 1},
		"repairable power_law":      {shape: 2, scale: 100, overhaul: 300},
		"repairable kijima_1":       {shape: 3, scale: 100, repairEffect: 0.7, overhaul: 500},
		"repairable kijima_2":       {shape: 3, scale: 100, repairEffect: 0.3, wholeAge: true, overhaul: 500},
		"repairable service_age":    {shape: 2.5, scale: 100, serviceEffect: 0.5, service: 90, overhaul: 400},
		"repairable service_hazard": {shape: 2.5, scale: 100, serviceEffect: 1, serviceFactor: 1.6, service: 90, overhaul: 400},
	} {
		r, _ := rt.Advise(t, p.fleet(4, 40, 1500), priced)
		if fit := selected(t, r); fit.Model+" "+fit.Variant != want {
			t.Errorf("chose %s %s, want %s", fit.Model, fit.Variant, want)
		}
	}
}

// Chance shows a slight rise in some such fleets, and then a longer interval is the advice.
func TestNeedlessOverhaulsStop(t *testing.T) {
	actions := map[string]int{}
	for seed := range uint64(40) {
		r, _ := rt.Advise(t, plant{shape: 1, scale: 50, overhaul: 200}.fleet(seed, 10, 1500), "model: repairable, "+priced)
		actions[r.Recommendations[0].Action]++
	}
	if actions["stop"] < 30 || actions["stop"]+actions["lengthen"] < 40 {
		t.Errorf("actions %v", actions)
	}
}

// The books' cases, with every parameter fixed.
func TestSequences(t *testing.T) {
	const weibull = "fixed: {shape: 2, scale: 1}, costs: {failure: 3, service: 1, preventive: 10}, "
	for rule, want := range map[string]struct {
		first, costRate float64
		steps           int
	}{
		weibull + "policy: sequential_age, service_effects: [0.5, 0.33333333, 0.25, 0.2, 0.16666667]": {1.071909, 9.647185, 4},
		weibull + "policy: sequential_hazard, service_factors: [1.5, 1.66666667, 1.75, 1.8]":          {1.374033, 8.244198, 4},
		"policy: shock, fixed: {shock_rate: 1, damage: 0.11111111, service_effect: 0.5}, " +
			"costs: {failure: 1, service: 2.5, preventive: 5}": {18.62693, 0.8602714, 1},
	} {
		r, _ := rt.Advise(t, plant{shape: 2, scale: 1}.fleet(6, 3, 3), rule)
		row := r.Recommendations[0]
		testenv.Close(t, row.Reason, row.BestInterval.Value, want.first, 1e-6)
		testenv.Close(t, row.Reason, row.BestCostRate.Value, want.costRate, 1e-6)
		if len(r.Schedules) != want.steps || r.Schedules[want.steps-1].Task != "overhaul" {
			t.Errorf("%s: schedule %+v", rule, r.Schedules)
		}
	}
}

func TestTodaysServicesArePriced(t *testing.T) {
	const fixed = "fixed: {shape: 2, scale: 100, service_effect: 0.5}, " + priced
	c := plant{shape: 2, scale: 100, serviceEffect: 0.5, service: 100}.fleet(1, 5, 1050)
	// The age settles between 100 and 200, which brings 3 failures a service.
	for _, policy := range []string{"periodic_service", "sequential_age"} {
		r, _ := rt.Advise(t, c, fixed+", policy: "+policy)
		row := r.Recommendations[0]
		testenv.Close(t, policy+" today", row.CurrentCostRate.Value, (3*1000+300)/100.0, 1e-6)
		if policy == "periodic_service" {
			testenv.Close(t, "best interval", row.BestInterval.Value, 100*math.Sqrt(0.1), 1e-5)
		}
	}
}

func TestSettingsThatCannotWork(t *testing.T) {
	for rule, want := range map[string]string{
		"policy: sequential_age":                                      "costs.service",
		"policy: sequential_age, " + priced:                           "no service from which to fit service_effect",
		"policy: shock, process: kijima_1, " + priced:                 "needs process shock",
		"model: repairable, process: kijima_1, service_factors: [2] ": "apply to a power law",
	} {
		r, _ := rt.Advise(t, plant{shape: 2, scale: 1}.fleet(6, 3, 3), rule)
		if reason := r.Recommendations[0].Reason; !strings.Contains(reason, want) {
			t.Errorf("%s: %s", rule, reason)
		}
	}
}

// A forecast from a unit's state, and the long-run rates, agree with running the plant on.
func TestPoliciesAgreeWithSimulation(t *testing.T) {
	const now, horizon, runs = 170, 700, 1500
	for rule, p := range map[string]plant{
		"process: power_law":                                                           {},
		"process: kijima_1, fixed: {repair_effect: 0.6":                                {repairEffect: 0.6},
		"process: kijima_2, fixed: {repair_effect: 0.3":                                {repairEffect: 0.3, wholeAge: true},
		"process: service_age, fixed: {service_effect: 0.5":                            {serviceEffect: 0.5, service: 75},
		"process: service_hazard, fixed: {service_factor: 1.5":                         {serviceEffect: 1, serviceFactor: 1.5, service: 75},
		"policy: sequential_hazard, max_services: 3, fixed: {service_factor: 1.000001": {serviceEffect: 1, service: 75},
	} {
		if p.shape, p.scale, p.overhaul = 2.5, 80, 300; strings.Contains(rule, "fixed") {
			rule += ", shape: 2.5, scale: 80}"
		} else {
			rule += ", fixed: {shape: 2.5, scale: 80}"
		}
		rng, start := rand.New(rand.NewPCG(7, 8)), unit{factor: 1}
		past := append([]ingest.Event{at(0, ingest.Install)}, p.run(rng, &start, now)...)
		_, advised := rt.Advise(t, cohort(history(now, past...)), "model: repairable, "+priced+", "+rule)
		policies := advised.Study.Policies(advised.Best)
		policy, plan, jobs := policies[0], family.Plan{Interval: p.overhaul}, 2.0
		if strings.Contains(rule, "sequential") {
			policy, plan, jobs = policies[2], family.Plan{Interval: p.service}, 9
		}
		var ahead, cycle, failed float64
		for range runs {
			u, soon := start, start
			ahead += failures(p.run(rng, &u, now+horizon)) / runs
			failed += min(failures(p.run(rng, &soon, now+20)), 1) / runs
			cycle += failures(p.run(rng, &unit{factor: 1}, p.overhaul)) / runs
		}
		outlooks := policy.Forecast(advised.Best, plan, []int{0}, []float64{20, horizon})[0]
		testenv.Within(t, rule+": forecast", outlooks[1].Failures, ahead, 0.005*ahead+3*math.Sqrt(ahead/runs))
		testenv.Within(t, rule+": chance", outlooks[0].FailureProbability, failed, 1.5/math.Sqrt(runs))
		testenv.Close(t, rule+": jobs", outlooks[1].Preventive, jobs, 0)
		testenv.Within(t, rule+": cycle", policy.Rates(advised.Best)(plan).Failures*p.overhaul, cycle, 0.005*cycle+3*math.Sqrt(cycle/runs))
		testenv.Close(t, rule+": due", policy.Due(plan, 0), map[float64]float64{2: 130, 9: 55}[jobs], 1e-5)
	}
}

func BenchmarkCohort(b *testing.B) {
	for name, p := range map[string]plant{
		"minimal":  {shape: 2, scale: 150, overhaul: 450},
		"kijima_1": {shape: 2.5, scale: 100, repairEffect: 0.7, overhaul: 450},
		"kijima_2": {shape: 2.5, scale: 100, repairEffect: 0.3, wholeAge: true, overhaul: 450},
		"serviced": {shape: 2.5, scale: 120, serviceEffect: 0.5, service: 90, overhaul: 450},
	} {
		c := p.fleet(1, 50, simulate.Days)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				rt.Advise(b, c, "model: repairable, "+priced)
			}
		})
	}
}
