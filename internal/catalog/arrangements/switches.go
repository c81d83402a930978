package arrangements

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
)

// faults are the two ways in which a switch, or an array of them, fails.
type faults struct {
	Open  float64 `yaml:"open" check:"required,probability" help:"chance of failing open: it will not conduct"`
	Short float64 `yaml:"short" check:"required,probability" help:"chance of failing short: it will not break the circuit"`
}

func (f faults) check() error {
	if f.Open+f.Short > 1 {
		return errors.New("open and short cannot sum to more than 1")
	}
	return nil
}

func (f faults) reliability() float64 { return max(1-f.Open-f.Short, 0) }

// array returns the faults of n such switches, of which need must conduct.
func (f faults) array(need, n int) faults {
	return faults{
		Open:  coherent.Alike(need, n, coherent.Failing(f.Open)).Fails,
		Short: coherent.Alike(n-need+1, n, coherent.Failing(f.Short)).Fails,
	}
}

// bestCount returns the least n that maximises (1 − fatal)ⁿ − maskedⁿ, where one
// fault of the first kind fails the array and it takes n of the second.
func bestCount(fatal, masked float64) float64 {
	switch {
	case masked == 0 || fatal+masked == 1:
		return 1
	case fatal == 0:
		return math.Inf(1)
	}
	// One more switch helps while maskedⁿ(1 − masked) > (1 − fatal)ⁿ·fatal.
	return max(math.Ceil(math.Log((1-masked)/fatal)/math.Log((1-fatal)/masked)-1e-12), 1)
}

type switchesInput struct {
	Faults     faults `yaml:",inline"`
	InSeries   int    `yaml:"in_series" check:"required,positive" help:"switches in series"`
	InParallel int    `yaml:"in_parallel" check:"required,positive" help:"switches in parallel"`
}

type switchesOutput struct {
	Series       float64 `yaml:"series" help:"reliability of the switches in series"`
	Parallel     float64 `yaml:"parallel" help:"reliability of the switches in parallel"`
	Stages       float64 `yaml:"redundant_stages" help:"reliability of a series of parallel groups"`
	Chains       float64 `yaml:"redundant_chains" help:"reliability of parallel chains"`
	BestSeries   float64 `yaml:"best_in_series" help:"the most reliable number in a plain series; null if more is always better"`
	BestParallel float64 `yaml:"best_in_parallel" help:"the same in plain parallel"`
}

func switches(in switchesInput) (switchesOutput, error) {
	f, n, m := in.Faults, in.InSeries, in.InParallel
	chain, group := f.array(n, n), f.array(1, m)
	return switchesOutput{
		chain.reliability(), group.reliability(), group.array(n, n).reliability(), chain.array(1, m).reliability(),
		bestCount(f.Open, f.Short), bestCount(f.Short, f.Open),
	}, f.check()
}

type switchNetworkInput struct {
	Network network `yaml:",inline"`
	Faults  faults  `yaml:",inline"`
}

type switchNetworkOutput struct {
	Faults      faults  `yaml:",inline"`
	Reliability float64 `yaml:"reliability" help:"chance of neither"`
}

func switchNetwork(in switchNetworkInput) (switchNetworkOutput, error) {
	paths, n, err := in.Network.indexes()
	if err = errors.Join(err, in.Faults.check()); err != nil {
		return switchNetworkOutput{}, err
	}
	closed, err := coherent.Network(paths, slices.Repeat([]coherent.Chance{coherent.Failing(in.Faults.Open)}, n)...)
	if err != nil {
		return switchNetworkOutput{}, err
	}
	opened, err := coherent.Network(paths, slices.Repeat(chances([]float64{in.Faults.Short}), n)...)
	whole := faults{Open: closed.Fails, Short: opened.Works}
	return switchNetworkOutput{whole, whole.reliability()}, err
}
