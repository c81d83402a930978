package conditions

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cmp"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/flehinger"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

type gradeChainInput struct {
	Wear  `yaml:",inline"`
	Grade int     `yaml:"grade" check:"positive" help:"the grade now; default 1"`
	Time  float64 `yaml:"time" check:"required,nonnegative" help:"how far ahead to look"`
}

type gradeChainOutput struct {
	Grades    []float64 `yaml:"grades" help:"chance of each grade then"`
	Failed    float64   `yaml:"failed" help:"chance of having failed"`
	MeanLives []float64 `yaml:"mean_lives" help:"mean time to failure from each grade"`
}

func gradeChain() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "grade_chain", Answers: "the grade that a unit left alone will be in, and its remaining life",
		Source: "Osaki 2002, §8.4.2", Example: "{wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], time: 1}",
	}, func(in gradeChainInput) (out gradeChainOutput, err error) {
		chain, err := in.chain()
		n := len(in.Failure)
		if err != nil {
			return out, err
		} else if in.Grade > n {
			return out, fmt.Errorf("grade must be at most %d", n)
		}
		chances := make([]float64, n+1)
		chances[max(in.Grade, 1)-1] = 1
		grademath.Chain(chain).Wear().Advance(chances, in.Time)
		for grade := 1; grade <= n; grade++ {
			out.MeanLives = append(out.MeanLives, chain.MeanLife(grade))
		}
		out.Grades, out.Failed = chances[:n], chances[n]
		return out, nil
	})
}

type marginalInput struct {
	Wear           `yaml:",inline"`
	FailureCost    float64 `yaml:"failure_cost" check:"required,nonnegative" help:"cost of a failure"`
	PreventiveCost float64 `yaml:"preventive_cost" check:"required,nonnegative" help:"cost of replacing a marginal unit"`
	InspectionCost float64 `yaml:"inspection_cost" check:"required,nonnegative" help:"cost of a test"`
	Interval       float64 `yaml:"interval" check:"positive" help:"with control_limit, a plan to describe"`
	Limit          int     `yaml:"control_limit" check:"min=2" help:"that plan replaces at this grade or worse"`
	Times          `yaml:",inline"`
}

type limitChoice struct {
	Limit    float64 `yaml:"control_limit" help:"replace at this grade or worse"`
	Interval float64 `yaml:"interval" help:"best test interval; null if it is never to test"`
	Cost     float64 `yaml:"cost" help:"its cost"`
}

type marginalPlan struct {
	Position   `yaml:",inline"`
	BeforeTest []float64 `yaml:"before_test" help:"long-run chance of each grade below the limit just before a test, then of the rest"`
	CostRate   float64   `yaml:"cost_rate" help:"long-run cost a time unit"`
	Cost       float64   `yaml:"cost" help:"expected cost by time"`
}

type marginalOutput struct {
	Best       limitChoice   `yaml:"best" help:"the control limit and interval of least long-run cost rate"`
	ByLimit    []limitChoice `yaml:"by_limit" help:"the same for each control limit from 2"`
	NoTesting  float64       `yaml:"no_testing_cost_rate" help:"long-run cost rate with no tests"`
	BestToTime *limitChoice  `yaml:"best_to_time" help:"the plan of least total cost from new to time"`
	Plan       *marginalPlan `yaml:"plan" help:"counts, reliability, variances and costs of the plan given"`
}

func marginalTesting() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "marginal_testing", Answers: "the best test interval and control limit for a unit that wears through grades",
		Source:  "Flehinger 1962, Markov model, §1 and §3",
		Example: "{wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1}",
	}, func(in marginalInput) (out marginalOutput, err error) {
		chain, err := in.mortal()
		switch {
		case err != nil:
			return out, err
		case (in.Interval > 0) != (in.Limit > 0) || in.Limit > len(in.Failure):
			return out, fmt.Errorf("a plan needs both an interval and a control_limit of at most %d", len(in.Failure))
		case in.Interval > 0 && max(in.Time, in.From, in.Window) > 20000*in.Interval:
			return out, errors.New("time, from and window may each hold at most 20,000 tests")
		}
		m := marginal{in, chain, degradation.NewProcess(chain)}
		out.NoTesting = m.price(m.process.Rates(degradation.Policy{}))
		out.Best, out.ByLimit = m.choose(out.NoTesting, m.bestForEver)
		if in.Time > 0 {
			best, _ := m.choose(m.price(m.fromNew(degradation.Policy{}, in.Time).Tally), m.bestToTime)
			out.BestToTime = &best
		}
		if in.Interval > 0 {
			out.Plan = m.describe()
		}
		return out, nil
	})
}

type marginal struct {
	marginalInput
	chain   degradation.Chain
	process *degradation.Process
}

func every(interval float64, limit int) degradation.Policy {
	return degradation.Policy{Intervals: []float64{interval}, Limit: limit}
}

