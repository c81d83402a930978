// Package estimate holds the results and options that every fit shares. Its
// subpackages, one a family of models, turn observations into parameters.
//
// A fit never fails with a number: its status says whether the likelihood has a
// maximum, and what is unknown is NaN.
package estimate

import "github.com/pitstop-reliability/pitstop/internal/mle"

// Fit is the result of maximising one likelihood. It has the fields Variant,
// Status, Parameters, Free, LogLikelihood, AICc and Note, and the methods Usable,
// Values, Parameter and Covariance.
type Fit = mle.Fit

// Parameter is one estimate. It has the fields Name, Estimate, StdError, Low,
// High, Method, Fixed, OnBound and Unresolved.
type Parameter = mle.Parameter

// Options are the choices that every fit shares: Confidence, the level of
// intervals (default 0.9); Fixed, parameters held at known values, by name; and
// Wald, for quick intervals in place of likelihood-ratio ones. The method Level
// returns the confidence with its default applied.
type Options = mle.Options

// Status says whether a fit can be used.
type Status = mle.Status

// The statuses. Only OK and Boundary come with estimates.
const (
	OK           = mle.OK           // the likelihood has a peak
	Boundary     = mle.Boundary     // the peak is at an end of a parameter's range
	NoMaximum    = mle.NoMaximum    // it rises for ever, or is flat along a ridge
	TooFewEvents = mle.TooFewEvents // the data cannot support the model
	Failed       = mle.Failed       // the search broke down
)

// Best returns the index of the usable fit with the least AICc, or −1.
func Best(fits []Fit) int { return mle.Best(fits) }
