package repairables

import (
	"math"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// race is a state of a semi-Markov process. It is left when a timer of any law runs
// out, or sooner by a jump at a constant rate. With neither it is never left.
type race struct {
	timer life.Distribution // or nil
	then  int
	jumps []jump
}

type jump struct {
	to   int
	rate float64
}

// process is a set of races. It starts in state 0.
type process []race

func (r race) rate() (total float64) {
	for _, j := range r.jumps {
		total += j.rate
	}
	return total
}

// survival returns the chance that a stay outlasts t.
func (r race) survival(t float64) float64 {
	if r.timer == nil {
		return math.Exp(-r.rate() * t)
	}
	return math.Exp(r.timer.LogSurvival(t) - r.rate()*t)
}

// landmarks returns rising times from 0 between which a stay's law is smooth.
func (r race) landmarks() []float64 {
	points := []float64{0}
	for _, p := range [...]float64{0, 1e-9, 0.01, 0.2, 0.5, 0.8, 0.99, 1 - 1e-5, 1 - 1e-10, 1 - 1e-16} {
		if r.timer != nil {
			points = append(points, r.timer.Quantile(p))
		}
		points = append(points, -math.Log1p(-p)/r.rate())
	}
	points = slices.DeleteFunc(points, func(t float64) bool { return t < 0 || !numeric.Finite(t) })
	slices.Sort(points)
	return slices.Compact(points)
}

func (r race) integrate(f func(t float64) float64) float64 {
	return numeric.Integrate(f, append(r.landmarks(), math.Inf(1))...)
}

func (r race) stay() stay {
	rate := r.rate()
	switch {
	case rate == 0 && r.timer == nil:
		return stay{mean: math.Inf(1)}
	case rate == 0:
		mean := life.Mean(r.timer)
		return stay{mean, lifelaw.Variance(r.timer) + mean*mean, []exit{{r.then, 1, mean}}}
	}
	s := stay{mean: r.integrate(r.survival), square: r.integrate(func(t float64) float64 { return 2 * t * r.survival(t) })}
	for _, j := range r.jumps {
		if j.rate > 0 {
			s.exits = append(s.exits, exit{j.to, j.rate * s.mean, j.rate * s.square / 2})
		}
	}
	if r.timer != nil {
		wins := rate * r.integrate(r.unjumped)
		s.exits = append(s.exits, exit{r.then, wins, max(s.mean-rate*s.square/2, 0)})
	}
	return s
}

// running returns the integral from 0 of a function that dies away with the stay, or
// with the chance that no jump has come.
func (r race) running(f func(t float64) float64) func(t float64) float64 {
	rule, points, sums := numeric.Gauss(10), []float64{0}, []float64{0}
	for _, mark := range r.landmarks()[1:] {
		// No piece spans more than a doubling, so a fixed rule is enough.
		for from := points[len(points)-1]; from < mark; from = points[len(points)-1] {
			to := min(max(2*from, mark*1e-6, math.SmallestNonzeroFloat64), mark)
			points, sums = append(points, to), append(sums, sums[len(sums)-1]+rule.Integrate(f, from, to))
		}
	}
	return func(t float64) float64 {
		i := max(sort.SearchFloat64s(points, t)-1, 0)
		if i == len(points)-1 || t == 0 {
			return sums[i]
		}
		return sums[i] + rule.Integrate(f, points[i], t)
	}
}

// unjumped returns the chance that the timer has run out by t and no jump has come.
func (r race) unjumped(t float64) float64 { return math.Exp(-r.rate()*t) * life.CDF(r.timer, t) }

// kernels yields each state that may come next, with the chance of passing to it by
// a time.
func (r race) kernels(yield func(to int, cumulative func(t float64) float64)) {
	rate := r.rate()
	spent := life.Exponential{Rate: rate}.LimitedMean
	switch {
	case r.timer != nil && rate == 0:
		yield(r.then, r.unjumped)
	case r.timer != nil:
		spent = r.running(r.survival)
		before := r.running(r.unjumped)
		yield(r.then, func(t float64) float64 { return r.unjumped(t) + rate*before(t) })
	}
	for _, j := range r.jumps {
		if j.rate > 0 {
			yield(j.to, func(t float64) float64 { return j.rate * spent(t) })
		}
	}
}

func (p process) embedded() embedded {
	e := make(embedded, len(p))
	for i, r := range p {
		e[i] = r.stay()
	}
	return e
}

// entries returns the expected entries to each state by each node, counting the
// start: a state's are those of every state convolved with the law of passing to it.
func (p process) entries(g renewal.Grid) [][]float64 {
	var terms []renewal.Term
	forcing := make([][]float64, len(p))
	for from, r := range p {
		forcing[from] = make([]float64, g.N+1)
		r.kernels(func(to int, cumulative func(float64) float64) {
			terms = append(terms, renewal.Term{Row: to, Column: from, Kernel: g.Measure(cumulative)})
		})
	}
	forcing[0] = slices.Repeat([]float64{1}, g.N+1)
	return renewal.SolveSystem(terms, forcing)
}

// solve returns some function of the entries at t, extrapolated to a step of 0.
func (p process) solve(t float64, measure func(g renewal.Grid, entries [][]float64) []float64) float64 {
	if t == 0 {
		g := renewal.Grid{Step: 1, N: 1}
		return measure(g, p.entries(g))[0]
	}
	var laws []life.Distribution
	for _, r := range p {
		if r.timer != nil {
			laws = append(laws, r.timer)
		}
		if r.rate() > 0 {
			laws = append(laws, life.Exponential{Rate: r.rate()})
		}
	}
	return max(renewal.Refine(t, func(g renewal.Grid) []float64 { return measure(g, p.entries(g)) }, laws...).End(), 0)
}

// entered returns the expected entries to a state by t, counting the start.
func (p process) entered(state int, t float64) float64 {
	return p.solve(t, func(_ renewal.Grid, entries [][]float64) []float64 { return entries[state] })
}

// stays returns the chance of being in state 0 all through a window.
func (p process) stays(w window) float64 {
	lasts := p[0].survival(w.Span)
	return min(p.solve(w.Time, func(g renewal.Grid, entries [][]float64) []float64 {
		// Of the visits begun that outlast the span, take away those that end too soon.
		chance := g.Measure(func(t float64) float64 { return lasts - p[0].survival(w.Span+t) }).Convolve(entries[0])
		for i, begun := range entries[0] {
			chance[i] = lasts*begun - chance[i]
		}
		return chance
	}), 1)
}

// failure returns the time until the last state is first entered.
func (p process) failure(m mission) (failureTime, error) {
	last := len(p) - 1
	stopped := append(slices.Clone(p[:last]), race{})
	mean, square, err := stopped.embedded().passage(last)
	if err != nil {
		return failureTime{}, err
	}
	out := failureTime{Mean: mean[0], Variance: square[0] - mean[0]*mean[0]}
	if m.Time != nil {
		failed := min(stopped.entered(last, *m.Time), 1)
		out.Reliability, out.Unreliability = new(1-failed), &failed
	}
	return out, nil
}
