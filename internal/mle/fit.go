package mle

import (
	"math"
	"slices"
)

// Status says whether a fit can be used.
type Status string

// The statuses.
const (
	OK           Status = "ok"             // the likelihood has a peak
	Boundary     Status = "boundary"       // the peak is at an end of a parameter's range
	NoMaximum    Status = "no_maximum"     // it rises for ever, or is flat along a ridge
	TooFewEvents Status = "too_few_events" // the data cannot support the model
	Failed       Status = "failed"         // the search broke down
)

// How an interval was found.
const (
	MethodWald            = "wald"
	MethodLikelihoodRatio = "likelihood_ratio"
)

// Parameter is one estimate. What is unknown is NaN.
type Parameter struct {
	Name               string
	Estimate, StdError float64
	// Low and High bound the confidence interval; either may be infinite.
	Low, High float64
	// Method is "likelihood_ratio" or "wald", or empty if there is no interval.
	Method string
	// Fixed reports that the value was given, and OnBound that it rests on an
	// end of its range, where it has no standard error.
	Fixed, OnBound bool
	// Unresolved reports that this is one of the parameters that the data leave
	// without a best value.
	Unresolved bool
}

// Fit is the result of maximising one likelihood.
type Fit struct {
	// Variant names the model.
	Variant string
	Status  Status
	// Parameters hold estimates only if the fit is usable.
	Parameters []Parameter
	// Free is the number of parameters that were estimated.
	Free int
	// LogLikelihood and AICc are NaN unless the fit is usable. AICc is +Inf where
	// there are too few observations to correct for.
	LogLikelihood, AICc float64
	// Note explains any status but OK.
	Note string

	problem    *Problem
	free       []int
	top        summit
	values     []float64 // where the search ended, or else began
	covariance []float64
	confidence float64
}

// Usable reports whether the fit has estimates.
func (f *Fit) Usable() bool { return f.Status == OK || f.Status == Boundary }

// Values returns the estimates, in the order of Parameters.
func (f *Fit) Values() []float64 {
	values := make([]float64, len(f.Parameters))
	for i, p := range f.Parameters {
		values[i] = p.Estimate
	}
	return values
}

// Parameter returns the estimate of that name, which is NaN if there is none.
func (f *Fit) Parameter(name string) Parameter {
	if i := slices.IndexFunc(f.Parameters, func(p Parameter) bool { return p.Name == name }); i >= 0 {
		return f.Parameters[i]
	}
	return unknown(name)
}

// Covariance returns the covariance of the i-th and j-th estimates, from the
// observed information. It is 0 if either is fixed or on a bound.
func (f *Fit) Covariance(i, j int) float64 {
	if f.covariance == nil {
		return math.NaN()
	}
	return f.covariance[i*len(f.Parameters)+j]
}

// ProblemOf returns the likelihood that a fit came from, or nil if it has none.
func ProblemOf(f *Fit) *Problem { return f.problem }

// Refuse returns a fit that has no estimates, for data known to give none.
func Refuse(p Problem, status Status, note string) Fit {
	f := Fit{Variant: p.Variant, Status: status, Note: note, Free: len(p.Params),
		LogLikelihood: math.NaN(), AICc: math.NaN(), Parameters: make([]Parameter, len(p.Params))}
	for i, param := range p.Params {
		f.Parameters[i] = unknown(param.Name)
	}
	return f
}

func unknown(name string) Parameter {
	nan := math.NaN()
	return Parameter{Name: name, Estimate: nan, StdError: nan, Low: nan, High: nan}
}

// Better reports whether a is to be preferred to b: usable, then of lower AICc,
// then with fewer parameters.
func Better(a, b *Fit) bool {
	if !a.Usable() || !b.Usable() {
		return a.Usable()
	}
	if math.Abs(a.AICc-b.AICc) > 1e-6 {
		return a.AICc < b.AICc
	}
	return a.Free < b.Free
}

// Best returns the index of the usable fit that is better than the rest, or −1.
func Best(fits []Fit) int {
	best := -1
	for i := range fits {
		if fits[i].Usable() && (best < 0 || Better(&fits[i], &fits[best])) {
			best = i
		}
	}
	return best
}

// DeltaError returns the standard error of a function of the parameters.
func DeltaError(f *Fit, of func(values []float64) float64) float64 {
	values, slopes := f.Values(), make([]float64, len(f.Parameters))
	variance := 0.0
	for i, x := range values {
		h := 1e-4 * math.Sqrt(f.Covariance(i, i))
		if h == 0 {
			continue
		}
		values[i] = x + h
		up := of(values)
		values[i] = x - h
		slopes[i] = (up - of(values)) / (2 * h)
		values[i] = x
	}
	for i := range slopes {
		for j := range slopes {
			variance += slopes[i] * slopes[j] * f.Covariance(i, j)
		}
	}
	return math.Sqrt(variance)
}
