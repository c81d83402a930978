package degradation_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

func Example() {
	// Three grades, a year in each on average; only the last can fail.
	unit := degradation.NewProcess(degradation.Stepwise([]float64{1, 1}, []float64{0, 0, 1}))
	yearly := unit.Rates(degradation.Policy{Intervals: []float64{1}, Limit: 3})
	fmt.Printf("%.3f failures a year, against %.3f with no tests\n", yearly.Failures, unit.Rates(degradation.Policy{}).Failures)

	best := unit.BestInterval(degradation.Policy{Limit: 3}, func(r degradation.Tally) float64 {
		return 10*r.Failures + r.Preventive + 0.1*r.Inspections
	})
	worn := degradation.Unit{Chances: []float64{0, 1}, Due: best} // just seen in grade 2
	year := unit.Forecast(degradation.Policy{Intervals: []float64{best}, Limit: 3}, []degradation.Unit{worn}, []float64{1})[0][0]
	fmt.Printf("tested every %.2f years, a worn unit fails within one with chance %.2f\n", best, year.FailureProbability)
	// Output:
	// 0.156 failures a year, against 0.333 with no tests
	// tested every 0.25 years, a worn unit fails within one with chance 0.08
}

func recovering(misgrading float64) degradation.Chain {
	return degradation.Chain{
		Moves:   [][]float64{{0, 0.8, 0.2, 0}, {0.2, 0, 1, 0.2}, {0, 0.4, 0, 1.2}, {0, 0, 0.2, 0}},
		Failure: []float64{0.05, 0.2, 0.6, 3}, Misgrading: misgrading,
	}
}

// position is simulated one event at a time. Grade 0 is failed.
type position struct {
	degradation.Tally
	chain  degradation.Chain
	policy degradation.Policy
	rng    *rand.Rand
	grade  int
}

func (p *position) gap(seen int) float64 {
	interval, u := p.policy.Intervals[min(seen, len(p.policy.Intervals))-1], p.rng.Float64()
	for _, gap := range p.policy.Spread {
		if u -= gap.Chance; u < 0 {
			return interval * gap.Multiple
		}
	}
	return interval
}

func (p *position) inspect() (gap float64) {
	p.Inspections++
	seen := p.grade
	if u := p.rng.Float64(); u < p.chain.Misgrading && seen > 0 {
		seen = min(max(seen+2*p.rng.IntN(2)-1, 1), len(p.chain.Failure))
	}
	if seen >= p.policy.Limit {
		p.Preventive++
	}
	if seen == 0 || seen >= p.policy.Limit {
		p.grade, seen = 1, 1
	}
	return p.gap(seen)
}

func (p *position) run(due, until float64) {
	for now := 0.0; ; {
		wait, to := math.Inf(1), 0
		if p.grade > 0 {
			for j, rate := range append([]float64{p.chain.Failure[p.grade-1]}, p.chain.Moves[p.grade-1]...) {
				if t := p.rng.ExpFloat64() / rate; t < wait {
					wait, to = t, j
				}
			}
		} else {
			p.Undetected += min(due, until) - now
		}
		switch now = min(now+wait, due); {
		case now > until:
			return
		case now == due:
			due += p.inspect()
		case to > 0:
			p.grade = to
		case p.policy.Hidden:
			p.grade, p.Failures = 0, p.Failures+1
		default:
			if p.grade, p.Failures = 1, p.Failures+1; p.policy.Restart {
				due = now + p.gap(1)
			}
		}
	}
}

// agrees allows four standard errors, and a stated share for any approximation.
func agrees(t *testing.T, what string, got float64, sample []float64, share float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(sample, nil)
	testenv.Within(t, what, got, mean, 4*sd/math.Sqrt(float64(len(sample)))+share*mean+1e-9)
}

var policies = map[string]degradation.Policy{
	"fixed":    {Intervals: []float64{0.5}, Limit: 3},
	"hidden":   {Intervals: []float64{0.7}, Limit: 4, Hidden: true},
	"random":   {Intervals: []float64{0.5}, Limit: 3, Spread: []degradation.Gap{{Multiple: 0.4, Chance: 0.6}, {Multiple: 1.9, Chance: 0.4}}},
	"by grade": {Intervals: []float64{0.9, 0.5, 0.2}, Limit: 4},
	"restart":  {Intervals: []float64{0.9, 0.5, 0.2}, Limit: 4, Restart: true},
}

func TestRatesAgreeWithSimulation(t *testing.T) {
	for name, policy := range policies {
		for _, chain := range []degradation.Chain{recovering(0), recovering(0.3)} {
			rng, samples := rand.New(rand.NewPCG(5, 6)), [4][]float64{}
			for range 30 {
				p := position{chain: chain, policy: policy, rng: rng, grade: 1}
				p.run(0, 2000)
				for i, count := range [...]float64{p.Failures, p.Preventive, p.Inspections, p.Undetected} {
					samples[i] = append(samples[i], count/2000)
				}
			}
			got := degradation.NewProcess(chain).Rates(policy)
			for i, rate := range [...]float64{got.Failures, got.Preventive, got.Inspections, got.Undetected} {
				agrees(t, fmt.Sprint(name, " rate ", i), rate, samples[i], 1e-3)
			}
		}
	}
}

