package delaytime

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// defectChain is the Markov chain of the number of defects in a plant whose
// failures are inspections too. Failures are then no longer Poisson, so the chain
// takes the place of Christer's approximation by independent increments.
//
// A distribution over it is a row vector with one more place, which counts the
// failures so far.
type defectChain struct {
	states                int
	generator, inspection *mat.Dense
}

// maxDefects bounds the chain. Each failure clears most defects, so it is reached
// only if hundreds arise within one mean delay.
const maxDefects = 100

func (p *Plant) defectChain() (c defectChain, ok bool) {
	delay, memoryless := p.Delay.(life.Exponential)
	arrival, sudden, miss := p.DefectRate*(1-p.ZeroDelay), p.DefectRate*p.ZeroDelay, 1-p.Detection
	load := arrival / delay.Rate
	if !memoryless || p.SurgeRate > 0 || !(load >= 0) {
		return c, false
	}
	most := min(load, 3*math.Sqrt(load/max(1-miss*miss, 1e-3)))
	n := int(min(most+5*math.Sqrt(most)+6, maxDefects))
	c = defectChain{n, mat.NewDense(n+1, n+1, nil), mat.NewDense(n+1, n+1, nil)}
	c.inspection.Set(0, 0, 1)
	c.inspection.Set(n, n, 1)
	for i := range n {
		left, row := c.inspection.RawRowView(i), c.generator.RawRowView(i)
		if i > 0 {
			for j, chance := range c.inspection.RawRowView(i - 1)[:i] {
				left[j] += chance * p.Detection
				left[j+1] += chance * miss
				row[j] += float64(i) * delay.Rate * chance
			}
		}
		for j, chance := range left[:i+1] {
			row[j] += sudden * chance
		}
		row[n] = sudden + float64(i)*delay.Rate
		row[i] -= row[n]
		if i+1 < n {
			row[i], row[i+1] = row[i]-arrival, arrival
		}
	}
	return c, true
}

func (c defectChain) over(time float64) *mat.Dense {
	var scaled, step mat.Dense
	scaled.Scale(time, c.generator)
	step.Exp(&scaled)
	return &step
}

func (c defectChain) period(interval float64) *mat.Dense {
	step := c.over(interval)
	step.Mul(step, c.inspection)
	return step
}

func (p *Plant) opportunisticRates(interval float64) Rates {
	nan := math.NaN()
	unknown := Rates{Failures: nan, Finds: nan, Inspections: 1 / interval}
	c, ok := p.defectChain()
	if !ok {
		return unknown
	}
	// Balance holds for the generator, or else for a period's step less the identity.
	n, change, length := c.states, c.generator, 1.0
	if !math.IsInf(interval, 1) {
		change, length = c.period(interval), interval
		for i := range n {
			change.Set(i, i, change.At(i, i)-1)
		}
	}
	balance, total := mat.DenseCopyOf(change.Slice(0, n, 0, n).T()), mat.NewVecDense(n, nil)
	for i := range n {
		balance.Set(0, i, 1)
	}
	total.SetVec(0, 1)
	var steady mat.VecDense
	if steady.SolveVec(balance, total) != nil {
		return unknown
	}
	failures := mat.Dot(&steady, change.Slice(0, n, 0, n+1).(*mat.Dense).ColView(n)) / length
	return Rates{Failures: failures, Finds: max(p.DefectRate-failures, 0), Inspections: 1 / interval}
}

// opportunisticForecast corrects the counts in outlooks made without the extra
// inspections. The chance of a first failure needs no correction.
func (p Plant) opportunisticForecast(present, due, interval float64, horizons []float64, outlooks []Outlook) {
	c, ok := p.defectChain()
	if !ok {
		for i := range outlooks {
			outlooks[i].Failures, outlooks[i].Variance, outlooks[i].Finds = math.NaN(), math.NaN(), math.NaN()
		}
		return
	}
	state := mat.NewDense(1, c.states+1, nil)
	chance, rest := math.Exp(-present), 1.0
	for i := range c.states - 1 {
		state.Set(0, i, chance)
		chance, rest = chance*present/float64(i+1), rest-chance
	}
	state.Set(0, c.states-1, rest)
	var period *mat.Dense
	last, done := 0.0, 0.0
	for i, h := range horizons {
		o := &outlooks[i]
		for ; done < o.Inspections; done++ {
			if done == 0 {
				state.Mul(state, c.period(due))
				last = due
				continue
			}
			if period == nil {
				period = c.period(interval)
			}
			state.Mul(state, period)
			last += interval
		}
		var end mat.Dense
		end.Mul(state, c.over(max(h-last, 0)))
		left := 0.0
		for n, chance := range end.RawRowView(0)[:c.states] {
			left += float64(n) * chance
		}
		o.Failures = end.At(0, c.states)
		o.Variance = o.Failures // an upper bound: each failure makes the next less likely
		o.Finds = max(present+p.DefectRate*h-left-o.Failures, 0)
	}
}
