package lifefit

import (
	"cmp"
	"fmt"
	"maps"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// fitModes joins the modes' likelihoods, which share no parameter. A mode with too
// few failures for a shape is given a constant hazard.
func (s *Sample) fitModes(o estimate.Options) Fit {
	modes := empirical.Modes(s.data.Lives, s.data.Modes)
	if modes == nil {
		return s.refuse(CompetingModes, mle.TooFewEvents, "it takes two modes of failure, one of them with three failures or more")
	}
	var parts []mle.Problem
	l, fixed, shares := &law{}, map[string]float64{}, 0.0
	for _, m := range modes {
		own, shape := derived(m.Lives), "shape_"+m.Name
		if known, ok := o.Fixed["shape"]; ok {
			fixed[shape] = known
		} else if m.Failures < empirical.LeastModeFailures || own.separable() {
			fixed[shape] = 1
		}
		part := own.problem(Weibull, own.weibull(cmp.Or(o.Fixed[shape], fixed[shape])))
		for _, p := range part.Params {
			p.Name += "_" + m.Name
			l.params = append(l.params, p)
		}
		parts, shares = append(parts, part), shares+m.Failures*math.Log(m.Failures/s.failures)
	}
	l.life = func(v []float64) life.Distribution {
		causes := make(lifelaw.Competing, len(parts))
		for i := range causes {
			causes[i] = life.Weibull{Shape: v[2*i], Scale: v[2*i+1]}
		}
		return causes
	}
	maps.Copy(fixed, o.Fixed)
	o.Fixed = fixed
	f := s.maximize(l, joinModes(l.params, parts, -shares, s.units), o)
	if f.Status == mle.OK {
		f.Note = fmt.Sprintf("the modes' own log-likelihoods sum to %.4f; the part that their shares explain is taken out", f.LogLikelihood+shares)
	}
	if f.Usable() { // any other law would need these shares as parameters too
		f.AICc = aicc(f.LogLikelihood, max(f.Free-len(modes)+1, 0), s.units)
	}
	return f
}

// joinModes returns the sum of a constant and likelihoods of two parameters each.
func joinModes(params []mle.Param, parts []mle.Problem, constant, units float64) mle.Problem {
	n, block := len(params), make([]float64, 4)
	return mle.Problem{Variant: string(CompetingModes), Params: params, N: units, HasHessian: true,
		LogLikelihood: func(v []float64) float64 {
			sum := constant
			for i := range parts {
				sum += parts[i].LogLikelihood(v[2*i : 2*i+2])
			}
			return sum
		},
		Derivatives: func(v, gradient, hessian []float64) float64 {
			sum := constant
			for i := range parts {
				clear(block)
				sum += parts[i].Derivatives(v[2*i:2*i+2], gradient[2*i:2*i+2], block)
				copy(hessian[2*i*n+2*i:], block[:2])
				copy(hessian[(2*i+1)*n+2*i:], block[2:])
			}
			return sum
		}}
}
