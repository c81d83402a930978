// Package mle is the one optimiser driver. From a log-likelihood it gives
// estimates with a named status, standard errors, likelihood-ratio intervals,
// and weighted draws from the posterior.
package mle

import "math"

// Domain is the range of a parameter.
type Domain uint8

// The domains. An estimate may rest on a closed end, and the likelihood must
// accept a value there.
const (
	Positive    Domain = iota // (0, ∞)
	Real                      // (−∞, ∞)
	NonNegative               // [0, ∞)
	Probability               // [0, 1]
	Fraction                  // (0, 1)
)

// Param describes one parameter.
type Param struct {
	Name   string
	Domain Domain
	// Start is a first guess inside the domain, worked out from the data so that
	// it follows the time unit.
	Start float64
	// Unit is a large but believable change in a Real parameter. Default 1.
	Unit float64
	// Likely, if set, is where the parameter lies for nine assets in ten, before
	// any data. It shapes the posterior, never the maximum-likelihood estimate.
	// Set it for shapes, whose range does not depend on the time unit.
	Likely Range
}

// Range holds a parameter with probability 0.9.
type Range struct{ Low, High float64 }

// Problem is a likelihood. Its functions take and differentiate with respect to
// the parameters themselves, are called from one goroutine at a time, may return
// NaN or −Inf where the data are impossible, and must not keep their arguments.
type Problem struct {
	// Variant names the candidate.
	Variant string
	Params  []Param
	// N is the number of observations, for AICc.
	N float64
	// LogLikelihood keeps every constant.
	LogLikelihood func(values []float64) float64
	// Derivatives, if set, returns the log-likelihood and fills in its gradient,
	// which arrives zeroed. If HasHessian is set, it also fills in the matrix of
	// second derivatives, row by row; otherwise that argument is nil.
	Derivatives func(values, gradient, hessian []float64) float64
	HasHessian  bool
	// Restarts are further starting points, for a likelihood with several peaks.
	Restarts [][]float64
	// Patience, if positive, is the most gradients that one end of a likelihood-ratio
	// interval may take. Set it for a costly likelihood that can be jagged.
	Patience int
}

// Options are the choices that every fit shares.
type Options struct {
	// Confidence is the level of intervals. Default 0.9.
	Confidence float64
	// Fixed holds parameters, by name, at known values. Names that a model does
	// not have are passed over.
	Fixed map[string]float64
	// Wald skips the search for likelihood-ratio intervals, and gives the
	// quicker ones that follow from the standard errors.
	Wald bool
}

// Level returns the confidence, with its default applied.
func (o Options) Level() float64 {
	if o.Confidence > 0 && o.Confidence < 1 {
		return o.Confidence
	}
	return 0.9
}

func (d Domain) closed() bool { return d == NonNegative || d == Probability }

// Contains reports whether x is a value that the parameter can take.
func (d Domain) Contains(x float64) bool {
	lo, hi := d.ends()
	return x > lo && x < hi || d.closed() && (x == lo || x == 1)
}

func (d Domain) ends() (lo, hi float64) {
	switch d {
	case Real:
		return math.Inf(-1), math.Inf(1)
	case Probability, Fraction:
		return 0, 1
	}
	return 0, math.Inf(1)
}

// Link maps a value on to the whole line: by its logarithm, by its log-odds, or
// as it is. Priors are stated on that scale.
func (d Domain) Link(x float64) float64 {
	switch d {
	case Real:
		return x
	case Probability, Fraction:
		return math.Log(x / (1 - x))
	}
	return math.Log(x)
}

// Unlink inverts Link.
func (d Domain) Unlink(u float64) float64 {
	switch d {
	case Real:
		return u
	case Probability, Fraction:
		return 1 / (1 + math.Exp(-u))
	}
	return math.Exp(u)
}

// unit is the length, on the link scale, of one step of the search.
func (p *Param) unit() float64 {
	if p.Domain == Real && p.Unit > 0 {
		return p.Unit
	}
	return 1
}
