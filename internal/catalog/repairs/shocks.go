package repairs

import (
	"cmp"
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

type shocksIn struct {
	Rate        float64     `yaml:"shock_rate" check:"required,positive" help:"shocks for each time unit"`
	Damage      catalog.Law `yaml:"damage" check:"required" help:"of one shock"`
	Sensitivity float64     `yaml:"sensitivity" check:"positive" help:"a shock causes a failure with probability 1 − exp(−sensitivity·total damage); default 1"`
	costsIn     `yaml:",inline"`
}

func (in shocksIn) shocks() repairmath.Shocks {
	return repairmath.Shocks{Frequency: in.Rate, Damage: in.Damage.Distribution, Sensitivity: cmp.Or(in.Sensitivity, 1)}
}

type shockCostIn struct {
	shocksIn  `yaml:",inline"`
	Intervals []float64 `yaml:"intervals" check:"required,positive" help:"before each service, and lastly before the overhaul"`
	Effects   []float64 `yaml:"service_effects" check:"probability" help:"share of the damage that each service in turn removes; the last stands for any after it"`
}

type costOut struct {
	CostRate float64 `yaml:"cost_rate" help:"for each time unit in the long run"`
}

func shockCost(in shockCostIn) (costOut, error) {
	if n := len(in.Intervals); n == 0 || n > mostListed || n > 1 && len(in.Effects) == 0 {
		return costOut{}, errors.New("give from 1 to 100 intervals, and the effect of the services between them")
	}
	unit := repair.Minimal{Intensity: in.shocks(), Services: removing(in.Effects)}
	return costOut{unit.CostRate(in.Intervals, repair.Costs(in.costsIn))}, nil
}

type shockBestIn struct {
	shocksIn `yaml:",inline"`
	Effect   float64 `yaml:"service_effect" check:"required,min=0.001,max=1" help:"share of the damage that each service removes"`
	Interval float64 `yaml:"interval" check:"positive" help:"between jobs, if it is given"`
	Periods  int     `yaml:"periods" check:"min=1,max=10000" help:"services and the overhaul in one cycle, if that is given"`
}

type shockBestOut struct {
	Periods   float64   `yaml:"periods" help:"services and the overhaul in one cycle; null for services and no overhaul"`
	Interval  float64   `yaml:"interval" help:"between jobs; null where no work pays"`
	CostRate  float64   `yaml:"cost_rate" help:"for each time unit in the long run"`
	PeakGains []float64 `yaml:"peak_gains" help:"the most that the second to sixth periods of a cycle can each gain, at any interval"`
	Threshold float64   `yaml:"threshold" help:"the gain below which a period cannot pay for its service"`
}

// evenShocks is the cost of even cycles in closed form, endless ones included.
type evenShocks struct {
	shocksIn
	// harm is the chance that a first shock causes a failure. The chance of surviving
	// the damage carried into period k is exp(−shocks in a period·carried[k]); the last
	// entry holds for all later periods.
	harm    float64
	carried []float64
}

func newEvenShocks(in shockBestIn) evenShocks {
	harm := func(share float64) float64 {
		s := in.shocks()
		s.Sensitivity *= share
		return s.Rate(0) / s.Frequency
	}
	e := evenShocks{shocksIn: in.shocksIn, harm: harm(1), carried: []float64{0}}
	for kept := 1 - in.Effect; kept > 1e-12; kept *= 1 - in.Effect {
		e.carried = append(e.carried, e.carried[len(e.carried)-1]+harm(kept))
	}
	return e
}

func (e evenShocks) carriedInto(k int) float64 { return e.carried[min(k, len(e.carried)-1)] }

// cycle returns the cost rate of so many periods of an interval, and that number.
// Given 0, it takes the best number, which may be +Inf.
func (e evenShocks) cycle(interval float64, periods int) (costRate, taken float64) {
	shocks := e.Rate * interval
	// cost is what a period that ends in a service adds to failing at every shock.
	cost := func(k int) float64 {
		return e.Service + e.Repair*(1-e.harm)/e.harm*math.Expm1(-shocks*e.harm)*math.Exp(-shocks*e.carriedInto(k))
	}
	total := e.Overhaul - e.Service
	for k := range max(periods, len(e.carried)) {
		total += cost(k)
		if mean := total / float64(k+1); k+1 == periods || periods == 0 && cost(k+1) >= mean {
			return e.Rate*e.Repair + mean/interval, float64(k + 1)
		}
	}
	return e.Rate*e.Repair + cost(len(e.carried))/interval, math.Inf(1)
}

func shockBest(in shockBestIn) (shockBestOut, error) {
	e := newEvenShocks(in)
	out := shockBestOut{Interval: in.Interval, Threshold: in.Service / in.Repair * e.harm / (1 - e.harm)}
	for k := 1; k <= 5; k++ {
		share := e.carriedInto(k) / (e.harm + e.carriedInto(k))
		out.PeakGains = append(out.PeakGains, (1-share)*math.Pow(share, e.carriedInto(k)/e.harm))
	}
	if in.Interval == 0 {
		scale := 1 / (in.Rate * e.harm)
		out.Interval, out.CostRate = numeric.BestInterval(func(interval float64) float64 {
			cost, _ := e.cycle(interval, in.Periods)
			return cost
		}, numeric.Search{Lo: scale / 1000, Hi: scale * 100, Never: in.Rate * in.Repair, PerDecade: 60})
	}
	if out.Periods = math.Inf(1); numeric.Finite(out.Interval) {
		out.CostRate, out.Periods = e.cycle(out.Interval, in.Periods)
	}
	return out, nil
}

type passageIn struct {
	Damage  catalog.Law `yaml:"damage" check:"required" help:"that each period adds; it should have a density"`
	Effect  float64     `yaml:"service_effect" check:"required,probability" help:"share of the damage that is removed after each period"`
	Limit   float64     `yaml:"limit" check:"required,positive" help:"the damage past which the unit has failed"`
	Periods int         `yaml:"periods" check:"required,min=1,max=10000" help:"for the chance of surviving"`
}

type passageOut struct {
	Survival float64 `yaml:"survival" help:"chance that the limit is not passed in those periods"`
	Mean     float64 `yaml:"mean_periods" help:"up to and including the one in which it is passed"`
}

// damagePassage cuts the damage into bands, and extrapolates to bands of no width.
func damagePassage(in passageIn) (passageOut, error) {
	d := in.Damage.Distribution
	if d.Quantile(0.8)-d.Quantile(0.2) < in.Limit/100 {
		return passageOut{}, errors.New("one period's damage varies by less than a hundredth of the limit, which is too little to resolve")
	}
	coarse, err := in.onBands(200)
	if err != nil {
		return coarse, err
	}
	fine, err := in.onBands(400)
	return passageOut{numeric.Clamp((4*fine.Survival-coarse.Survival)/3, 0, 1), (4*fine.Mean - coarse.Mean) / 3}, err
}

func (in passageIn) onBands(n int) (passageOut, error) {
	fresh, failed, width := n, n+1, in.Limit/float64(n)
	var steps []markov.Transition
	for from := range n + 1 {
		kept, above := (1-in.Effect)*(float64(from)+0.5)*width, 1.0
		if from == fresh {
			kept = 0
		}
		for to := int(kept / width); to < n; to++ {
			next := life.Survival(in.Damage.Distribution, max(float64(to+1)*width-kept, 0))
			steps, above = append(steps, markov.Transition{From: from, To: to, Rate: max(above-next, 0)}), next
		}
		steps = append(steps, markov.Transition{From: from, To: failed, Rate: above})
	}
	chain, err := markov.NewDiscrete(n+2, steps)
	if err != nil {
		return passageOut{}, err
	}
	start, end := make([]float64, n+2), make(markov.Set, n+2)
	start[fresh], end[failed] = 1, true
	then, err := chain.After(start, in.Periods)
	if err != nil {
		return passageOut{}, err
	}
	passage, err := chain.Passage(start, end)
	return passageOut{1 - then.At[failed], passage.Mean}, err
}
