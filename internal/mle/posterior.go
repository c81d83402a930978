package mle

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Posterior approximates the law of the parameters given the data. On the link
// scale it is normal along each principal axis, with its own spread on each side
// of the mode (Geweke, 1989). It may exist where the likelihood has no maximum.
type Posterior struct {
	// Mode is the most probable point.
	Mode []float64
	// LogEvidence is the log of the likelihood averaged over the prior.
	LogEvidence float64

	surface *surface
	top     summit
	axes    []axis
}

type axis struct {
	direction []float64
	down, up  float64
}

// Draw is one weighted value of the parameters.
type Draw struct {
	Values []float64
	Weight float64
}

// NewPosterior joins a fit's likelihood with priors: nil, or one a parameter. It
// returns nil if the fit has no likelihood or the posterior has no mode.
func NewPosterior(f *Fit, priors []Prior) *Posterior {
	if f.problem == nil {
		return nil
	}
	if priors == nil {
		priors = make([]Prior, len(f.values))
	}
	s := newSurface(f.problem, f.values, f.free, priors)
	start := s.inside(f.values)
	for j := range start {
		if f.problem.Params[f.free[j]].Domain == Probability {
			start[j] = numeric.Clamp(start[j], -3, 3)
		}
	}
	top := s.ascend(start, s.curvatureOf(f))
	curvatures, directions := eigen(top.information, len(start))
	if top.outcome != peaked || len(start) > 0 && (curvatures == nil || curvatures[0] < flat) {
		return nil
	}
	p := &Posterior{Mode: s.valuesAt(top.at), LogEvidence: top.height, surface: s, top: top}
	for i, direction := range directions {
		sd := 1 / math.Sqrt(curvatures[i])
		a := axis{direction, p.spread(direction, -sd), p.spread(direction, sd)}
		p.axes = append(p.axes, a)
		p.LogEvidence += math.Log((a.down+a.up)/2) + numeric.LogSqrt2Pi
	}
	return p
}

// curvatureOf guesses a posterior's curvature from that at a fit's peak, which
// spares the search from measuring it. It is nil if the fit is no guide.
func (s *surface) curvatureOf(f *Fit) []float64 {
	k := len(f.free)
	if f.Status != OK || s.HasHessian || len(f.top.information) != k*k {
		return nil
	}
	likelihood, at := newSurface(f.problem, f.values, f.free, nil), s.inside(f.values)
	likelihood.move(f.top.at)
	s.move(at)
	information := slices.Clone(f.top.information)
	for a := range k {
		for b := range k {
			information[a*k+b] *= s.slope[a] / likelihood.slope[a] * s.slope[b] / likelihood.slope[b]
		}
		_, _, bend := s.logPrior(a, at[a])
		information[a*k+a] -= bend
	}
	if invert(information, k) == nil {
		return nil
	}
	return information
}

// spread measures one side of an axis, two standard deviations out.
func (p *Posterior) spread(direction []float64, sd float64) float64 {
	at := floats.AddScaledTo(make([]float64, len(direction)), p.top.at, 2*sd, direction)
	ratio := math.Sqrt(2 / max(p.top.height-p.surface.height(at), 1e-9))
	return math.Abs(sd) * numeric.Clamp(ratio, 0.6, 2.5)
}

// Sample returns n draws, spread evenly, whose weights sum to 1. If exact is set
// the weights correct the approximation, at the cost of a likelihood a draw.
func (p *Posterior) Sample(n int, exact bool, rng *rand.Rand) []Draw {
	if len(p.axes) == 0 {
		return []Draw{{Values: p.Mode, Weight: 1}}
	}
	scores := evenNormals(n, len(p.axes), rng)
	draws, weights := make([]Draw, n), make([]float64, n)
	at := make([]float64, len(p.axes))
	for d := range draws {
		copy(at, p.top.at)
		distance := 0.0
		for i, a := range p.axes {
			z, spread := a.split(scores[i][d])
			floats.AddScaled(at, z*spread, a.direction)
			distance += z * z
		}
		draws[d].Values, weights[d] = p.surface.valuesAt(at), 1
		if exact {
			weights[d] = math.Exp(min(p.surface.height(at)-p.top.height+distance/2, 50)) + 1e-300
		}
	}
	// Capping the weights (Ionides, 2008) keeps one far draw from taking over.
	limit := floats.Sum(weights) / math.Sqrt(float64(n)) / 2
	for d := range weights {
		weights[d] = min(weights[d], limit)
	}
	total := floats.Sum(weights)
	for d := range draws {
		draws[d].Weight = weights[d] / total
	}
	return draws
}

// split maps a standard normal score to the same quantile of the axis's law.
func (a axis) split(score float64) (z, spread float64) {
	below := a.down / (a.down + a.up)
	if p := numeric.NormalCDF(score); p < below {
		return numeric.NormalQuantile(p / below / 2), a.down
	}
	return -numeric.NormalQuantile(numeric.NormalCDF(-score) / (1 - below) / 2), a.up
}

// evenNormals returns k columns of n normal scores: a Latin hypercube, adjusted
// to have exactly mean 0, variance 1 and no correlation.
func evenNormals(n, k int, rng *rand.Rand) [][]float64 {
	strata := make([]float64, n)
	for i := range strata {
		strata[i] = numeric.NormalQuantile((float64(i) + 0.5) / float64(n))
	}
	columns := make([][]float64, k)
	for i := range columns {
		c := slices.Clone(strata)
		rng.Shuffle(n, func(a, b int) { c[a], c[b] = c[b], c[a] })
		if n > 2*k {
			for _, earlier := range columns[:i] {
				floats.AddScaled(c, -floats.Dot(c, earlier)/float64(n), earlier)
			}
		}
		if norm := floats.Norm(c, 2); norm > 0 {
			floats.Scale(math.Sqrt(float64(n))/norm, c)
		}
		columns[i] = c
	}
	return columns
}
