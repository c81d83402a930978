package systems

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// memoryless has one cohort of 20 units that fail at a rate of 0.01.
func memoryless() map[string]*family.Advised {
	return fitted(map[string]truth{"fan": {shape: 1, scale: 100, ages: make([]float64, 20)}})
}

// The values are those of Epstein and Weissman (2008), chapters 3, 7 and 9.
func TestTextbookSystems(t *testing.T) {
	for _, c := range []struct {
		keys                               string
		time, reliability, mean, tolerance float64
	}{
		{"cohort: fan, count: 4", 50, math.Exp(-2), 25, 1e-9},
		{"parallel: [{cohort: fan, count: 3}]", 5, 0.999884, 183.3333, 1e-3},
		{"standby: [{cohort: fan, count: 3}]", 100, 0.9196986, 300, 2e-3},
		{"standby: [{cohort: fan, count: 16}]", 1000, 0.9512596, 1600, 5e-3},
		{"standby: [{cohort: fan, count: 3}], spare_load: 0.2", 100, 0.8826253, 254.7619, 2e-3},
		{"parallel: [{cohort: fan, count: 3}], crews: 1, repair_time: 10", 1000, 0.6749184, 2516.667, 1e-6},
		{"k_of_n: [{cohort: fan, count: 4}], need: 2, crews: 2, repair_time: 10", 1000, 0.4800752, 1358.333, 1e-6},
		{"standby: [{cohort: fan, count: 2}], switch_failure: 0.05, repair_time: 5", 500, 0.6347343, 1097.5, 1e-6},
		{"parallel: [{cohort: fan, count: 2}], crews: 1, repair_time: 1, repair_cv: 0.70710678", 1000, 0.8232204, 5137.531, 1e-6},
	} {
		row := work(t, c.keys, memoryless(), c.time)
		testenv.Close(t, c.keys+": reliability", row.Reliability.Value, c.reliability, c.tolerance)
		testenv.Close(t, c.keys+": mean", row.MeanTimeToFailure.Value, c.mean, c.tolerance)
	}
}

func TestLongRunAvailability(t *testing.T) {
	for keys, want := range map[string]float64{
		"cohort: fan, count: 3":                         1 - 0.729,
		"parallel: [{cohort: fan, count: 2}]":           1.0 / 100,
		"parallel: [{cohort: fan, count: 2}], crews: 1": 2.0 / 101,
		"standby: [{cohort: fan, count: 2}], crews: 1":  1.0 / 91,
		"standby: [{cohort: fan, count: 2}], crews: 2":  1.0 / 181,
	} {
		row := work(t, keys+", repair_time: 11.1111111", memoryless(), 1e8)
		testenv.Close(t, keys, 1-row.Availability.Value, want, 1e-6)
	}
}

func TestWithoutRepairTimesTheRowSaysSo(t *testing.T) {
	row := work(t, "parallel: [{cohort: fan, count: 2}]", memoryless(), 30)
	if row.Availability.Valid || row.ExpectedOutages.Valid || !strings.Contains(row.Method, "without repair") || !strings.Contains(row.Note, "No repair time is known for fan") {
		t.Errorf("%+v", row)
	}
	testenv.Close(t, "outages of a series", work(t, "cohort: fan, count: 2", memoryless(), 30).ExpectedOutages.Value, 0.6, 1e-12)
}

// Naming like units one by one makes the chain too large, but changes no answer.
func TestSimulationMatchesTheChainAtOneInABillion(t *testing.T) {
	const rest = "}], need: 12, crews: 2, repair_time: 0.05"
	exact := work(t, "k_of_n: [{cohort: fan, count: 15"+rest, memoryless(), 1e4)
	named := "k_of_n: [{cohort: fan, assets: [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o]" + rest
	got := work(t, named, memoryless(), 1e4)
	if !strings.HasPrefix(exact.Method, "Markov") || !strings.HasPrefix(got.Method, "rare-event") || 1-exact.Availability.Value > 1e-9 {
		t.Fatalf("%+v\n%+v", exact, got)
	}
	testenv.Close(t, "unavailability", 1-got.Availability.Value, 1-exact.Availability.Value, 0.05)
	testenv.Close(t, "outages", got.ExpectedOutages.Value, exact.ExpectedOutages.Value, 0.05)
	testenv.Close(t, "mean time", got.MeanTimeToFailure.Value, exact.MeanTimeToFailure.Value, 0.05)
	if again := work(t, named, memoryless(), 1e4); !reflect.DeepEqual(got, again) {
		t.Error("a second working differs")
	}
}

func TestImportance(t *testing.T) {
	cohorts := fitted(map[string]truth{
		"fan":   {shape: 1, scale: 1e3, ages: make([]float64, 5)},
		"motor": {shape: 1, scale: 4e6, ages: []float64{0}},
	})
	// The pair fails 1e-6 of the time, and the motor a quarter as often.
	rows, units := Forecast(parse(t, "series: [{cohort: motor}, {parallel: [{cohort: fan, count: 2}]}]"), cohorts, []float64{1e-3, 1}, 0.9)
	if len(units) != 2 || units[0].Unit != "a" || units[1].Unit != "fan" || rows[0].CriticalUnit != "a" || rows[1].CriticalUnit != "fan" {
		t.Fatalf("%+v\n%+v", rows, units)
	}
	testenv.Close(t, "motor", units[0].Importance.Value, 0.2, 0.01)
	testenv.Close(t, "fan", units[1].Importance.Value, 0.8, 0.01)
}

