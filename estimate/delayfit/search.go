package delayfit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// search fits the variants of a model, each from the best of those before it.
type search struct {
	*study
	guess  point
	oldest float64
	fitted []Candidate
	// optional reports that the variants that must be fitted are done.
	optional bool
}

// The score statistics past which a richer variant is fitted.
const (
	hinted = 2.7  // p < 0.1: for the delay's shape, a little past where AIC prefers it
	shown  = 5.4  // one-sided p < 0.01: for a part's zero delays, which mimic missed defects
	plain  = 10.8 // p < 0.001: for a varying defect rate, which is rare
)

// enoughToExtend is the number of failures and finds that a score test needs.
const enoughToExtend = 25

func (s *search) run(v variant) {
	o := &s.options
	v.imperfect, v.sudden = o.requires("detection"), o.requires("zero_delay")
	s.guess[onsetShape], s.guess[delayShape] = 1, 1
	s.guess[detection], s.guess[zeroDelay], s.guess[backlog], s.guess[fixChance] = 0.8, 0.1, 0.3, 0.7

	cheap := []variant{v}
	double := func(change func(*variant)) {
		for _, w := range cheap {
			change(&w)
			cheap = append(cheap, w)
		}
	}
	if v.onset != "" && o.Onset == "" {
		double(func(w *variant) { w.onset = Weibull })
	}
	double(func(w *variant) { w.imperfect = true })
	if v.onset == "" {
		double(func(w *variant) { w.sudden = true })
	}
	for _, w := range cheap {
		s.fit(w)
	}
	if s.census.failures+s.census.finds < enoughToExtend {
		return
	}
	s.optional = true
	if o.Arrivals == "" && v.onset == "" && v.delay == Exponential {
		s.extend(defectGrowth, plain, func(w *variant) { w.arrivals = Ageing })
		s.extend(surgeRate, plain, func(w *variant) { w.arrivals = AfterMaintenance })
	}
	s.extend(zeroDelay, shown, func(w *variant) { w.sudden = true })
	if o.Delay == "" {
		s.tryDelays(v)
	}
}

// settledShape is the standard error of a delay's shape below which a log that shows
// no sign of one is taken to have confirmed the exponential.
const settledShape = 0.1

// tryDelays fits Weibull delays, to carry the doubt that the log leaves: at one spacing
// they can look just like an exponential, and cost quite otherwise at another. They are
// fitted with and without missed defects, as the exponential is, or a pool would learn
// to favour whichever law had more ways to fit.
func (s *search) tryDelays(least variant) {
	best := s.best(nil)
	if best == nil || cmp.Or(best.variant.arrivals, Steady) != Steady {
		return
	}
	v := best.variant
	v.delay = Weibull
	general := v
	general.imperfect = true
	if _, variance := s.probe(best, general, delayShape, detection); variance < settledShape*settledShape && s.scoreTest(best, v, delayShape) <= hinted {
		return
	}
	s.fit(general)
	// A shape can stand in for missed defects, or for those with no delay.
	simple := v
	simple.imperfect, simple.sudden = least.imperfect, least.sudden
	s.fit(simple)
	s.fit(v)
	if best = s.best(nil); best.variant.delay == Weibull {
		v = best.variant
		v.delay = Lognormal
		s.fit(v)
	}
}

// extend fits the best variant with one more parameter, if its score is large.
func (s *search) extend(place int, threshold float64, change func(*variant)) {
	if best := s.best(nil); best != nil && !slices.Contains(best.places, place) {
		v := best.variant
		if change(&v); s.scoreTest(best, v, place) > threshold {
			s.fit(v)
		}
	}
}

// best returns the best usable candidate that passes a test, or nil.
func (s *search) best(suits func(*Candidate) bool) (best *Candidate) {
	for i := range s.fitted {
		if c := &s.fitted[i]; c.Usable() && (suits == nil || suits(c)) && (best == nil || mle.Better(&c.Fit, &best.Fit)) {
			best = c
		}
	}
	return best
}

func (s *search) fit(v variant) {
	if slices.ContainsFunc(s.fitted, func(c Candidate) bool { return c.variant == v }) {
		return
	}
	c := Candidate{study: s.study, variant: v, places: v.has()}
	problem := c.problem(s.start(&c), s.oldest)
	o := &s.options
	informed := slices.ContainsFunc(problem.Params, func(p mle.Param) bool { return o.requires(p.Name) })
	if events := s.census.failures + s.census.finds; !(s.census.exposure > 0) || events < float64(len(c.places)) && !informed {
		c.Fit = mle.Refuse(problem, mle.TooFewEvents, fmt.Sprintf("%g failures and finds cannot settle %d parameters", events, len(c.places)))
	} else {
		c.Fit = s.maximize(problem)
	}
	if spike(&c.Fit) {
		c.Fit = mle.Refuse(problem, mle.NoMaximum, "the likelihood rises toward a delay that never varies")
	}
	s.fitted = append(s.fitted, c)
}

// spike reports whether a fitted delay varies by under about 5%. The likelihood of
// so narrow a law is jagged, and its peaks are accidents of the inspections' timing.
func spike(f *mle.Fit) bool {
	sigma, shape := f.Parameter("delay_sigma"), f.Parameter("delay_shape")
	return sigma.Estimate < 0.05 && !sigma.Fixed || shape.Estimate > 25 && !shape.Fixed
}

// patience is how many gradients an optional variant may take: several times what
// one with a clear peak needs.
const patience = 250

func (s *search) maximize(p mle.Problem) mle.Fit {
	if !s.optional {
		return mle.Maximize(p, s.options.Options)
	}
	left, derivatives := patience, p.Derivatives
	p.Derivatives = func(values, gradient, hessian []float64) float64 {
		if left--; left < 0 {
			return math.NaN()
		}
		return derivatives(values, gradient, hessian)
	}
	quick := s.options.Options
	quick.Wald = true
	fit := mle.Maximize(p, quick)
	if left < 0 {
		return mle.Refuse(p, mle.Failed, "the search found no peak near the simpler fit, and was given up")
	}
	if left = math.MaxInt; fit.Usable() && !s.options.Wald {
		mle.Profile(&fit)
	}
	return fit
}

// start returns first guesses, taken where possible from a simpler variant.
func (s *search) start(c *Candidate) point {
	x := s.guess
	from := s.best(func(other *Candidate) bool {
		return !slices.ContainsFunc(other.places, func(place int) bool { return !slices.Contains(c.places, place) })
	})
	if from == nil {
		return x
	}
	for i, place := range from.places {
		if x[place] = from.Parameters[i].Estimate; c.variant.describe(place).Domain == mle.Probability {
			x[place] = numeric.Clamp(x[place], 0.05, 0.95)
		}
	}
	x[surgeRate] = x[defectRate]
	if c.variant.imperfect && !from.variant.imperfect {
		x[delayScale] /= x[detection] // the same share of defects is then found
	}
	if c.variant.delay == Lognormal && from.variant.delay != Lognormal {
		x[delayShape], x[delayScale] = 1.1/x[delayShape], x[delayScale]*math.Exp(-0.45/x[delayShape])
	}
	return x
}
