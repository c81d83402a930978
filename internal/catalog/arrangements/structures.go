package arrangements

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type kOfNInput struct {
	Quorum  quorum      `yaml:",inline"`
	Life    catalog.Law `yaml:"life" check:"required" help:"life of one part"`
	Mission mission     `yaml:",inline"`
}

type kOfNOutput struct {
	Odds odds    `yaml:",inline"`
	Mean float64 `yaml:"mean" help:"mean time to system failure"`
}

func kOfN(in kOfNInput) (kOfNOutput, error) {
	if err := in.Quorum.check(); err != nil {
		return kOfNOutput{}, err
	}
	s := Redundant{Need: in.Quorum.Need, Units: in.Quorum.Units, Life: in.Life.Distribution}
	return kOfNOutput{odds(s.At(in.Mission.Time)), s.LimitedMean(math.Inf(1))}, nil
}

// Redundant is a system that needs some of its like units, none being repaired.
type Redundant struct {
	Need, Units int
	Life        life.Distribution
}

// At returns the chance that the system lasts until t.
func (s Redundant) At(t float64) coherent.Chance {
	return coherent.Alike(s.Need, s.Units, coherent.At(s.Life, t))
}

// LimitedMean returns the mean of the system's life, cut off at t.
func (s Redundant) LimitedMean(t float64) float64 {
	if tail, ok := tailIndex(s.Life); ok && math.IsInf(t, 1) && tail*float64(s.Need) <= 1 {
		return t
	}
	// The system's quantiles are ages by which some share of the units has failed.
	points := []float64{0}
	for _, p := range [...]float64{0, 1e-9, 0.01, 0.5, 0.99, 1 - 1e-9} {
		share := numeric.Root(func(x float64) float64 { return coherent.Alike(s.Need, s.Units, coherent.Failing(x)).Fails - p }, 0, 1)
		if q := s.Life.Quantile(share); q > points[len(points)-1] && q < t {
			points = append(points, q)
		}
	}
	return numeric.Integrate(func(x float64) float64 { return s.At(x).Works }, append(points, t)...)
}

// tailIndex returns the power at which a heavy-tailed law's survival falls.
func tailIndex(d life.Distribution) (float64, bool) {
	switch d := d.(type) {
	case lifelaw.Pareto:
		return d.Shape, true
	case life.LogLogistic:
		return d.Shape, true
	}
	return 0, false
}

type network struct {
	Paths [][]int `yaml:"paths" check:"required" help:"the parts on each path through the system, numbered from 1"`
}

// indexes returns the paths numbered from 0, and the number of parts they name.
func (n network) indexes() (paths [][]int, parts int, err error) {
	for _, path := range n.Paths {
		if len(path) == 0 || slices.Min(path) < 1 || slices.Max(path) > 64 {
			return nil, 0, errors.New("each path must list parts, numbered from 1 to at most 64")
		}
		path, parts = slices.Clone(path), max(parts, slices.Max(path))
		for i := range path {
			path[i]--
		}
		paths = append(paths, path)
	}
	return paths, parts, nil
}

type structureInput struct {
	Network       network   `yaml:",inline"`
	Reliabilities []float64 `yaml:"reliabilities" check:"required,probability" help:"chance that each part works"`
}

type structureOutput struct {
	Odds       odds      `yaml:",inline"`
	Importance []float64 `yaml:"importance" help:"rise in reliability as each part goes from failed to working"`
}

func chances(reliabilities []float64) []coherent.Chance {
	parts := make([]coherent.Chance, len(reliabilities))
	for i, r := range reliabilities {
		parts[i] = coherent.Chance{Works: r, Fails: 1 - r}
	}
	return parts
}

func structure(in structureInput) (structureOutput, error) {
	paths, _, err := in.Network.indexes()
	solve := func(parts ...coherent.Chance) (c coherent.Chance) {
		if err == nil {
			c, err = coherent.Network(paths, parts...)
		}
		return c
	}
	parts := chances(in.Reliabilities)
	out := structureOutput{odds(solve(parts...)), coherent.Importance(solve, parts...)}
	return out, err
}

type seriesParallelInput struct {
	Reliabilities []float64 `yaml:"reliabilities" check:"required,probability" help:"chance that each stage of the chain works"`
	Copies        int       `yaml:"copies" check:"required,positive" help:"copies of each stage, or of the chain"`
}

type seriesParallelOutput struct {
	Stages float64 `yaml:"redundant_stages" help:"reliability with each stage copied in parallel"`
	Chains float64 `yaml:"redundant_chains" help:"reliability with the whole chain copied in parallel"`
}

func seriesParallel(in seriesParallelInput) (seriesParallelOutput, error) {
	stages := chances(in.Reliabilities)
	chain := coherent.Series(stages...)
	for i, stage := range stages {
		stages[i] = coherent.Alike(1, in.Copies, stage)
	}
	return seriesParallelOutput{coherent.Series(stages...).Works, coherent.Alike(1, in.Copies, chain).Works}, nil
}
