package mle

import (
	"math"
	"slices"
)

// surface is a log-likelihood over unconstrained coordinates, one for each
// parameter that is not held.
//
// The likelihood is climbed in folded coordinates: Start·u² for a rate and sin²u
// for a probability, so that a closed end is an ordinary stationary point. With
// priors, which are added in, a rate is Start·|u|³, in which a gamma law is nearly
// normal (Wilson and Hilferty, 1931), and any other coordinate is the link.
type surface struct {
	*Problem
	free   []int
	priors []Prior // one a parameter; nil for the likelihood alone

	values, gradient, hessian []float64 // over every parameter
	slope, bend               []float64 // of each free value against its coordinate

	// climbs counts the gradients taken. Past a patience above 0, the surface has no height.
	climbs, patience int
}

func (s *surface) exhausted() bool { return s.patience > 0 && s.climbs > s.patience }

func newSurface(p *Problem, values []float64, free []int, priors []Prior) *surface {
	n, k := len(values), len(free)
	room := make([]float64, 2*n+2*k+n*n)
	s := &surface{Problem: p, free: free, priors: priors,
		values: room[:n:n], gradient: room[n : 2*n], slope: room[2*n : 2*n+k], bend: room[2*n+k : 2*n+2*k]}
	if p.HasHessian {
		s.hessian = room[2*n+2*k:]
	}
	copy(s.values, values)
	return s
}

func (s *surface) folded(j int) bool { return s.priors == nil && s.Params[s.free[j]].Domain.closed() }

func (s *surface) cubed(j int) bool {
	return s.priors != nil && s.Params[s.free[j]].Domain == NonNegative
}

// coordinate returns the j-th coordinate of the value x.
func (s *surface) coordinate(j int, x float64) float64 {
	switch p := &s.Params[s.free[j]]; {
	case s.cubed(j):
		return math.Cbrt(x / p.Start)
	case !s.folded(j):
		return p.Domain.Link(x) / p.unit()
	case p.Domain == NonNegative:
		return math.Sqrt(x / p.Start)
	}
	return math.Asin(math.Sqrt(x))
}

// inside returns the coordinates of values, moved off any closed end, where the
// search could not leave.
func (s *surface) inside(values []float64) []float64 {
	at := make([]float64, len(s.free))
	for j, i := range s.free {
		x, p := values[i], &s.Params[i]
		switch {
		case p.Domain == NonNegative && x == 0:
			x = 0.02 * p.Start
		case p.Domain == Probability && (x == 0 || x == 1):
			x = math.Abs(x - 0.02)
		}
		at[j] = s.coordinate(j, x)
	}
	return at
}

// value returns the value at u of the j-th coordinate, and its two derivatives.
func (s *surface) value(j int, u float64) (x, slope, bend float64) {
	p := &s.Params[s.free[j]]
	if s.cubed(j) {
		size := p.Start * math.Abs(u)
		return size * u * u, 3 * size * u, 6 * size
	}
	if s.folded(j) {
		if p.Domain == NonNegative {
			return p.Start * u * u, 2 * p.Start * u, 2 * p.Start
		}
		sin, cos := math.Sincos(u)
		return sin * sin, 2 * sin * cos, 2 * (cos*cos - sin*sin)
	}
	x = p.Domain.Unlink(u * p.unit())
	switch p.Domain {
	case Real:
		return x, p.unit(), 0
	case Probability, Fraction:
		return x, x * (1 - x), x * (1 - x) * (1 - 2*x)
	}
	return x, x, x
}

func (s *surface) move(at []float64) {
	for j, i := range s.free {
		s.values[i], s.slope[j], s.bend[j] = s.value(j, at[j])
	}
}

func (s *surface) valuesAt(at []float64) []float64 {
	s.move(at)
	return slices.Clone(s.values)
}