func TestIntervalsCarryTheDraws(t *testing.T) {
	cohorts := memoryless()
	for k := 0.5; k < 16; k++ {
		cohorts["fan"].Draws = append(cohorts["fan"].Draws, family.Point{Values: []float64{1, 100 * math.Exp(0.2*numeric.NormalQuantile(k/16))}})
	}
	factor := math.Exp(0.2 * numeric.NormalQuantile(0.95))
	row := work(t, "cohort: fan, count: 2, repair_time: 1", cohorts, 30)
	testenv.Close(t, "reliability", row.ReliabilityLow.Value, math.Exp(-0.6*factor), 0.01)
	testenv.Close(t, "mean time", row.MeanTimeHigh.Value, 50*factor, 0.01)
	testenv.Close(t, "outages", row.OutagesLow.Value, row.ExpectedOutages.Value/factor, 0.02)
	testenv.Close(t, "availability", 1-row.AvailabilityLow.Value, (1-row.Availability.Value)*factor, 0.02)
}

// The data and values are those of Epstein and Weissman (2008), problems of 3.4.
func TestUnbiasedEstimates(t *testing.T) {
	cohorts := memoryless()
	cohorts["fan"].Study.Fitted().Unbiased = &family.Unbiased{Count: 3, Exposure: 1000, Bounded: true, Reliability: func(t float64) float64 {
		if t >= 1000 {
			return math.NaN()
		}
		left := 1 - t/1000
		return left * left * left
	}}
	for keys, want := range map[string]float64{
		"cohort: fan, count: 3":               0.343,
		"parallel: [{cohort: fan, count: 3}]": 0.994,
		"standby: [{cohort: fan, count: 3}]":  0.999,
		// r(2r − r²), with rʲ estimated by (1 − j/10)³
		"series: [{cohort: fan}, {parallel: [{cohort: fan, count: 2}]}]": 2*0.512 - 0.343,
		"cohort: fan, count: 10":                                        math.NaN(),
		"parallel: [{cohort: fan, count: 3}], repair_time: 1":           math.NaN(),
		"series: [{cohort: fan}, {standby: [{cohort: fan, count: 2}]}]": math.NaN(),
	} {
		if got := work(t, keys, cohorts, 100).ReliabilityUMVUE; got.Valid == math.IsNaN(want) || math.Abs(got.Value-want) > 1e-12 {
			t.Errorf("%s: %v, want %v", keys, got, want)
		}
	}
}

// The values are those of Osaki (2002), 7.2 and 7.3.
func TestStandbyPair(t *testing.T) {
	cohorts := fitted(map[string]truth{"pump": {shape: 2, scale: 100, ages: []float64{0, 0}}})
	const pair = "standby: [{cohort: pump, count: 2}], crews: 1, repair_time: 10, repair_cv: 0.70710678"
	row := work(t, pair+", maintenance_time: 2", cohorts, 1e5)
	testenv.Close(t, "maintenance age", row.MaintenanceInterval.Value, 9.065790, 1e-3)
	testenv.Close(t, "mean time", row.MeanTimeToFailure.Value, 6143.092, 0.03)
	testenv.Close(t, "unavailability", 1-row.Availability.Value, 0.001102585, 0.03)
	if row := work(t, pair, cohorts, 30); row.MaintenanceInterval.Valid || !strings.Contains(row.Note, "Give maintenance_time") {
		t.Errorf("with no maintenance time: %+v", row)
	}
	if row := work(t, "standby: [{cohort: fan, count: 2}], repair_time: 5, maintenance_time: 1", memoryless(), 30); row.MaintenanceInterval.Valid {
		t.Errorf("units that do not wear are maintained: %+v", row)
	}
}

func TestTakeoverRateMatchesThePair(t *testing.T) {
	unit, repair := life.Weibull{Shape: 3, Scale: 100}, configuredRepair(4, new(1.5))
	rate := repair.sample().equivalentRate(unit, repair.mean, life.CDF)
	testenv.Close(t, "chance", twounit.Compare(life.Exponential{Rate: rate}, repair.shape).Caught, twounit.Compare(unit, repair.shape).Caught, 1e-3)
}

func TestPhasesMatchMeanAndSpread(t *testing.T) {
	for _, spread := range []float64{0.125, 0.2, 0.3, 0.5, 0.8, 1, 4} {
		var mean, square, sum, variance float64
		reached := 1.0
		for _, p := range phases(spread, 8) {
			sum, variance = sum+1/p.rate, variance+1/(p.rate*p.rate)
			mean, square, reached = mean+reached*p.last*sum, square+reached*p.last*(variance+sum*sum), reached*(1-p.last)
		}
		testenv.Close(t, fmt.Sprint("mean at ", spread), mean, 1, 1e-7)
		testenv.Close(t, fmt.Sprint("spread at ", spread), square-1, spread, 1e-7)
	}
}

