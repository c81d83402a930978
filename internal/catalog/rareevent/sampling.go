package rareevent

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

type precision struct {
	HalfWidth  float64 `yaml:"half_width" check:"positive" help:"half-width of the interval wanted, as a share of the chance; default 0.1"`
	Confidence float64 `yaml:"confidence" check:"fraction" help:"its confidence; default 0.95"`
}

// runs returns the samples needed where one has a variance of so many squared means.
func (p precision) runs(relativeVariance float64) float64 {
	z := numeric.NormalQuantile((1+cmp.Or(p.Confidence, 0.95))/2) / cmp.Or(p.HalfWidth, 0.1)
	return max(math.Ceil(z*z*relativeVariance), 1)
}

type effortInput struct {
	Chance    float64   `yaml:"chance" check:"required,fraction" help:"chance of the event"`
	Precision precision `yaml:",inline"`
}

type effortOutput struct {
	Runs float64 `yaml:"runs" help:"runs that plain simulation needs"`
}

func effort(in effortInput) (effortOutput, error) {
	return effortOutput{in.Precision.runs((1 - in.Chance) / in.Chance)}, nil
}

type tailInput struct {
	Rate      float64   `yaml:"rate" check:"required,positive" help:"rate of an exponential time"`
	Threshold float64   `yaml:"threshold" check:"required,positive" help:"time that it must exceed"`
	Sampling  float64   `yaml:"sampling_rate" check:"positive" help:"rate at which to sample it instead; default the best"`
	Precision precision `yaml:",inline"`
}

type tailOutput struct {
	Chance    float64 `yaml:"chance" help:"chance of exceeding the threshold"`
	Sampling  float64 `yaml:"sampling_rate" help:"the sampling rate used"`
	Variance  float64 `yaml:"variance" help:"variance of one weighted sample; null if infinite"`
	Runs      float64 `yaml:"runs" help:"runs needed"`
	CrudeRuns float64 `yaml:"crude_runs" help:"runs that plain simulation needs"`
}

// tail uses the second moment λ²·exp(−(2λ − s)x)/(s·(2λ − s)) of sampling at rate s.
func tail(in tailInput) (tailOutput, error) {
	depth := in.Rate * in.Threshold
	best := 2 / (1 + depth + math.Hypot(1, depth))
	ratio := cmp.Or(in.Sampling/in.Rate, best)
	relative := math.Inf(1)
	if ratio < 2 {
		relative = math.Expm1(ratio*depth - math.Log(ratio*(2-ratio)))
	}
	return tailOutput{math.Exp(-depth), ratio * in.Rate, relative * math.Exp(-2*depth), in.Precision.runs(relative), in.Precision.runs(math.Expm1(depth))}, nil
}

const mostStates = 300

type idealInput struct {
	Jumps  [][]float64 `yaml:"jumps" check:"required,probability" help:"chance of a jump from each state to each other; state 0 has every unit up, and the rows of failed states are not read"`
	Failed []int       `yaml:"failed" check:"required,positive" help:"states in which the system has failed"`
}

type idealOutput struct {
	Hit   []float64   `yaml:"cycle_failure" help:"chance from each state of failing before the next entry to state 0"`
	Jumps [][]float64 `yaml:"jumps" help:"chances under which every path gives that exactly; 0 in rows that are never used"`
}

func ideal(in idealInput) (out idealOutput, err error) {
	n := len(in.Jumps)
	if n > mostStates || len(in.Failed) == 0 || slices.Max(in.Failed) >= n {
		return out, fmt.Errorf("give at most %d rows, and failed states that are among them", mostStates)
	}
	failed, rows := make(markov.Set, n), slices.Clone(in.Jumps)
	for _, state := range in.Failed {
		failed[state], rows[state] = true, make([]float64, n)
		rows[state][state] = 1
	}
	chain, err := markov.FromProbabilities(rows)
	if err != nil {
		return out, err
	}
	ends, direct := slices.Clone(failed), make([]float64, n)
	ends[0] = true
	for i, row := range rows {
		direct[i] = failed.Sum(row)
	}
	worth, err := chain.Reward(direct, ends)
	if err != nil {
		return out, err
	}
	if slices.ContainsFunc(worth, func(x float64) bool { return math.IsInf(x, 1) }) {
		return out, errors.New("every state must lead in the end to state 0 or to a failed state")
	}
	for _, state := range in.Failed {
		worth[state] = 1
	}
	out = idealOutput{make([]float64, n), make([][]float64, n)}
	for i, row := range rows {
		out.Jumps[i] = make([]float64, n)
		for j, chance := range row {
			out.Hit[i] += chance * worth[j]
		}
		for j, chance := range row {
			if !failed[i] && out.Hit[i] > 0 {
				out.Jumps[i][j] = chance * worth[j] / out.Hit[i]
			}
		}
	}
	return out, nil
}

type ladderInput struct {
	Upward []float64 `yaml:"upward" check:"required,fraction" help:"chance of a step up, not down, from states 1, 2, …; the state above the last has failed"`
}

type ladderOutput struct {
	Hit    float64   `yaml:"cycle_failure" help:"chance of failing before the next return to state 0"`
	Upward []float64 `yaml:"upward" help:"chances under which every path gives that exactly"`
}

// ladder is (12.9) in a form that does not subtract: reach is the chance of climbing
// from a state to the next before falling to 0, and fall is the rest.
func ladder(in ladderInput) (ladderOutput, error) {
	out, fall := ladderOutput{Hit: 1, Upward: make([]float64, len(in.Upward))}, 1.0
	for i, up := range in.Upward {
		out.Upward[i] = up + (1-up)*fall
		reach := up / out.Upward[i]
		out.Hit, fall = out.Hit*reach, (1-up)*fall/out.Upward[i]
	}
	return out, nil
}
