package delaytime

import (
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// BestInterval returns a schedule with its interval changed to that at which an
// objective is least. The zero schedule is periodic inspection, counted from each
// renewal. The interval is +Inf where inspection does not pay, 0 where it is free,
// and NaN where the laws are too extreme to work with.
func (c Component) BestInterval(s Schedule, objective func(Rates) float64) Schedule {
	if _, ok := c.part(); !ok {
		return Schedule{Interval: math.NaN()}
	}
	cost := func(interval float64) float64 {
		s.Interval = interval
		return objective(c.Rates(s))
	}
	delay := c.Delay.Quantile(0.5)
	life := c.Onset.Quantile(0.9) + delay
	shortest := min(delay, life/4) / 20
	if !(shortest > 0) || !numeric.Finite(life/shortest+cost(math.Inf(1))) {
		return Schedule{Interval: math.NaN()}
	}
	s.Interval, _ = numeric.BestInterval(cost, numeric.Search{Lo: max(shortest, 1e-6*life), Hi: 2 * life, Never: cost(math.Inf(1)), PerDecade: 8})
	return s
}

// listed is the most inspections that a schedule lists before it turns periodic.
const listed = 400

// BestSchedule returns the best inspection ages for a part whose risk changes with
// age (Christer, 2002, 4.9). The first age is free, and the logarithms of the later
// gaps are quadratic in those of their numbers. The result is never worse than the
// best periodic schedule, and is that one where a life would hold thousands of
// inspections.
func (c Component) BestSchedule(objective func(Rates) float64) Schedule {
	periodic := c.BestInterval(Schedule{}, objective)
	if !numeric.Finite(periodic.Interval) {
		return periodic
	}
	last := c.Onset.Quantile(0.999)
	if !(periodic.Interval > last/(10*listed)) {
		return periodic
	}
	// The gap is about the periodic one at the middle of a life.
	middle := math.Log(max(c.Onset.Quantile(0.5)/periodic.Interval, 2))
	schedule := func(x []float64) delaymath.Schedule {
		s := delaymath.Schedule{Ages: []float64{periodic.Interval * math.Exp(x[0]-x[2]*middle)}}
		for n := 2.0; ; n++ {
			v := math.Log(n) - middle
			s.Interval = periodic.Interval * math.Exp(numeric.Clamp(x[1]+v*(x[2]+v*x[3]/4), -3, 5))
			if s.Last() > last || n > listed {
				return s
			}
			s.Ages = append(s.Ages, s.Last()+s.Interval)
		}
	}
	// Gaps in proportion to 1/√hazard are nearly best. The shape is that of the
	// Weibull with the same quartiles.
	shape := 1.5725 / math.Log(c.Onset.Quantile(0.75)/c.Onset.Quantile(0.25))
	power := (1 - shape) / (1 + shape)
	part, _ := c.part() // one part for every trial, which then share its tables
	part.Prepare()
	cost := func(s delaymath.Schedule) float64 { return objective(walk(&part, s).rates()) }
	best, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 { return cost(schedule(x)) }},
		[]float64{-power, 0, power, 0},
		&optimize.Settings{FuncEvaluations: 300, Converger: &optimize.FunctionConverge{Relative: 1e-5, Iterations: 20}},
		&optimize.NelderMead{SimplexSize: 0.15})
	if err != nil || !(best.F < objective(c.Rates(periodic))*(1-1e-5)) {
		return periodic
	}
	return Schedule(schedule(best.X))
}

// BestReplacement returns the best periodic inspection joined with a replacement
// age, which is a whole number of intervals. ReplaceAt is 0 where replacement adds
// nothing, and Interval is +Inf where inspection adds nothing.
func (c Component) BestReplacement(objective func(Rates) float64) Schedule {
	cost := func(s Schedule) float64 { return objective(c.Rates(s)) }
	best := c.BestInterval(Schedule{}, objective)
	if !(best.Interval > 0) {
		return best
	}
	least := cost(best) * (1 - 1e-5)
	young, old := c.Onset.Quantile(0.5)/50, c.Onset.Quantile(0.999)+c.Delay.Quantile(0.5)
	for n, worse, before := 1.0, 0, math.Inf(1); n <= listed && worse < 3; n = max(n+1, math.Floor(1.1*n)) {
		every := func(age float64) Schedule {
			if n == 1 {
				return Schedule{Interval: math.Inf(1), ReplaceAt: age}
			}
			return Schedule{Interval: age / n, ReplaceAt: age}
		}
		logAge, value := numeric.Minimize(func(v float64) float64 { return cost(every(math.Exp(v))) }, math.Log(young), math.Log(old))
		if value < least {
			best, least = every(math.Exp(logAge)), value
		}
		if worse++; value < before {
			worse = 0
		}
		before = value
	}
	return best
}
