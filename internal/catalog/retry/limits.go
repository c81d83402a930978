package retry

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/markov"
)

// mostTries bounds the search for a best number of tries.
const mostTries = 1_000_000

// run follows a run of failed tries.
type run struct {
	// failed is the chance that every try so far has failed, and passed that one has not.
	failed, passed float64
	// tries is the expected number made so far.
	tries float64
}

// extend adds a try with these chances, which sum to 1. Both are given so that
// neither need be found by subtraction.
func (r *run) extend(fails, passes float64) {
	r.tries, r.passed, r.failed = r.tries+r.failed, r.passed+r.failed*passes, r.failed*fails
	if r.failed < 1e-300 {
		r.failed = 0
	}
}

// spent reports whether stopping now is no worse than one more try, where stopping
// costs as much as some number of tries: the inequalities (11.17) and (11.26). Costs
// are too flat near the best number to be compared themselves.
func (r run) spent(passes, stopping float64) bool {
	return r.passed >= passes*(r.tries+stopping)
}

type stopAndWaitInput struct {
	Fault      float64 `yaml:"fault_rate" check:"required,nonnegative" help:"rate at which a hidden fault appears"`
	Clearing   float64 `yaml:"clearing_rate" check:"required,nonnegative" help:"rate at which it clears"`
	Permanent  float64 `yaml:"permanent_rate" check:"required,nonnegative" help:"rate at which it becomes permanent"`
	Normal     float64 `yaml:"error_normal" check:"required,probability" help:"chance that a try fails with no fault"`
	Hidden     float64 `yaml:"error_hidden" check:"required,probability" help:"the same with a hidden fault"`
	Broken     float64 `yaml:"error_permanent" check:"required,probability" help:"the same with a permanent one"`
	Try        float64 `yaml:"try_time" check:"required,positive" help:"time that a try takes"`
	Inspection float64 `yaml:"inspection_time" check:"required,nonnegative" help:"time to inspect and restore the line"`
	Tries      int     `yaml:"tries" check:"positive,max=1000000" help:"a number of tries to evaluate"`
}

type afterTries struct {
	Tries    float64 `yaml:"tries"`
	AllFail  float64 `yaml:"all_fail"`
	MeanTime float64 `yaml:"mean_time"`
}

type stopAndWaitOutput struct {
	Best afterTries  `yaml:"best" help:"the best number of tries, null for never inspecting; the chance that all fail; and the mean time to a success"`
	At   *afterTries `yaml:"at_tries" help:"the same for the number given"`
}

// line is the law of the fault at the end of a try, given that all before it failed.
type line struct {
	moves       [3][]float64
	errors, law [3]float64
}

func (in stopAndWaitInput) line() (line, error) {
	l := line{errors: [3]float64{in.Normal, in.Hidden, in.Broken}}
	if in.Normal == 1 || in.Normal > in.Hidden || in.Hidden > in.Broken {
		return l, errors.New("error_normal must be below 1, and no error chance may fall as the fault grows worse")
	}
	chain, err := markov.FromMatrix([][]float64{{0, in.Fault, 0}, {in.Clearing, 0, in.Permanent}, {0, 0, 0}})
	if err != nil {
		return l, err
	}
	for i := range l.moves {
		m, err := chain.At(chain.Start(i), in.Try)
		if err != nil {
			return l, err
		}
		l.moves[i] = m.At
	}
	l.law = [3]float64(l.moves[0])
	return l, nil
}

func (l *line) chances() (fails, passes float64) {
	for i, p := range l.law {
		fails, passes = fails+p*l.errors[i], passes+p*(1-l.errors[i])
	}
	return fails, passes
}

// fail moves on to the next try.
func (l *line) fail() {
	fails, _ := l.chances()
	if fails == 0 {
		return
	}
	var next [3]float64
	for i, p := range l.law {
		for j := range next {
			next[j] += p * l.errors[i] / fails * l.moves[i][j]
		}
	}
	l.law = next
}

func stopAndWait(in stopAndWaitInput) (out stopAndWaitOutput, err error) {
	l, err := in.line()
	if err != nil {
		return out, err
	}
	r := run{failed: 1}
	after := func(n float64) afterTries {
		return afterTries{n, r.failed, (in.Try*r.tries + in.Inspection*r.failed) / r.passed}
	}
	for n := 1; n <= mostTries && (out.Best.Tries == 0 || n <= in.Tries); n++ {
		r.extend(l.chances())
		l.fail()
		if _, passes := l.chances(); out.Best.Tries == 0 && r.spent(passes, in.Inspection/in.Try) {
			out.Best = after(float64(n))
		}
		if n == in.Tries {
			out.At = new(after(float64(n)))
		}
	}
	if out.Best.Tries == 0 {
		if r.failed > 1e-17 {
			return out, errors.New("the best number of tries is above a million")
		}
		out.Best = after(math.Inf(1))
	}
	return out, nil
}

type selectiveInput struct {
	Success    float64 `yaml:"success" check:"required,fraction" help:"chance p that a block first gets through; after j errors in a row it is p^(j+1)"`
	Block      float64 `yaml:"block_time" check:"required,positive" help:"time to prepare a block"`
	Trip       float64 `yaml:"round_trip" check:"required,nonnegative" help:"time to send one and hear back"`
	Inspection float64 `yaml:"inspection_time" check:"required,nonnegative" help:"time to inspect and restore the line"`
	Resends    int     `yaml:"resends" check:"positive,max=1000000" help:"a number of resends to evaluate; sending stops after one error more than this"`
}

type afterResends struct {
	Resends      int     `yaml:"resends"`
	Duration     float64 `yaml:"duration"`
	Accepted     float64 `yaml:"accepted"`
	Resent       float64 `yaml:"resent"`
	TimePerBlock float64 `yaml:"time_per_block"`
	LostShare    float64 `yaml:"lost_share"`
}

type selectiveOutput struct {
	Fastest   *afterResends `yaml:"fastest" help:"the resends that give the least time per accepted block; the mean duration, blocks accepted and blocks resent until a stop; and the share of time lost"`
	LeastLoss *afterResends `yaml:"least_loss" help:"the same for the least share of time lost to resending and inspection"`
	At        *afterResends `yaml:"at_resends" help:"the same for the number given"`
}

func selectiveRepeat(in selectiveInput) (out selectiveOutput, err error) {
	a, b, v := in.Block, in.Trip, in.Inspection
	passes := func(earlier int) float64 { return math.Pow(in.Success, float64(earlier+1)) }
	r := run{failed: 1}
	r.extend(1-in.Success, in.Success)
	for n := 1; out.Fastest == nil || out.LeastLoss == nil || n <= in.Resends; n++ {
		if n > mostTries {
			return out, errors.New("the best number of resends is above a million")
		}
		r.extend(-math.Expm1(float64(n+1)*math.Log(in.Success)), passes(n))
		f, resent := r.failed, r.tries-1
		now := afterResends{n, b + a*r.tries/f, r.passed / f, resent / f, (b*f + a*r.tries) / r.passed, (v*f + a*resent) / ((b+v)*f + a*r.tries)}
		if out.Fastest == nil && r.spent(passes(n+1), b/a) {
			out.Fastest = new(now)
		}
		if out.LeastLoss == nil && a+b*f >= passes(n+1)*(v-b*resent) { // (11.31)
			out.LeastLoss = new(now)
		}
		if n == in.Resends {
			out.At = new(now)
		}
	}
	return out, nil
}
