package repairs

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// mostLives is the longest time that is solved, in median lives.
const mostLives = 80

var errTooLong = errors.New("the time is more than 80 median lives, which is too long to solve accurately")

type timesIn struct {
	Time    float64  `yaml:"time" check:"required,positive" help:"from new"`
	Since   *float64 `yaml:"since" check:"nonnegative" help:"an earlier time, for reliability_since"`
	Mission *float64 `yaml:"mission" check:"nonnegative" help:"a further time, for reliability_ahead"`
}

type generalOut struct {
	Failures float64  `yaml:"expected_failures" help:"by the time: the g-renewal function"`
	Rate     float64  `yaml:"failure_rate" help:"at the time: the g-renewal density"`
	Since    *float64 `yaml:"reliability_since" help:"chance of no failure from the earlier time to the time"`
	Ahead    *float64 `yaml:"reliability_ahead" help:"chance of no failure in the mission that follows the time"`
}

func (in timesIn) solve(p renewal.General, d life.Distribution) (out generalOut, err error) {
	if in.Time > mostLives*d.Quantile(0.5) {
		return out, errTooLong
	}
	if in.Since != nil && *in.Since > in.Time {
		return out, errors.New("since must not be after time")
	}
	mean := p.Function(in.Time, d)
	if out.Failures, out.Rate = mean.End(), mean.Slope(in.Time); !numeric.Finite(out.Failures) {
		return out, errors.New("the life is too nearly fixed, or the failures too many, to solve for")
	}
	if in.Mission != nil {
		ahead := unfailed(p, mean, in.Time+*in.Mission)
		out.Ahead = &ahead
	}
	if in.Since != nil {
		since := math.Exp(p.First(in.Time))
		if *in.Since > 0 {
			since = unfailed(p, p.Function(*in.Since, d), in.Time)
		}
		out.Since = &since
	}
	return out, nil
}

// unfailed returns the chance of no failure from the end of a g-renewal function to
// a later time: either there was none at all, or the last one's life has lasted.
func unfailed(p renewal.General, mean renewal.Curve, until float64) float64 {
	sum := func(stride int) (total float64) {
		for i := stride; i < len(mean.Values); i += stride {
			middle := (float64(i) - float64(stride)/2) * mean.Step
			total += (mean.Values[i] - mean.Values[i-stride]) * math.Exp(p.After(middle)(until-middle))
		}
		return total
	}
	return numeric.Clamp(math.Exp(p.First(until))+(4*sum(1)-sum(2))/3, 0, 1)
}

type kijimaIn struct {
	Life   catalog.Law `yaml:"life" check:"required" help:"time to the first failure"`
	Effect float64     `yaml:"repair_effect" check:"required,probability" help:"share of age that a repair removes: 0 is minimal repair, and 1 renewal"`
}

type generalIn struct {
	kijimaIn `yaml:",inline"`
	timesIn  `yaml:",inline"`
}

func generalRepair(in generalIn) (generalOut, error) {
	return in.solve(renewal.KijimaI(in.Life.Distribution, 1-in.Effect, 0, 0), in.Life.Distribution)
}

type overhaulIn struct {
	kijimaIn `yaml:",inline"`
	WholeAge bool    `yaml:"whole_age" help:"true where that is a share of the whole age (Kijima II), not of the age gained since the last repair"`
	Repair   float64 `yaml:"failure_cost" check:"required,positive" help:"of each repair"`
	Overhaul float64 `yaml:"overhaul_cost" check:"required,positive" help:"of an overhaul to as new"`
}

type overhaulOut struct {
	Interval float64 `yaml:"best_interval" help:"to about 1%; null where the cost is still falling at 80 median lives"`
	CostRate float64 `yaml:"cost_rate" help:"at that interval, or else that of the failures at 80 median lives"`
}

// generalOverhaul looks over ever longer spans, each solved on its own grid.
func generalOverhaul(in overhaulIn) (overhaulOut, error) {
	unit := repairmath.Kijima{Life: in.Life.Distribution, Effect: in.Effect, WholeAge: in.WholeAge}
	median, best := unit.Life.Quantile(0.5), overhaulOut{math.Inf(1), math.Inf(1)}
	from, late := median/1e4, 0.0
	for _, lives := range []float64{1.25, 2.5, 5, 10, 20, 40, mostLives} {
		span := lives * median
		count := unit.Count(nil, 0, span)
		cost := func(t float64) float64 {
			failures, _ := count(t)
			return (in.Repair*failures + in.Overhaul) / t
		}
		points := numeric.Geometric(from, span, 40)
		for i := 1; i < len(points)-1; i++ {
			if c := cost(points[i]); c < cost(points[i-1]) && c <= cost(points[i+1]) && c < best.CostRate*(1+1e-3) {
				if t, least := numeric.Minimize(cost, points[i-1], points[i+1]); least < best.CostRate*(1-1e-3) {
					best = overhaulOut{t, least}
				}
			}
		}
		from, late = span/1.5, (cost(span)-0.75*cost(0.75*span))*4
	}
	if late < best.CostRate {
		return overhaulOut{math.Inf(1), late}, nil
	}
	if !numeric.Finite(best.CostRate) {
		return best, errors.New("the life must have a hazard at every age")
	}
	return best, nil
}