func TestNamesThatAreNotInTheLog(t *testing.T) {
	cohorts := memoryless()
	cohorts["fan"].Study.Fitted().Units[3].Asset, cohorts["pump"] = "F-104", nil
	for keys, want := range map[string]string{
		"cohort: fann":                 `no cohort "fann" in the log; the nearest is "fan"`,
		"cohort: pump":                 `"pump" has no usable fit`,
		"cohort: fan, assets: [F-140]": `no asset "F-140" in service; the nearest is "F-104"`,
	} {
		if row := work(t, keys, cohorts, 30); row.Reliability.Valid || !strings.Contains(row.Note, want) {
			t.Errorf("%s: %+v", keys, row)
		}
	}
}

func TestCohortWithNoPolicy(t *testing.T) {
	cohorts := memoryless()
	cohorts["fan"].Current, cohorts["fan"].Recommended = family.Scenario{}, family.Scenario{}
	testenv.Close(t, "reliability", work(t, "cohort: fan", cohorts, 30).Reliability.Value, math.Exp(-0.3), 1e-12)
}

func TestHiddenFailuresLastUntilATest(t *testing.T) {
	cohorts := memoryless()
	a := cohorts["fan"]
	a.Current.Policy.Task, a.Current.Plan.Interval = family.Test, 4
	a.Current.Policy.Rates = func(family.Point) func(family.Plan) family.Rates {
		return func(p family.Plan) family.Rates { return family.Rates{Failures: 0.01, Downtime: 0.01 * p.Interval / 2} }
	}
	rows, _ := Forecast(parse(t, "parallel: [{cohort: fan, count: 2}], crews: 1"), cohorts, []float64{1e6}, 0.9)
	testenv.Close(t, "tested", 1-rows[0].Availability.Value, 0.02*0.02, 1e-4)
	testenv.Close(t, "never tested", rows[1].MeanTimeToFailure.Value, 150, 1e-3)
}

func TestConfigurationFaults(t *testing.T) {
	for keys, want := range map[string]string{
		"crews: 1":                                                  "exactly one of",
		"series: []":                                                "no members",
		"series: [{cohort: a}, {assets: [x]}]":                      "entry 2: count and assets need a cohort",
		"k_of_n: [{cohort: a, count: 3}]":                           "must have need",
		"k_of_n: [{cohort: a, count: 3}], need: 4":                  "only 3 members",
		"parallel: [{cohort: a}], spare_load: 0.5":                  "beside standby",
		"standby: [{cohort: a}]":                                    "more members than it needs",
		"cohort: a, assets: [x, x]":                                 "appears twice",
		"cohort: a, repair_cv: 1":                                   "must have repair_time",
		"standbys: [{cohort: a}]":                                   `"standby"`,
		"cohort: a}, {name: test, cohort: b":                        "two systems",
		"series: [{cohort: a, count: 9999}, {cohort: b, count: 2}]": "the limit is 10000",
	} {
		if _, err := config.Parse([]byte("systems: [{name: test, "+keys+"}]"), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", keys, err)
		}
	}
}

// Renewal at an age does nothing to a memoryless life, and a Weibull's spread is known.
func TestSpreadBetweenFailures(t *testing.T) {
	testenv.Close(t, "exponential", spreadOf(life.Exponential{Rate: 0.01}, 30), 1, 1e-9)
	testenv.Close(t, "Weibull", spreadOf(life.Weibull{Shape: 2, Scale: 5}, math.Inf(1)), 4/math.Pi-1, 1e-9)
}

// A birth-death chain's mean passage from k failed to k + 1 follows from that to k.
func TestManySparesWithFewCrews(t *testing.T) {
	passage, mean := 0.0, 0.0
	for failed := 0.0; failed <= 700; failed++ {
		passage = (1 + min(failed, 5)/4*passage) / (0.01 * (2000 - failed))
		mean += passage
	}
	row := work(t, "k_of_n: [{cohort: fan, count: 2000}], need: 1300, crews: 5, repair_time: 4", memoryless(), 30)
	testenv.Close(t, "mean time: "+row.Note, row.MeanTimeToFailure.Value, mean, 0.02)
}

// The law of the number of failed units is that of a birth-death chain.
func TestManyUnitsWithFewCrews(t *testing.T) {
	const units, crews, spare, load = 2000, 5, 10, 0.01 * 0.15
	weight, down, total := 1.0, 0.0, 0.0
	for failed := 0.0; failed <= units; failed++ {
		if total += weight; failed > spare {
			down += weight
		}
		weight *= (units - failed) * load / min(failed+1, crews)
	}
	row := work(t, "k_of_n: [{cohort: fan, count: 2000}], need: 1990, crews: 5, repair_time: 0.15", memoryless(), 1e4)
	testenv.Close(t, "unavailability: "+row.Note, 1-row.Availability.Value, down/total, 1e-3)
}
