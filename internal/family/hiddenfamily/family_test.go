package hiddenfamily_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/ingest"
	rt "github.com/pitstop-reliability/pitstop/internal/familytest"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

const priced = "costs: {inspection: 50, downtime: 20, failure: 400}"

// tested makes a cohort of units with an event every 100 time units: a test that
// found 0, 1 or 2 failures or has no result (?), an install or a replacement.
func tested(copies int, units ...string) *ingest.Cohort {
	c := &ingest.Cohort{Name: "valve"}
	for i, unit := range slices.Repeat(units, copies) {
		h := ingest.History{Asset: fmt.Sprint("v", i), End: 100*float64(len(unit)) - 70}
		for k, mark := range unit {
			e := ingest.Event{Time: 100 * float64(k), Kind: ingest.Inspection, Found: ingest.Unrecorded}
			switch mark {
			case 'i':
				e.Kind = ingest.Install
			case 'r':
				e.Kind = ingest.Replacement
			case 'f':
				e.Kind = ingest.Failure
			case '0', '1', '2':
				e.Found = mark - '0'
			}
			h.Events = append(h.Events, e)
		}
		c.Histories = append(c.Histories, h)
	}
	return c
}

// oneInTen has 200 tests, of which 20 find a failure.
func oneInTen() *ingest.Cohort { return tested(10, "i0000000001", "i0010000000") }

func advise(t *testing.T, c *ingest.Cohort, rule string) (*store.Results, store.Recommendation) {
	t.Helper()
	r, _ := rt.Advise(t, c, rule)
	return r, r.Recommendations[0]
}

func TestTestsBoundEachLife(t *testing.T) {
	// Lives in (0,1] twice, (1,2] twice and (2,3], and one past 3, by hundreds.
	r, _ := advise(t, tested(1, "i1101", "i01001", "i0?0r"), "model: hidden_failure, distribution: weibull")
	rt.CheckFit(t, r, "weibull", -7.989406, 1.34680, 11.5311*100/6)
}

func TestTheBestIntervalByCost(t *testing.T) {
	r, row := advise(t, oneInTen(), "distribution: exponential, "+priced)
	rate := -math.Log(0.9) / 100
	if row.Model != "hidden_failure" || row.Policy != "failure_finding" || row.CurrentInterval.Value != 100 {
		t.Fatalf("got %+v", row)
	}
	x := rate * row.BestInterval.Value
	testenv.Close(t, "the condition for a minimum", 1-(1+x)*math.Exp(-x), 50/(20/rate-400), 1e-5)
	unit := r.AssetForecasts[0]
	testenv.Close(t, "chance of being failed now", unit.DefectProbability.Value, -math.Expm1(-30*rate), 1e-6)
	testenv.Close(t, "next test", unit.DueIn.Value, row.RecommendedInterval.Value-30, 1e-9)
}

func TestTheLongestIntervalWithinALimit(t *testing.T) {
	_, row := advise(t, oneInTen(), "distribution: exponential, max_unavailability: 0.02")
	x := -math.Log(0.9) / 100 * row.BestInterval.Value
	testenv.Close(t, "unavailability", 1+math.Expm1(-x)/x, 0.02, 1e-6)
	if advised := row.RecommendedInterval.Value; row.Objective != "effort" || advised > row.BestInterval.Value*1.02 || advised < row.BestInterval.Value*0.7 {
		t.Errorf("%s, with a best interval of %v", row.Reason, row.BestInterval)
	}
}

func TestUnknownAgesGiveAConstantRate(t *testing.T) {
	r, _ := advise(t, tested(10, "00000000001", "000000000?1"), "model: hidden_failure")
	if len(r.Fits) != 1 || r.Fits[0].Variant != "exponential" || r.Fits[0].NFailures != 20 || r.AssetForecasts[0].Age.Value != 30 {
		t.Errorf("got %+v", r.Fits)
	}
}

func TestWhatIsMissingIsSaid(t *testing.T) {
	for _, c := range []struct{ unit, rule, want string }{
		{"i0000", "", "the mean life is above"},
		{"i????", "", "found column"},
		{"i0010", "policy: check_out", "idle_time and use_time"},
		{"i0010", "idle_time: 5, use_time: 1", "costs.failure"},
	} {
		if _, row := advise(t, tested(10, c.unit), "model: hidden_failure, "+c.rule); row.Action != "collect_data" || !strings.Contains(row.Reason, c.want) {
			t.Errorf("%v: %s", c, row.Reason)
		}
	}
}

