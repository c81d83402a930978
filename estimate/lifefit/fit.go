package lifefit

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Fit is one law fitted to a sample. Its Variant is the law's name.
type Fit struct {
	estimate.Fit

	sample *Sample
	law    *law
}

// Life returns the fitted life of a unit whose covariates, if any, are at their
// means. It is nil unless the fit is usable.
func (f *Fit) Life() life.Distribution {
	if !f.Usable() {
		return nil
	}
	return f.LifeAt(f.Values(), nil)
}

// LifeAt returns the life at any values of the parameters, in the order of
// Parameters, of a unit with covariates in the order of [Data.Covariates]. Those
// that are NaN or left off are taken at their means.
// It is nil if the law could not be set up, or values has the wrong length.
func (f *Fit) LifeAt(values, covariates []float64) life.Distribution {
	if f.law == nil || len(values) != len(f.Parameters) {
		return nil
	}
	score := 0.0
	for j, effect := range values[len(f.law.params):] {
		if j < len(covariates) && !math.IsNaN(covariates[j]) {
			score += effect * (covariates[j] - f.sample.means[j])
		}
	}
	if score == 0 {
		return f.law.life(values)
	}
	return f.sample.data.Effect.apply(f.law.life(values), score)
}

// Fit fits one law. With no failures the status is TooFewEvents, and with
// a name that is not in [Laws] it is Failed.
func (s *Sample) Fit(name Law, o estimate.Options) Fit {
	if !(s.exposure > 0) {
		return s.refuse(name, mle.TooFewEvents, "no unit was watched for any time")
	}
	switch name {
	case CompetingModes:
		return s.fitModes(o)
	case ShiftedExponential, ShiftedWeibull, ShiftedLognormal, ShiftedGamma:
		return s.fitShifted(name, o)
	case WeibullMixture:
		return s.fitMixture(o)
	}
	l := s.law(name, o)
	if l == nil {
		return s.refuse(name, mle.Failed, fmt.Sprintf("there is no law named %q", name))
	}
	return s.maximize(l, s.problem(name, l), o)
}

func (s *Sample) refuse(name Law, status mle.Status, note string) Fit {
	return Fit{Fit: mle.Refuse(mle.Problem{Variant: string(name)}, status, note), sample: s}
}

func (s *Sample) law(name Law, o estimate.Options) *law {
	switch name {
	case Exponential:
		return s.exponential()
	case Weibull:
		return s.weibull(o.Fixed["shape"])
	case Lognormal:
		return s.lognormal()
	case LogLogistic:
		return s.logLogistic()
	case Gamma:
		return s.gamma()
	case Normal:
		return s.normal()
	case Gumbel:
		return s.gumbel()
	case GompertzMakeham:
		return s.gompertzMakeham()
	case WeibullMakeham:
		return s.weibullMakeham()
	case LognormalMakeham:
		return s.lognormalMakeham()
	case GeneralisedGamma:
		return s.generalisedGamma()
	}
	return nil
}

func (s *Sample) problem(name Law, l *law) mle.Problem {
	own := len(l.params)
	p := mle.Problem{Variant: string(name), Params: l.params[:own:own], N: s.units}
	for j, c := range s.data.Covariates {
		p.Params = append(p.Params, mle.Param{Name: "effect_" + c.Name, Domain: mle.Real, Unit: 0.5 / s.spreads[j]})
	}
	for _, values := range l.restarts {
		p.Restarts = append(p.Restarts, append(values, make([]float64, len(s.means))...))
	}
	movesLocation := s.data.Effect == AcceleratedTime && l.axis == logAge || name == Weibull || name == Exponential
	if l.kernel != nil && (s.design == nil || movesLocation) {
		newAnalytic(s, l).attach(&p)
		return p
	}
	if p.LogLikelihood = s.direct(l, own); s.design == nil && l.derivatives != nil {
		unused := make([]float64, own)
		p.LogLikelihood, p.Derivatives = func(v []float64) float64 { return l.derivatives(v, unused, nil) }, l.derivatives
	}
	return p
}

// maximize runs the search, and overrules it where the data are known to have no
// maximum: rounding error can fake one.
func (s *Sample) maximize(l *law, p mle.Problem, o estimate.Options) Fit {
	f := Fit{mle.Maximize(p, o), s, l}
	_, held := o.Fixed[l.narrows]
	switch {
	case f.Free == 0:
	case s.failures == 0:
		f.overrule(mle.TooFewEvents, "there are no failures")
	case l.narrows != "" && !held && f.Free >= len(l.params) && s.separable():
		f.overrule(mle.NoMaximum, "no unit is known to have outlived the first failure, so the likelihood rises as the law narrows to one age")
	}
	return f
}

// overrule withdraws any estimates. A fit that had none keeps its likelihood, from
// which a prior may yet make something.
func (f *Fit) overrule(status mle.Status, note string) {
	if f.Usable() {
		free := f.Free
		f.Fit = mle.Refuse(*mle.ProblemOf(&f.Fit), status, note)
		f.Free = free
	}
	f.Status, f.Note = status, note
}
