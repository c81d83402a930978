package recurrent

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Paths returns each record's intensity under a model.
func (s *Sample) Paths(m Model) []repair.Intensity {
	paths := make([]repair.Intensity, len(s.Records))
	for i, r := range s.Records {
		paths[i] = m.Path(r.Failures, r.Services)
	}
	return paths
}

// Gaps returns the times between the exact failures, with the records laid end to
// end and time counted in failures expected. If the intensities are right, the
// gaps are independent and exponential with mean 1 (Papangelou, 1972).
func (s *Sample) Gaps(paths []repair.Intensity) []float64 {
	gaps, carried := make([]float64, 0, len(s.Ages)), 0.0
	for i := range s.Records {
		r := &s.Records[i]
		last := paths[i].Mean(r.Entry)
		for _, age := range Watched(r) {
			now := paths[i].Mean(age)
			gaps, carried, last = append(gaps, max(carried+now-last, 0)), 0, now
		}
		carried += paths[i].Mean(r.End) - last
	}
	return gaps
}

// PValue tests fitted intensities, with so many free parameters, against the
// sample. One test sets the failures in bands of age beside those expected, and
// another asks whether the rescaled gaps are exponential; the result is the lesser
// p-value times the number of tests. Gaps are not tested where the resolution of
// the times is coarse beside them. With too few failures the result is NaN.
func (s *Sample) PValue(paths []repair.Intensity, free int, resolution float64) float64 {
	tests := []float64{s.bandTest(paths, free)}
	if len(s.Ages) >= 8 && float64(len(s.Ages)) > 0.95*s.Failures && resolution*s.MeanRate()*math.Sqrt(s.Failures) < 1 {
		tests = append(tests, exponentialTest(s.Gaps(paths)))
	}
	if tests = slices.DeleteFunc(tests, math.IsNaN); len(tests) == 0 {
		return math.NaN()
	}
	return min(1, float64(len(tests))*slices.Min(tests))
}

// bandTest is Pearson's test on up to ten bands of age that each hold about eight
// failures or more. A count that spans bands is shared out as it is expected.
func (s *Sample) bandTest(paths []repair.Intensity, free int) float64 {
	tops := s.bands(min(10, int(s.Failures/8)))
	if len(tops) <= free {
		return math.NaN()
	}
	observed, expected := make([]float64, len(tops)), make([]float64, len(tops))
	spread := func(into []float64, path repair.Intensity, from, to, weight float64) {
		last := path.Mean(from)
		for b := sort.SearchFloat64s(tops, from); b < len(tops) && from < to; b++ {
			from = min(tops[b], to)
			now := path.Mean(from)
			into[b], last = into[b]+weight*(now-last), now
		}
	}
	for i := range s.Records {
		r := &s.Records[i]
		spread(expected, paths[i], r.Entry, r.End, 1)
		for _, age := range Watched(r) {
			observed[sort.SearchFloat64s(tops, age)]++
		}
		for _, c := range r.Counts {
			if c.Failures > 0 {
				spread(observed, paths[i], c.Start, c.End, float64(c.Failures)/(paths[i].Mean(c.End)-paths[i].Mean(c.Start)))
			}
		}
	}
	statistic := 0.0
	for b := range tops {
		statistic += (observed[b] - expected[b]) * (observed[b] - expected[b]) / expected[b]
	}
	return numeric.ChiSquareTail(statistic, float64(len(tops)-free))
}

// bands returns the upper ends of at most n bands with about as many failures in each.
func (s *Sample) bands(n int) []float64 {
	if n < 2 {
		return nil
	}
	events := make([]Edge, 0, len(s.Ages)+len(s.Counts))
	for _, age := range s.Ages {
		events = append(events, Edge{age, 1})
	}
	for _, c := range s.Counts {
		events = append(events, Edge{c.End, float64(c.Failures)})
	}
	slices.SortFunc(events, func(a, b Edge) int { return cmp.Compare(a.Age, b.Age) })
	var tops []float64
	held, left, size := 0.0, s.Failures, s.Failures/float64(n)
	for i, e := range events[:len(events)-1] {
		held, left = held+e.Weight, left-e.Weight
		if held >= size && left >= size/2 && events[i+1].Age > e.Age {
			tops, held = append(tops, e.Age), 0
		}
	}
	return append(tops, s.Oldest)
}

// exponentialTest is the Cramér-von Mises test of an exponential law whose mean is
// estimated, with the p-values of D'Agostino and Stephens (1986).
func exponentialTest(gaps []float64) float64 {
	slices.Sort(gaps)
	n := float64(len(gaps))
	mean, w := floats.Sum(gaps)/n, 1/(12*n)
	for i, gap := range gaps {
		d := -math.Expm1(-gap/mean) - (float64(i)+0.5)/n
		w += d * d
	}
	switch w = min(w*(1+0.16/n), 1.7); {
	case w < 0.035:
		return 1 - math.Exp(-11.334+459.098*w-5652.1*w*w)
	case w < 0.074:
		return 1 - math.Exp(-5.779+132.89*w-866.58*w*w)
	case w < 0.16:
		return math.Exp(0.586 - 17.87*w + 7.417*w*w)
	}
	return math.Exp(0.447 - 16.592*w + 4.849*w*w)
}
