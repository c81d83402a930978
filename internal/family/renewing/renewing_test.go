package renewing

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// The settings of testCohort. Its prices include the cost of each job's downtime.
const (
	failurePrice, preventivePrice, repairPrice, idlePrice = 52.0, 11.0, 22.0, 2.0
	lead, expeditedLead, expediting                       = 12.0, 4.0, 7.0
	testPeriod, repairUntil                               = 5.0, 40.0
)

func testCohort(policy string) *family.Cohort {
	return &family.Cohort{
		PerYear: 365.25,
		Cohort:  &ingest.Cohort{}, TimeUnit: "day",
		Costs:     family.Costs{Failure: 50, Preventive: 10, Downtime: idlePrice},
		Durations: family.Durations{Failure: 1, Preventive: 0.5},
		Rule: config.Rule{Policy: policy, Costs: config.Costs{Preventive: new(10.0), MinimalRepair: new(20.0), Expediting: new(expediting)}, ReplacementRule: config.ReplacementRule{
			DiscountRate: 0.08, ReplacementPeriod: testPeriod, RepairUntil: new(repairUntil),
			LeadTime: lead, ExpeditedLeadTime: new(expeditedLead),
		}},
	}
}

func fleetOf(d life.Distribution, ages ...float64) Fleet {
	f := Fleet{Life: func(family.Point) life.Distribution { return d }, Oldest: 1e9}
	for _, age := range ages {
		f.Units = append(f.Units, family.Unit{Count: 1, History: -1, Age: age})
	}
	return f
}

func named(c *family.Cohort, f Fleet) family.Policy {
	policies := Policies(c, f)
	return policies[slices.IndexFunc(policies, func(p family.Policy) bool { return p.Name == c.Rule.Policy })]
}

func outlookOf(p family.Policy, interval, horizon float64) family.Outlook {
	return p.Forecast(family.Point{}, family.Plan{Interval: interval}, []int{0}, []float64{horizon})[0][0]
}

// agree holds an outlook against simulated records: within four standard errors
// and the solver's own stated error.
func agree(t *testing.T, name string, got family.Outlook, runs int, run func() record) {
	t.Helper()
	var failures, planned, costs, failed []float64
	for range runs {
		r := run()
		failures, planned, costs = append(failures, r.failures), append(planned, r.planned), append(costs, r.cost)
		failed = append(failed, min(r.failures, 1))
	}
	check := func(what string, got float64, sample []float64, share float64) {
		t.Helper()
		mean, spread := stat.MeanStdDev(sample, nil)
		testenv.Within(t, name+": "+what, got, mean, 4*spread/math.Sqrt(float64(runs))+share*mean+5/float64(runs))
	}
	check("failures", got.Failures, failures, 0.005)
	check("planned jobs", got.Preventive, planned, 0.01)
	check("cost", got.Cost, costs, 0.01)
	check("chance of failure", got.FailureProbability, failed, 0.005)
	mean := stat.Mean(failures, nil)
	for i, n := range failures {
		failures[i] = (n - mean) * (n - mean)
	}
	check("variance", got.Variance, failures, 0.05)
}

func TestForecastsAgreeWithSimulation(t *testing.T) {
	for _, name := range Names() {
		if strings.Contains(name, "discounted") || strings.Contains(name, "availability") {
			continue // they forecast as the plain ones do
		}
		for _, c := range []struct{ shape, interval, age, horizon float64 }{
			{2.5, 60, 25, 30}, {2.5, 60, 25, 200}, {2.5, 60, 90, 130}, {4, 30, 10, 1500},
			{0.7, 150, 5, 400}, {3, math.Inf(1), 150, 250},
		} {
			policy := named(testCohort(name), fleetOf(life.Weibull{Shape: c.shape, Scale: 100}, c.age))
			s := shop{name, c.shape, c.interval, numeric.Seeded(name)}
			agree(t, fmt.Sprint(name, c), outlookOf(policy, c.interval, c.horizon), int(1.5e6/(c.horizon+50)), func() record {
				return s.run(c.age, c.horizon)
			})
		}
	}
}

func TestHundredsOfLives(t *testing.T) {
	for _, shape := range []float64{0.5, 3} {
		for _, interval := range []float64{70, math.Inf(1)} {
			policy := named(testCohort("age_replacement"), fleetOf(life.Weibull{Shape: shape, Scale: 100}, 30))
			s := shop{policy.Name, shape, interval, numeric.Seeded("far")}
			agree(t, fmt.Sprint(shape, interval), outlookOf(policy, interval, 30_000), 1500, func() record { return s.run(30, 30_000) })
		}
	}
}