func (m marginal) price(t degradation.Tally) float64 {
	return m.FailureCost*t.Failures + m.PreventiveCost*t.Preventive + m.InspectionCost*t.Inspections
}

func (m marginal) outlook(p degradation.Policy, chances []float64, due, horizon float64) degradation.Outlook {
	return m.process.Forecast(p, []degradation.Unit{{Chances: chances, Due: due}}, []float64{horizon})[0][0]
}

func (m marginal) fromNew(p degradation.Policy, horizon float64) degradation.Outlook {
	return m.outlook(p, []float64{1}, floats.Sum(p.Intervals), horizon)
}

func (m marginal) choose(never float64, best func(limit int, never float64) (float64, float64)) (overall limitChoice, each []limitChoice) {
	overall = limitChoice{math.NaN(), math.Inf(1), never}
	for limit := 2; limit <= len(m.Failure); limit++ {
		interval, cost := best(limit, never)
		if each = append(each, limitChoice{float64(limit), interval, cost}); cost < overall.Cost {
			overall = each[len(each)-1]
		}
	}
	return overall, each
}

func (m marginal) bestForEver(limit int, never float64) (interval, cost float64) {
	if interval = m.process.BestInterval(degradation.Policy{Limit: limit}, m.price); math.IsInf(interval, 1) {
		return interval, never
	}
	// Free tests are made all the time.
	return interval, m.price(m.process.Rates(every(cmp.Or(interval, 1e-12*m.chain.MeanLife(1)), limit)))
}

// bestToTime tries each number of tests until their cost alone is too much. With n
// tests the interval lies above time/(n+1), and at most time/n.
func (m marginal) bestToTime(limit int, never float64) (interval, cost float64) {
	interval, cost = math.Inf(1), never
	total := func(t float64) float64 { return m.price(m.fromNew(every(t, limit), m.Time).Tally) }
	for n := 1.0; n*m.InspectionCost < cost && n < 10000; n += max(1, math.Floor(n/50)) {
		lo, hi := m.Time/(n+1)*(1+1e-7), m.Time/n
		t, c := lo, total(lo)
		if total(lo+(hi-lo)/1000) < c {
			t, c = numeric.Minimize(total, lo, hi)
		}
		if c < cost {
			interval, cost = t, c
		}
	}
	return interval, cost
}

func (m marginal) describe() *marginalPlan {
	policy := every(m.Interval, m.Limit)
	rates, counts, before := m.process.Rates(policy), m.fromNew(policy, m.Time), m.beforeTest()
	phase := max(m.From-numeric.Floor(m.From/m.Interval)*m.Interval, 0)
	reliability := func(then degradation.Outlook) float64 {
		return 1 - m.outlook(policy, then.Chances, m.Interval-phase, m.Window).FailureProbability
	}
	plan := &marginalPlan{
		Position: Position{
			counts.Failures, counts.Preventive, reliability(m.fromNew(policy, m.From)), reliability(m.outlook(policy, before, 0, phase)),
			1 / rates.Preventive, rates.Failures / rates.Preventive, rates.Failures, rates.Preventive, math.NaN(), math.NaN(),
		},
		BeforeTest: append(slices.Clone(before[:m.Limit-1]), floats.Sum(before[m.Limit-1:])),
		CostRate:   m.price(rates), Cost: m.price(counts.Tally),
	}
	if general, err := m.general().Solve(flehinger.Question{}); err == nil {
		plan.FailureVariance, plan.PreventiveVariance = general.FailureVariance, general.PreventiveVariance
	}
	return plan
}

// beforeTest returns the long-run chance of each grade just before a test.
func (m marginal) beforeTest() []float64 {
	n := len(m.Failure)
	visits, moves, exits := make([]float64, n), make([]float64, n*n), make([]float64, n)
	for grade := range n {
		start := make([]float64, n)
		if start[0] = 1; grade+1 < m.Limit {
			start[0], start[grade] = 0, 1
		}
		copy(moves[grade*n:], m.outlook(degradation.Policy{}, start, 0, m.Interval).Chances[:n])
		exits[grade], moves[grade*n] = moves[grade*n], 0
	}
	visits[0] = 1
	markov.Occupy(visits, moves, exits)
	floats.Scale(1/floats.Sum(visits), visits)
	return visits
}

// general states the plan in Flehinger's general model, which gives the variances.
func (m marginal) general() flehinger.Model {
	chain := grademath.Chain(m.chain)
	n, q, wear := len(m.Failure), chain.Generator(), chain.Wear()
	return flehinger.Tested(m.Interval, -1/slices.Min(q), func(bool) flehinger.Ailing {
		chances, age := make([]float64, n+1), 0.0
		chances[0] = 1
		return func(to float64, remove bool) (failed, ailing float64) {
			wear.Advance(chances, max(to-age, 0))
			if age, ailing = to, floats.Sum(chances[m.Limit-1:n]); remove {
				clear(chances[m.Limit-1 : n])
			}
			return chances[n], ailing
		}
	})
}
