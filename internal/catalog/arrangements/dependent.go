package arrangements

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
)

// decline returns the life of a system that starts with a number of stages left,
// and fails when none is.
func decline(stages int, t float64, next func(left int, jump func(to int, rate float64))) (lifetime, error) {
	chain, states, err := markov.Explore(stages, markov.MaxStates, func(left int, jump func(int, float64)) {
		if left > 0 {
			next(left, jump)
		}
	})
	if err != nil {
		return lifetime{}, err
	}
	l, err := chain.Lifetime(chain.Start(0), chain.Where(func(i int) bool { return states[i] == 0 }), t)
	return newLifetime(coherent.Chance{Works: l.Survived, Fails: l.Arrived}, l.Mean, l.Variance), err
}

type commonShockInput struct {
	Quorum  quorum  `yaml:",inline"`
	Rate    float64 `yaml:"shock_rate" check:"required,positive" help:"rate of shocks"`
	Kill    float64 `yaml:"kill_probability" check:"required,positive,probability" help:"chance that a shock kills a given part"`
	Mission mission `yaml:",inline"`
}

func commonShock(in commonShockInput) (lifetime, error) {
	if err := in.Quorum.check(); err != nil {
		return lifetime{}, err
	}
	fatal := in.Quorum.Units - in.Quorum.Need + 1
	if fatal > 1000 {
		return lifetime{}, errors.New("units may exceed need by at most 999")
	}
	return decline(fatal, in.Mission.Time, func(left int, jump func(int, float64)) {
		alive := left + in.Quorum.Need - 1
		jump(0, in.Rate*coherent.Alike(in.Quorum.Need, alive, coherent.Failing(in.Kill)).Fails)
		for killed := 1; killed < left && in.Kill < 1; killed++ {
			jump(left-killed, in.Rate*distuv.Binomial{N: float64(alive), P: in.Kill}.Prob(float64(killed)))
		}
	})
}

type pairRates struct {
	First  float64 `yaml:"rate_1" check:"required,nonnegative" help:"failure rate of the first unit by itself"`
	Second float64 `yaml:"rate_2" check:"required,nonnegative" help:"failure rate of the second unit by itself"`
}

// life returns the life of a parallel pair, given the rates of each lone survivor
// and of both failing at once. A stage's bits are the units that work.
func (p pairRates) life(alone pairRates, together, t float64) (lifetime, error) {
	return decline(3, t, func(working int, jump func(int, float64)) {
		if jump(0, [...]float64{1: alone.First, 2: alone.Second, 3: together}[working]); working == 3 {
			jump(2, p.First)
			jump(1, p.Second)
		}
	})
}

type marshallOlkinInput struct {
	Rates   pairRates `yaml:",inline"`
	Common  float64   `yaml:"common_rate" check:"required,nonnegative" help:"rate of shocks that fail both"`
	Mission mission   `yaml:",inline"`
}

type marshallOlkinOutput struct {
	Series       float64 `yaml:"series" help:"chance that both survive"`
	Parallel     float64 `yaml:"parallel" help:"chance that at least one does"`
	ParallelMean float64 `yaml:"parallel_mean" help:"mean time until both have failed"`
}

func marshallOlkin(in marshallOlkinInput) (marshallOlkinOutput, error) {
	r, t := in.Rates, in.Mission.Time
	l, err := r.life(pairRates{r.First + in.Common, r.Second + in.Common}, in.Common, t)
	return marshallOlkinOutput{math.Exp(-(r.First + r.Second + in.Common) * t), l.Odds.Works, l.Mean}, err
}

type loadSharingInput struct {
	Rates       pairRates `yaml:",inline"`
	FirstAlone  float64   `yaml:"rate_1_alone" check:"required,positive" help:"rate of the first unit once it carries the whole load"`
	SecondAlone float64   `yaml:"rate_2_alone" check:"required,positive" help:"the same for the second"`
	Mission     mission   `yaml:",inline"`
}

func loadSharing(in loadSharingInput) (lifetime, error) {
	return in.Rates.life(pairRates{in.FirstAlone, in.SecondAlone}, 0, in.Mission.Time)
}

type pureDeathInput struct {
	Rates       []float64 `yaml:"rates" check:"required,positive" help:"total failure rate in each stage, in order"`
	Catastrophe float64   `yaml:"catastrophe_rate" check:"nonnegative" help:"rate of failures that are fatal in any stage; default 0"`
	Mission     mission   `yaml:",inline"`
}

func pureDeath(in pureDeathInput) (lifetime, error) {
	return decline(len(in.Rates), in.Mission.Time, func(left int, jump func(int, float64)) {
		jump(left-1, in.Rates[len(in.Rates)-left])
		jump(0, in.Catastrophe)
	})
}

type standbyBranchesInput struct {
	Common   float64 `yaml:"common_rate" check:"required,nonnegative" help:"failure rate of the unit that every branch needs"`
	Branch   float64 `yaml:"branch_rate" check:"required,nonnegative" help:"failure rate of the unit that a branch has no spare for"`
	Unit     float64 `yaml:"unit_rate" check:"required,positive" help:"failure rate of the unit that a branch has spares for"`
	Branches int     `yaml:"branches" check:"positive,max=300" help:"branches, used in turn; default 2"`
	Units    int     `yaml:"units" check:"positive,max=300" help:"spared units in a branch, used in turn; default 2"`
	Mission  mission `yaml:",inline"`
}

func standbyBranches(in standbyBranchesInput) (lifetime, error) {
	units := cmp.Or(in.Units, 2)
	return decline(cmp.Or(in.Branches, 2)*units, in.Mission.Time, func(left int, jump func(int, float64)) {
		jump(left-1, in.Unit)
		jump((left-1)/units*units, in.Branch)
		jump(0, in.Common)
	})
}