func TestForecastsTendToTheRates(t *testing.T) {
	for _, name := range Names() {
		policy := named(testCohort(name), fleetOf(life.Gamma{Shape: 3, Scale: 30}, 10))
		rates, far := policy.Rates(family.Point{})(family.Plan{Interval: 60}), outlookOf(policy, 60, 1e6)
		testenv.Close(t, name+" failures", far.Failures/1e6, rates.Failures, 0.005)
		testenv.Close(t, name+" planned jobs", far.Preventive/1e6, rates.Preventive, 0.005)
		testenv.Close(t, name+" cost", far.Cost/1e6, rates.Cost, 0.01)
	}
}

func TestAgeAlreadyReached(t *testing.T) {
	d := life.Weibull{Shape: 2, Scale: 100}
	policy := named(testCohort("age_replacement"), fleetOf(d, 80))
	testenv.Close(t, "chance of failure", outlookOf(policy, math.Inf(1), 20).FailureProbability, 0.302324, 2e-6)
	testenv.Close(t, "mean remaining life", life.Mean(life.Residual{Of: d, Age: 80}), 43.3454, 2e-6)
	testenv.Close(t, "in a thousandth of a life", outlookOf(policy, 90, 0.1).Failures, -math.Expm1(0.64-0.801*0.801), 1e-5)
	testenv.Close(t, "time until due", policy.Due(family.Plan{Interval: 50}, 0), -30, 0)
}

// A fleet in equilibrium fails at its long-run rate over any horizon.
func TestUnknownAgeIsInEquilibrium(t *testing.T) {
	for _, d := range []life.Distribution{life.Weibull{Shape: 3, Scale: 100}, life.Weibull{Shape: 0.6, Scale: 100}, life.Lognormal{Mu: 4, Sigma: 1}} {
		for _, interval := range []float64{0, 70} {
			c := testCohort("age_replacement")
			c.Rule.CurrentInterval = interval
			policy := named(c, fleetOf(d, math.NaN()))
			rates := policy.Rates(family.Point{})(*policy.Current)
			for _, horizon := range []float64{0.1, 30, 500} {
				o := outlookOf(policy, policy.Current.Interval, horizon)
				testenv.Close(t, fmt.Sprint(d, interval, horizon, " failures"), o.Failures, rates.Failures*horizon, 0.01)
				testenv.Close(t, fmt.Sprint(d, interval, horizon, " planned jobs"), o.Preventive, rates.Preventive*horizon, 0.01)
			}
		}
	}
}

func TestUnitsKeepTheirOwnLives(t *testing.T) {
	lives := []life.Distribution{life.Exponential{Rate: 0.01}, life.Exponential{Rate: 0.05}, life.Exponential{Rate: 0.01001}}
	f := fleetOf(lives[0], 7, 7, 7)
	f.UnitLife = func(_ family.Point, unit int) life.Distribution { return lives[unit] }
	table := named(testCohort("age_replacement"), f).Forecast(family.Point{}, family.Never(), []int{0, 1, 2}, []float64{300})
	for unit, want := range []float64{3, 15, 3.003} {
		testenv.Close(t, "failures", table[unit][0].Failures, want, 0.005)
	}
}

func TestBlockIsDueFromTheLastPlannedReplacement(t *testing.T) {
	c, f := testCohort("block_replacement"), fleetOf(life.Weibull{Shape: 2, Scale: 100}, 10)
	c.Histories = []ingest.History{{End: 100, Events: []ingest.Event{{Kind: ingest.Replacement, Time: 55}, {Kind: ingest.Failure, Time: 90}}}}
	f.Units[0].History = 0
	policy := named(c, f)
	testenv.Close(t, "time until due", policy.Due(family.Plan{Interval: 60}, 0), 15, 0)
	testenv.Close(t, "planned jobs", outlookOf(policy, 60, 80).Preventive, 2, 0)
}

func TestRepairsNeverStop(t *testing.T) {
	d := life.Lognormal{Mu: 4, Sigma: 0.6}
	f := fleetOf(d)
	f.Oldest = 200
	rates := named(testCohort("block_minimal_repair"), f).Rates(family.Point{})(family.Never())
	testenv.Close(t, "failure rate", rates.Failures, life.Hazard(d, 200), 1e-9)
}