// logPrior returns the j-th coordinate's log prior density and two derivatives.
func (s *surface) logPrior(j int, u float64) (density, slope, bend float64) {
	if s.priors == nil {
		return 0, 0, 0
	}
	p := &s.Params[s.free[j]]
	if s.cubed(j) {
		density, slope, bend = s.priors[s.free[j]].logDensity(p, math.Log(p.Start*math.Abs(u*u*u)))
		return density + math.Log(3/math.Abs(u)), (3*slope - 1) / u, (9*bend - 3*slope + 1) / (u * u)
	}
	unit := p.unit()
	density, slope, bend = s.priors[s.free[j]].logDensity(p, u*unit)
	return density + math.Log(unit), slope * unit, bend * unit * unit
}

// height returns the surface's value, which is −Inf where it has none.
func (s *surface) height(at []float64) float64 {
	s.move(at)
	f := s.LogLikelihood(s.values)
	for j, u := range at {
		density, _, _ := s.logPrior(j, u)
		f += density
	}
	if math.IsNaN(f) || math.IsInf(f, 1) {
		return math.Inf(-1)
	}
	return f
}

// climb returns the height and fills in the gradient. If the problem has a
// Hessian and information is not nil, it fills in minus the Hessian too.
func (s *surface) climb(at, gradient, information []float64) float64 {
	if s.climbs++; s.exhausted() {
		return math.Inf(-1)
	}
	var f float64
	if s.Derivatives == nil {
		f = s.differences(at, gradient)
	} else {
		f = s.chainRule(at, gradient, information)
	}
	for _, g := range gradient {
		f += g - g // NaN unless g is finite
	}
	if math.IsNaN(f) || math.IsInf(f, 1) {
		return math.Inf(-1)
	}
	return f
}

func (s *surface) differences(at, gradient []float64) float64 {
	const h = 2e-5
	for j, u := range at {
		at[j] = u + h
		up := s.height(at)
		at[j] = u - h
		gradient[j] = (up - s.height(at)) / (2 * h)
		at[j] = u
	}
	return s.height(at)
}

func (s *surface) chainRule(at, gradient, information []float64) float64 {
	s.move(at)
	clear(s.gradient)
	clear(s.hessian)
	f := s.Derivatives(s.values, s.gradient, s.hessian)
	n, k := len(s.values), len(at)
	for a, i := range s.free {
		density, slope, bend := s.logPrior(a, at[a])
		f += density
		gradient[a] = s.gradient[i]*s.slope[a] + slope
		if s.HasHessian && information != nil {
			for b, j := range s.free {
				information[a*k+b] = -s.hessian[i*n+j] * s.slope[a] * s.slope[b]
			}
			information[a*k+a] -= s.gradient[i]*s.bend[a] + bend
		}
	}
	return f
}

// curvature fills in minus the Hessian.
func (s *surface) curvature(at, information []float64) {
	k := len(at)
	up, down := make([]float64, k), make([]float64, k)
	if s.HasHessian {
		s.climb(at, up, information)
		return
	}
	h := 1e-4
	if s.Derivatives == nil {
		h = 1e-3
	}
	clear(information)
	for a, u := range at {
		at[a] = u + h
		s.climb(at, up, nil)
		at[a] = u - h
		s.climb(at, down, nil)
		at[a] = u
		for b := range at {
			half := (down[b] - up[b]) / (4 * h)
			information[a*k+b] += half
			information[b*k+a] += half
		}
	}
}

// sketch is curvature at half the cost and to about five digits, from the gradient
// at that place. That is enough to steer by, but not to call a direction flat.
func (s *surface) sketch(at, gradient, information []float64) {
	if s.HasHessian || s.Derivatives == nil {
		s.curvature(at, information)
		return
	}
	const h = 1e-5
	k := len(at)
	up := make([]float64, k)
	clear(information)
	for a, u := range at {
		at[a] = u + h
		s.climb(at, up, nil)
		at[a] = u
		for b := range at {
			half := (gradient[b] - up[b]) / (2 * h)
			information[a*k+b] += half
			information[b*k+a] += half
		}
	}
}
