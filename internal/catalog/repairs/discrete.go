package repairs

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type discreteIn struct {
	Life    catalog.Law `yaml:"life" help:"time to the first failure, which is rounded up to whole periods"`
	Effect  float64     `yaml:"repair_effect" check:"probability" help:"with life: share of the age gained that a repair removes; default 0"`
	Lengths [][]float64 `yaml:"life_chances" check:"probability" help:"in place of life: row i has the chances that a life begun at period i lasts 1, 2, … periods; the last row stands for later ones"`
	Periods int         `yaml:"periods" check:"required,min=1,max=1000" help:"from new"`
}

type discreteOut struct {
	Failures float64   `yaml:"expected_failures" help:"in those periods"`
	Chances  []float64 `yaml:"count_chances" help:"of 0, 1, 2, … failures"`
}

// lengths returns, for a life begun at each period, its chances of 1, 2, … periods.
func (in discreteIn) lengths() ([][]float64, error) {
	if (in.Life.Distribution == nil) == (len(in.Lengths) == 0) {
		return nil, errors.New("give either life or life_chances")
	}
	rows := make([][]float64, in.Periods+1)
	for i := range rows {
		rows[i] = make([]float64, in.Periods-i)
		if len(in.Lengths) > 0 {
			row := in.Lengths[min(i, len(in.Lengths)-1)]
			if floats.Sum(row) > 1+1e-9 {
				return nil, fmt.Errorf("row %d of life_chances sums to more than 1", i)
			}
			copy(rows[i], row)
			continue
		}
		next, lasted := life.Residual{Of: in.Life.Distribution, Age: (1 - in.Effect) * float64(i)}, 1.0
		for j := 0; j < len(rows[i]) && lasted > 0; j++ {
			survival := life.Survival(next, float64(j+1))
			rows[i][j], lasted = lasted-survival, survival
		}
	}
	return rows, nil
}

// discreteRepair carries forward the law of the period of the n-th failure. There are
// n failures or more if that is within the time.
func discreteRepair(in discreteIn) (out discreteOut, err error) {
	rows, err := in.lengths()
	if err != nil {
		return out, err
	}
	at := make([]float64, in.Periods+1)
	at[0] = 1
	for atLeast := 1.0; atLeast > 1e-15; {
		next := make([]float64, len(at))
		for i, p := range at {
			floats.AddScaled(next[i+1:], p, rows[i])
		}
		more := floats.Sum(next)
		out.Failures, out.Chances = out.Failures+more, append(out.Chances, max(atLeast-more, 0))
		at, atLeast = next, more
	}
	return out, nil
}