type effectsIn struct {
	Life    catalog.Law `yaml:"life" check:"required" help:"time to the first failure"`
	Effects []float64   `yaml:"repair_effects" check:"required,probability" help:"the shares of age that a repair may remove"`
	Weights []float64   `yaml:"weights" check:"positive" help:"how likely each is, in proportion; by default all alike"`
}

func (in effectsIn) chances() ([]float64, error) {
	chances := make([]float64, len(in.Effects))
	if n := len(chances); n == 0 || n > 20 || in.Weights != nil && len(in.Weights) != n {
		return nil, errors.New("give from 1 to 20 repair_effects, and as many weights or none")
	}
	if copy(chances, in.Weights) == 0 {
		floats.AddConst(1, chances)
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return chances, nil
}

type effectiveIn struct {
	effectsIn `yaml:",inline"`
	timesIn   `yaml:",inline"`
}

func effectiveAge(in effectiveIn) (generalOut, error) {
	chances, err := in.chances()
	if err != nil {
		return generalOut{}, err
	}
	d := in.Life.Distribution
	return in.solve(renewal.General{First: d.LogSurvival, After: func(y float64) func(float64) float64 {
		next := make(lifelaw.Mixture, len(chances))
		for i, chance := range chances {
			next[i] = lifelaw.Population{Share: chance, Life: life.Residual{Of: d, Age: (1 - in.Effects[i]) * y}}
		}
		return next.LogSurvival
	}}, d)
}

type mixedIn struct {
	First   float64 `yaml:"first_rate" check:"required,positive" help:"failure rate of one kind of life"`
	Second  float64 `yaml:"second_rate" check:"required,positive" help:"that of the other"`
	Share   float64 `yaml:"first_share" check:"required,probability" help:"chance of the first kind, for a life that begins at time 0"`
	Fading  float64 `yaml:"fading" check:"required,nonnegative" help:"for one that begins at time y, that chance is multiplied by exp(−fading·y)"`
	timesIn `yaml:",inline"`
}

func mixedRates(in mixedIn) (generalOut, error) {
	after := func(y float64) func(float64) float64 {
		share := in.Share * math.Exp(-in.Fading*y)
		return lifelaw.Mixture{
			{Share: share, Life: life.Exponential{Rate: in.First}}, {Share: 1 - share, Life: life.Exponential{Rate: in.Second}},
		}.LogSurvival
	}
	return in.solve(renewal.General{First: after(0), After: after}, life.Exponential{Rate: max(in.First, in.Second)})
}

type randomIn struct {
	effectsIn `yaml:",inline"`
	WholeAge  bool    `yaml:"whole_age" help:"true where those are shares of the whole age (Kijima II), not of the age gained since the last repair"`
	Time      float64 `yaml:"time" check:"required,positive" help:"from new"`
}

type randomOut struct {
	Failures float64 `yaml:"expected_failures" help:"by the time"`
	StdError float64 `yaml:"std_error" help:"of the simulation"`
}

// randomEffect simulates, as the failure times are then no Markov chain.
func randomEffect(in randomIn) (randomOut, error) {
	chances, err := in.chances()
	if err != nil {
		return randomOut{}, err
	}
	if median := in.Life.Distribution.Quantile(0.5); !(median > 0) {
		return randomOut{}, errors.New("half of the lives end at once, which is too many to simulate")
	}
	floats.CumSum(chances, chances)
	rng, d := numeric.Seeded("random_effect_repair"), in.Life.Distribution
	var counts []float64
	const allLives, fewestRuns = 400_000, 100
	errTooMany := errors.New("there are too many failures by that time to simulate")
	for lives := allLives; lives > 0; {
		count := 0.0
		for age, time := 0.0, 0.0; lives > 0; count++ {
			if count > 4*allLives/fewestRuns {
				return randomOut{}, errTooMany
			}
			gap := life.Residual{Of: d, Age: age}.Quantile(rng.Float64())
			if lives, time = lives-1, time+gap; time > in.Time {
				counts = append(counts, count)
				break
			}
			k := 0
			for u := rng.Float64(); k < len(chances)-1 && u > chances[k]; {
				k++
			}
			if in.WholeAge {
				age *= 1 - in.Effects[k]
			}
			age += (1 - in.Effects[k]) * gap
		}
	}
	if len(counts) < fewestRuns {
		return randomOut{}, errTooMany
	}
	mean, deviation := stat.MeanStdDev(counts, nil)
	return randomOut{mean, stat.StdErr(deviation, float64(len(counts)))}, nil
}