func TestAgeingUnitsGetASequence(t *testing.T) {
	c := tested(10, "i000010000001", "i00000100010", "i0000000100")
	r, row := advise(t, c, "policy: inspection_sequence, "+priced)
	periodic := rt.Find(t, r.Policies, func(p store.Policy) bool { return p.Policy == "failure_finding" })
	if row.BestCostRate.Value >= periodic.CostRate.Value || r.Schedules[0].Age != row.RecommendedInterval {
		t.Errorf("the sequence from %v costs %v, and equal gaps %v", r.Schedules[0].Age, row.BestCostRate, periodic.CostRate)
	}
	for _, name := range []string{"sequence", "kaio_osaki", "munford_shahani", "nakagawa_yasui"} {
		i := slices.IndexFunc(r.Schedules, func(s store.ScheduleStep) bool { return s.Policy == "inspection_"+name })
		if i < 0 || r.Schedules[i+2].IntervalLength.Value >= r.Schedules[i].IntervalLength.Value {
			t.Errorf("%s does not close in: %+v", name, r.Schedules)
		}
	}
}

func TestCheckOutsPayOnlyForAPartThatLiesIdle(t *testing.T) {
	c := tested(10, "i000f0001", "i0010000f0")
	const costs = "costs: {failure: 9000, preventive: 100, inspection: 10, downtime: 0}, "
	if _, row := advise(t, c, costs+"idle_time: 200, use_time: 5"); row.Policy != "check_out" || !(row.CostRate.Value < row.RunToFailureRate.Value/2) {
		t.Errorf("seldom used: %s", row.Reason)
	}
	if _, row := advise(t, c, costs+"idle_time: 0.1, use_time: 5"); row.BestInterval.Valid {
		t.Errorf("nearly always in use: %s", row.Reason)
	}
}

// trueCost sums over the tests of one life.
func trueCost(c *simulate.Cohort, interval float64) float64 {
	shape, scale, tests := c.Truth["shape"], c.Truth["scale"], 0.0
	for age := 0.0; age < 25*scale; age += interval {
		tests += math.Exp(-math.Pow(age/scale, shape))
	}
	undetected := tests*interval - scale*math.Gamma(1+1/shape)
	return (c.Costs.Inspection*tests + c.Costs.Failure + c.Costs.Downtime*undetected) / (tests * interval)
}

func TestRegretAndTheTestOfFit(t *testing.T) {
	testenv.Long(t)
	var regrets, pValues []float64
	for s := range (simulate.Fleet{Kinds: []string{"hidden"}, Cohorts: 100, Seed: 1}).All() {
		records := s.Records(simulate.Days)
		r, row := advise(t, &records, fmt.Sprintf("costs: {failure: %g, inspection: %g, downtime: %g}", s.Costs.Failure, s.Costs.Inspection, s.Costs.Downtime))
		least := math.Inf(1)
		for interval := 15.0; interval < 250; interval *= 1.04 {
			least = min(least, trueCost(&s.Cohort, interval))
		}
		regrets = append(regrets, trueCost(&s.Cohort, row.RecommendedInterval.Value)/least-1)
		pValues = append(pValues, rt.Find(t, r.Fits, func(f store.Fit) bool { return f.Selected }).FitPValue.Value)
	}
	t.Logf("mean regret %.2f%%, mean p-value %.2f", 100*stat.Mean(regrets, nil), stat.Mean(pValues, nil))
	testenv.Within(t, "mean regret", stat.Mean(regrets, nil), 0, 0.01)
	testenv.Within(t, "mean p-value", stat.Mean(pValues, nil), 0.5, 0.15)
}

func BenchmarkCohort(b *testing.B) {
	for s := range (simulate.Fleet{Kinds: []string{"hidden"}, Cohorts: 4, Seed: 1}).All() {
		records := s.Records(simulate.Days)
		b.Run(fmt.Sprint("shape ", s.Truth["shape"]), func(b *testing.B) {
			for b.Loop() {
				rt.Advise(b, &records, priced)
			}
		})
	}
}

func TestAnyLogGetsAnAnswer(t *testing.T) {
	rules := []string{"", priced, "max_unavailability: 0.05", "policy: inspection_sequence, " + priced, "idle_time: 50, use_time: 5, " + priced}
	testenv.Property(t, func(r *rapid.T) {
		units := rapid.SliceOfN(rapid.StringMatching(`i?[0000112?rf]{1,9}`), 1, 5).Draw(r, "units")
		results, row := advise(t, tested(1, units...), "model: hidden_failure, "+rapid.SampledFrom(rules).Draw(r, "rule"))
		if strings.Contains(row.Reason, "internal error") || strings.Contains(row.Reason, "NaN") {
			r.Fatal(row.Reason)
		}
		for _, f := range results.Forecasts {
			if !f.ExpectedFailures.Valid && row.Action != "collect_data" || f.ExpectedFailures.Value < 0 {
				r.Fatalf("%+v", f)
			}
		}
	})
}