func TestPoliciesNeedTheirSettings(t *testing.T) {
	c := &family.Cohort{Cohort: &ingest.Cohort{}, TimeUnit: "km", Costs: family.Costs{Failure: 5, Preventive: 1}}
	var offered []string
	for _, p := range Policies(c, fleetOf(life.Exponential{Rate: 1})) {
		offered = append(offered, p.Name)
	}
	if !slices.Equal(offered, []string{"age_replacement", "block_replacement"}) {
		t.Errorf("with no settings the policies are %v", offered)
	}
	for policy, want := range map[string]string{
		"spare_ordering":               "costs.preventive and costs.downtime and lead_time",
		"age_replacement_discounted":   "discount_rate and units_per_year",
		"age_replacement_availability": "downtime.failure and downtime.preventive",
		"block_replacement_discrete":   "replacement_period",
		"repair_then_replace":          "costs.preventive and costs.minimal_repair",
	} {
		c.Rule.Policy = policy
		if err := Check(c); err == nil || err.Error() != "policy "+policy+" needs "+want {
			t.Errorf("%s: %v", policy, err)
		}
		if err := Check(testCohort(policy)); err != nil {
			t.Error(err)
		}
	}
	rule := testCohort("").Rule
	if rule.LeadTime = 1; Validate(rule) == nil {
		t.Error("an expedited order may be the slower")
	}
}

// Assumed costs are a bare ratio, against which a cost in money means nothing.
func TestMoneyIsNotSetAgainstAssumedCosts(t *testing.T) {
	for _, policy := range []string{"block_idle", "block_minimal_repair", "repair_then_replace", "spare_ordering"} {
		c := testCohort(policy)
		c.Rule.Costs.Preventive = nil
		if err := Check(c); err == nil || err.Error() != "policy "+policy+" needs costs.preventive" {
			t.Errorf("%s: %v", policy, err)
		}
		if slices.ContainsFunc(Policies(c, fleetOf(life.Exponential{Rate: 1})), func(p family.Policy) bool { return p.Name == policy }) {
			t.Errorf("%s is compared", policy)
		}
		c.Cost.Failure = ingest.Average{N: 3, Mean: 50}
		if err := Check(c); err != nil {
			t.Errorf("with costs in the log: %v", err)
		}
	}
}

func TestAnyPointGivesNumbers(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		power := func(name string, lo, hi float64) float64 {
			return math.Pow(10, rapid.Float64Range(lo, hi).Draw(t, name))
		}
		shape, scale := power("shape", -1, 1.7), power("scale", -1, 6)
		d := rapid.SampledFrom([]life.Distribution{
			life.Weibull{Shape: shape, Scale: scale}, life.LogLogistic{Shape: shape, Scale: scale},
			life.Lognormal{Mu: math.Log(scale), Sigma: 0.5 / shape}, lifelaw.Normal{Mu: scale, Sigma: scale / shape},
		}).Draw(t, "life")
		f := fleetOf(d, 0, power("age", -1, 4), math.NaN())
		f.Oldest = scale
		policy := named(testCohort(rapid.SampledFrom(Names()).Draw(t, "policy")), f)
		for _, interval := range []float64{power("interval", 0, 4), math.Inf(1)} {
			plan := family.Plan{Interval: interval}
			if r := policy.Rates(family.Point{})(plan); !(r.Cost >= 0 && r.Failures >= 0 && r.Downtime >= 0 && r.Downtime <= 1) {
				t.Fatalf("at %g the rates are %+v", interval, r)
			}
			for _, row := range policy.Forecast(family.Point{}, plan, []int{0, 1, 2}, []float64{power("horizon", -1, 4)}) {
				o := row[0]
				if !numeric.Finite(o.Cost+o.Variance) || min(o.Cost, o.Preventive, o.FailureProbability) < -1e-9 || o.Failures < o.FailureProbability*0.98-1e-9 {
					t.Fatalf("at %g the outlook is %+v", interval, o)
				}
			}
		}
	})
}

func BenchmarkForecast(b *testing.B) {
	for _, size := range []int{8, 30_000} {
		ages, units := make([]float64, size), make([]int, size)
		for i := range ages {
			ages[i], units[i] = 500*float64(i)/float64(size), i
		}
		policy := named(testCohort("age_replacement"), fleetOf(life.Weibull{Shape: 2.5, Scale: 400}, ages...))
		b.Run(fmt.Sprint(size, " units"), func(b *testing.B) {
			for b.Loop() {
				policy.Forecast(family.Point{}, family.Plan{Interval: 200}, units, []float64{30, 90, 365})
			}
		})
	}
}