func TestForecastAgreesWithSimulation(t *testing.T) {
	const due, horizon = 0.3, 3.1
	chain := recovering(0.2)
	for name, policy := range policies {
		if policy.Restart {
			continue
		}
		got := degradation.NewProcess(chain).Forecast(policy, []degradation.Unit{{Chances: []float64{0, 1}, Due: due}}, []float64{0.1, horizon})[0][1]
		rng, samples := rand.New(rand.NewPCG(7, 8)), [7][]float64{}
		for range 40000 {
			p := position{chain: chain, policy: policy, rng: rng, grade: 2}
			p.run(due, horizon)
			miss := p.Failures - got.Failures
			for i, x := range [...]float64{p.Failures, p.Preventive, p.Inspections, p.Undetected, miss * miss, 1 - min(p.Failures, 1), 1 - min(math.Abs(float64(p.grade-2)), 1)} {
				samples[i] = append(samples[i], x)
			}
		}
		lattice := 0.0
		if len(policy.Intervals) > 1 || policy.Spread != nil {
			lattice = 0.02
		}
		for i, x := range [...]float64{got.Failures, got.Preventive, got.Inspections, got.Undetected, got.Variance, 1 - got.FailureProbability, got.Chances[1]} {
			agrees(t, fmt.Sprint(name, " figure ", i), x, samples[i], lattice)
		}
		testenv.Close(t, name+" chances", floats.Sum(got.Chances), 1, 1e-12)
	}
}

func TestExtremesStayFinite(t *testing.T) {
	immortal := degradation.Stepwise([]float64{1}, []float64{0.5, 0})
	if life := immortal.MeanLife(1); !math.IsInf(life, 1) {
		t.Errorf("a unit that may never fail has a mean life of %g", life)
	}
	trapped := degradation.NewProcess(immortal).Rates(degradation.Policy{Intervals: []float64{2}})
	testenv.Within(t, "failures once trapped", trapped.Failures, 0, 1e-60)
	testenv.Close(t, "inspections once trapped", trapped.Inspections, 0.5, 1e-12)

	process := degradation.NewProcess(recovering(0))
	rare := process.Rates(degradation.Policy{Intervals: []float64{1e30}, Limit: 2})
	testenv.Close(t, "failures under very rare tests", rare.Failures, 1/recovering(0).MeanLife(1), 1e-9)
	constant := degradation.Policy{Intervals: []float64{1e-12}, Limit: 2}
	testenv.Close(t, "failures under constant watch", process.Rates(constant).Failures, 0.05, 1e-9)
	watched := process.Forecast(constant, []degradation.Unit{{Chances: []float64{1}}}, []float64{1})[0][0]
	testenv.Close(t, "their forecast", watched.Failures, 0.05, 1e-3)
	testenv.Close(t, "its inspections", watched.Inspections, 1e12, 1e-3)
}

func TestBadInputGivesNaN(t *testing.T) {
	process, fresh := degradation.NewProcess(recovering(0)), []degradation.Unit{{Chances: []float64{1}}}
	ragged := degradation.NewProcess(degradation.Chain{Moves: [][]float64{{0, 1}}, Failure: []float64{0, 1}})
	for name, got := range map[string]float64{
		"no chain":           new(degradation.Process).Rates(degradation.Policy{}).Failures,
		"a missing row":      ragged.Rates(policies["fixed"]).Failures,
		"its forecast":       ragged.Forecast(policies["fixed"], fresh, []float64{1})[0][0].Failures,
		"its best interval":  ragged.BestInterval(policies["fixed"], func(r degradation.Tally) float64 { return r.Failures }),
		"grade 0":            recovering(0).MeanLife(0),
		"an interval of 0":   process.Rates(degradation.Policy{Intervals: []float64{0}}).Failures,
		"half a spread":      process.Rates(degradation.Policy{Intervals: []float64{1}, Spread: []degradation.Gap{{Multiple: 1, Chance: 0.5}}}).Failures,
		"a unit in no grade": process.Forecast(policies["fixed"], []degradation.Unit{{}}, []float64{1})[0][0].Failures,
		"an endless horizon": process.Forecast(policies["fixed"], fresh, []float64{math.Inf(1)})[0][0].Failures,
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s gives %g", name, got)
		}
	}
}

func BenchmarkRates(b *testing.B) {
	process := degradation.NewProcess(degradation.Stepwise([]float64{0.005, 0.004, 0.004}, []float64{5e-5, 2e-4, 7e-4, 0.008}))
	policy := degradation.Policy{Intervals: []float64{90}, Limit: 3}
	for b.Loop() {
		policy.Intervals[0] = 210 - policy.Intervals[0]
		process.Rates(policy)
	}
}
