// Package recurrent holds what every fit to recurring failures shares: the
// pooled records, the likelihood of a Poisson process, and tests of trend and of fit.
package recurrent

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Watched returns a record's exact failures after Entry.
func Watched(r *repair.Record) []float64 {
	i := 0
	for i < len(r.Failures) && r.Failures[i] <= r.Entry {
		i++
	}
	return r.Failures[i:]
}

// Total returns the number of failures watched, exact or counted.
func Total(r *repair.Record) int {
	n := len(Watched(r))
	for _, c := range r.Counts {
		n += c.Failures
	}
	return n
}

// Model is what a likelihood needs of a model: see [repair.Model].
type Model interface {
	Path(repairs, services []float64) repair.Intensity
}

// Edge is an age at which Weight watches ended, less those that began.
type Edge struct{ Age, Weight float64 }

// Sample is some records, pooled for a process that is the same in all of them.
type Sample struct {
	Records []repair.Record
	// Failures is their number, Exposure the time watched and Oldest the greatest age.
	Failures, Exposure, Oldest float64
	// Ages are those of the exact failures, and Counts those that are not 0.
	Ages   []float64
	Counts []repair.Count
	// Edges are in rising order, and leave out age 0.
	Edges []Edge
	// Constant is minus the log-factorials of the counts.
	Constant float64

	invalid string
}

// Pool pools some records, and keeps them.
func Pool(records []repair.Record) *Sample {
	s := &Sample{Records: records}
	var entries, ends []float64
	for i := range records {
		r := &records[i]
		if err := r.Validate(); err != nil {
			return &Sample{invalid: fmt.Sprintf("record %d: %v", i+1, err)}
		}
		if r.End == r.Entry {
			continue
		}
		s.Failures += float64(Total(r))
		s.Exposure += r.End - r.Entry
		s.Oldest = max(s.Oldest, r.End)
		s.Ages = append(s.Ages, Watched(r)...)
		for _, c := range r.Counts {
			if c.Failures > 0 {
				s.Counts = append(s.Counts, c)
				s.Constant -= numeric.LogGamma(float64(c.Failures) + 1)
			}
		}
		if ends = append(ends, r.End); r.Entry > 0 {
			entries = append(entries, r.Entry)
		}
	}
	s.Edges = mergeEdges(entries, ends)
	return s
}

func mergeEdges(entries, ends []float64) []Edge {
	slices.Sort(entries)
	slices.Sort(ends)
	var edges []Edge
	for len(ends) > 0 {
		next := Edge{ends[0], 1}
		if len(entries) > 0 && entries[0] < ends[0] {
			next, entries = Edge{entries[0], -1}, entries[1:]
		} else {
			ends = ends[1:]
		}
		if last := len(edges) - 1; last >= 0 && edges[last].Age == next.Age {
			edges[last].Weight += next.Weight
		} else {
			edges = append(edges, next)
		}
	}
	return edges
}

// Expected returns the number of failures that an intensity expects of the sample.
func (s *Sample) Expected(in repair.Intensity) float64 {
	sum := 0.0
	for _, e := range s.Edges {
		sum += e.Weight * in.Mean(e.Age)
	}
	return sum
}

// LogLikelihood is that of a Poisson process: Σ ln rate over the exact failures,
// plus n·ln(mean) − ln n! for each count, less the failures expected.
func (s *Sample) LogLikelihood(in repair.Intensity) float64 {
	return logRates(in, s.Ages) + s.BesideRates(in)
}

// BesideRates is LogLikelihood less the term of the exact failures, for a model
// that has that term in closed form.
func (s *Sample) BesideRates(in repair.Intensity) float64 {
	return s.Constant + logMeans(in, s.Counts) - s.Expected(in)
}

// PathLogLikelihood is LogLikelihood where each record has an intensity of its own.
func (s *Sample) PathLogLikelihood(m Model) float64 {
	sum := s.Constant
	for i := range s.Records {
		r := &s.Records[i]
		path := m.Path(r.Failures, r.Services)
		sum += logRates(path, Watched(r)) + logMeans(path, r.Counts) - path.Mean(r.End) + path.Mean(r.Entry)
	}
	return sum
}

func logRates(in repair.Intensity, ages []float64) (sum float64) {
	for _, age := range ages {
		sum += math.Log(in.Rate(age))
	}
	return sum
}

func logMeans(in repair.Intensity, counts []repair.Count) (sum float64) {
	for _, c := range counts {
		if c.Failures > 0 {
			sum += float64(c.Failures) * math.Log(in.Mean(c.End)-in.Mean(c.Start))
		}
	}
	return sum
}

// MeanRate returns the failures for each unit of time watched.
func (s *Sample) MeanRate() float64 { return s.Failures / s.Exposure }

// Baseline returns the log-likelihood of the best constant rate.
func (s *Sample) Baseline() float64 {
	if s.Failures == 0 {
		return 0
	}
	return s.Homogeneous().LogLikelihood([]float64{s.MeanRate()})
}

// Homogeneous returns the likelihood of a constant rate.
func (s *Sample) Homogeneous() mle.Problem {
	constant := s.Constant + logMeans(repairmath.Homogeneous(1), s.Counts)
	return mle.Problem{
		Params: []mle.Param{{Name: "rate", Start: s.MeanRate()}},
		LogLikelihood: func(v []float64) float64 {
			return constant + s.Failures*math.Log(v[0]) - v[0]*s.Exposure
		},
	}
}

// Fit maximises a likelihood of the sample, unless the sample cannot support it.
func (s *Sample) Fit(variant string, p mle.Problem, o mle.Options) mle.Fit {
	p.Variant, p.N = variant, s.Failures+float64(len(s.Records))
	free := 0
	for _, param := range p.Params {
		if _, fixed := o.Fixed[param.Name]; !fixed {
			free++
		}
	}
	switch {
	case s.invalid != "":
		return mle.Refuse(p, mle.Failed, s.invalid)
	case s.Failures == 0 && (free > 0 || s.Exposure == 0):
		return mle.Refuse(p, mle.TooFewEvents, "there are no failures")
	case s.Failures < float64(free):
		return mle.Refuse(p, mle.TooFewEvents, fmt.Sprintf("%d parameters need at least as many failures", free))
	}
	return mle.Maximize(p, o)
}
