package lifefit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/mle"
)

// The places of a kernel's two parameters; the covariates' coefficients follow.
const (
	location = iota
	form
	coefficients
)

// link says which of a kernel's parameters a law's parameter x sets: to
// power·ln x, or to x itself if power is 0.
type link struct {
	sets  int
	power float64
}

func (l link) at(x float64) (value, slope, bend float64) {
	if l.power == 0 {
		return x, 1, 0
	}
	return l.power * math.Log(x), l.power / x, -l.power / (x * x)
}

// analytic is the likelihood of a law that has a kernel, with exact derivatives.
// Covariates move the kernel's location.
type analytic struct {
	sample *Sample
	law    *law
	kernel kernel

	// inner are the kernel's parameters and the coefficients; gradient and hessian
	// are by those, and jacobian holds their derivatives by the law's parameters.
	inner, gradient, hessian, jacobian []float64
	total, part, room                  term
}

func newAnalytic(s *Sample, l *law) *analytic {
	n := coefficients + len(s.means)
	room := make([]float64, 2*n+2*n*n)
	return &analytic{sample: s, law: l, kernel: l.kernel(),
		inner: room[:n], gradient: room[n : 2*n], hessian: room[2*n : 2*n+n*n], jacobian: room[2*n+n*n:]}
}

func (a *analytic) attach(p *mle.Problem) {
	p.LogLikelihood, p.Derivatives, p.HasHessian = a.logLikelihood, a.derivatives, true
}

// hazardFactor turns the coefficients into moves of the location. A Weibull
// hazard is multiplied by eᵝ when its log life moves by −σβ.
func (a *analytic) hazardFactor() float64 {
	if a.sample.data.Effect == ProportionalHazards {
		return -math.Exp(a.inner[form])
	}
	return 1
}

func (a *analytic) logLikelihood(values []float64) float64 {
	for i, l := range a.law.links {
		a.inner[l.sets], _, _ = l.at(values[i])
	}
	floats.ScaleTo(a.inner[coefficients:], a.hazardFactor(), values[len(a.law.links):])
	return a.sum()
}

// sum returns the log-likelihood at inner, and leaves its derivatives.
func (a *analytic) sum() float64 {
	t := a.sample.terms(a.law.axis, a.kernel.set(a.inner[form]))
	a.total = term{}
	clear(a.gradient)
	clear(a.hessian)
	for _, p := range t.failed {
		if a.kernel.logDensity(p.at-a.location(p.row), &a.part); a.law.axis == logAge {
			a.part.value -= p.at
		}
		a.add(p.weight, p.row)
	}
	for _, p := range t.survived {
		a.kernel.logSurvival(p.at-a.location(p.row), &a.part)
		a.add(p.weight, p.row)
	}
	for _, p := range t.spans {
		m := a.location(p.row)
		logBetween(a.kernel, p.from-m, p.to-m, &a.part, &a.room)
		a.add(p.weight, p.row)
	}
	n := len(a.inner)
	a.gradient[location], a.gradient[form] = a.total.m, a.total.s
	a.hessian[0], a.hessian[n], a.hessian[n+1] = a.total.mm, a.total.ms, a.total.ss
	for i := range n {
		for j := range i {
			a.hessian[j*n+i] = a.hessian[i*n+j]
		}
	}
	return a.total.value
}

func (a *analytic) location(row int) float64 {
	if len(a.inner) == coefficients {
		return a.inner[location]
	}
	return a.movedLocation(row)
}

func (a *analytic) movedLocation(row int) float64 {
	m := a.inner[location]
	for j, x := range a.sample.covariates(row) {
		m += x * a.inner[coefficients+j]
	}
	return m
}

// add counts part, for the life in a row. It fills the Hessian's lower half.
func (a *analytic) add(weight float64, row int) {
	a.total.add(weight, &a.part)
	n := len(a.inner)
	if n == coefficients {
		return
	}
	covariates := a.sample.covariates(row)
	for j, x := range covariates {
		x *= weight
		a.gradient[coefficients+j] += x * a.part.m
		line := a.hessian[(coefficients+j)*n:]
		line[location] += x * a.part.mm
		line[form] += x * a.part.ms
		for k, y := range covariates[:j+1] {
			line[coefficients+k] += x * y * a.part.mm
		}
	}
}

// derivatives carries the sums over to the law's parameters by the chain rule.
func (a *analytic) derivatives(values, gradient, hessian []float64) float64 {
	value := a.logLikelihood(values)
	own, n, k := len(a.law.links), len(values), len(a.inner)
	clear(a.jacobian)
	factor := a.hazardFactor()
	for j := own; j < n; j++ {
		a.jacobian[j*k+coefficients+j-own] = factor
	}
	for i, l := range a.law.links {
		_, slope, bend := l.at(values[i])
		a.jacobian[i*k+l.sets] = slope
		hessian[i*n+i] = a.gradient[l.sets] * bend
		if l.sets != form || a.sample.data.Effect != ProportionalHazards {
			continue
		}
		for j := own; j < n; j++ { // each move of the location is −e^s·β
			c := coefficients + j - own
			a.jacobian[i*k+c] = a.inner[c] * slope
			hessian[i*n+i] += a.gradient[c] * a.inner[c] * (slope*slope + bend)
			hessian[i*n+j] = a.gradient[c] * factor * slope
			hessian[j*n+i] = hessian[i*n+j]
		}
	}
	for i := range n {
		for c, slope := range a.jacobian[i*k : (i+1)*k] {
			if slope == 0 {
				continue
			}
			gradient[i] += slope * a.gradient[c]
			for j := range n {
				hessian[i*n+j] += slope * floats.Dot(a.hessian[c*k:(c+1)*k], a.jacobian[j*k:(j+1)*k])
			}
		}
	}
	return value
}
