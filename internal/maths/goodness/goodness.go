// Package goodness tests a fitted life distribution against the lives that it came from.
package goodness

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

const (
	// leastInBand is the fewest failures in a band.
	leastInBand = 6
	mostBands   = 16
	// speck keeps an empty band from dividing by 0.
	speck = 1e-9
	// A larger sample is tested on every n-th life, keeping about this many failures.
	testedFailures = 5000
)

// PValue is that of a χ² test of a fit against its data. It is NaN if the fit is not usable
// or there are too few failures to test. The ages are cut into bands that hold equal
// numbers of failures, and each band's failures are set against those that the fitted
// hazard expects of the units at risk there (Akritas, 1988; Hjort, 1990), which allows
// for censoring and late entry. What a change in the law's parameters could explain is
// taken out (Dzhaparidze and Nikulin, 1974), which allows for their being estimated.
func PValue(f *lifefit.Fit, d lifefit.Data) float64 {
	if !f.Usable() {
		return math.NaN()
	}
	b := newBands(d)
	k, values := len(b.cuts)+1, f.Values()
	information := mat.NewSymDense(k, nil)
	seen, expected := b.counts(f, values, information)
	// A band's expected count has a gamma law, whose cube root is near normal. Its
	// logarithm has slopes that do not share in its noise.
	scores := make([]float64, k)
	for j := range scores {
		seen[j], expected[j] = seen[j]+speck, expected[j]+speck
		scores[j] = 3 * seen[j] * (1 - math.Cbrt(expected[j]/seen[j]))
	}
	var slopes [][]float64
	for i, p := range f.Parameters {
		if step := 1e-4 * math.Sqrt(f.Covariance(i, i)); step > 0 && !strings.HasPrefix(p.Name, "effect_") {
			moved := slices.Clone(values)
			moved[i] += step
			slope, against := b.counts(f, moved, nil)
			for j := range slope {
				slope[j] = seen[j] * math.Log((slope[j]+speck)/seen[j]*expected[j]/(against[j]+speck))
			}
			slopes = append(slopes, slope)
		}
	}
	statistic, freedom := residualSquare(information, scores, slopes)
	if freedom < 1 || !numeric.Finite(statistic) {
		return math.NaN()
	}
	return numeric.ChiSquareTail(statistic, float64(freedom))
}

// bands are the ranges of age of a test, and the lives that it reads: every stride-th.
type bands struct {
	data   lifefit.Data
	cuts   []float64
	stride int
}

func newBands(d lifefit.Data) bands {
	failures := 0
	for _, l := range d.Lives {
		if !l.Running() {
			failures++
		}
	}
	b := bands{data: d, stride: max(1, failures/testedFailures)}
	type end struct {
		age, count float64
		exact      bool
	}
	ends, total := make([]end, 0, failures/b.stride), 0.0
	for i := 0; i < len(d.Lives); i += b.stride {
		if l := d.Lives[i]; !l.Running() && l.Count > 0 {
			ends, total = append(ends, end{l.Upper, l.Count, l.Exact()}), total+l.Count
		}
	}
	slices.SortFunc(ends, func(a, b end) int { return cmp.Compare(a.age, b.age) })
	size := total / math.Floor(min(total/leastInBand, 1.5*math.Pow(total, 0.4), mostBands))
	var seen, held float64
	for i, e := range ends[:max(len(ends)-1, 0)] {
		seen, held = seen+e.count, held+e.count
		if next := ends[i+1].age; next > e.age && seen+0.5 >= size*float64(len(b.cuts)+1) && min(held, total-seen) >= leastInBand {
			if tied := e.count > 1 || i > 0 && ends[i-1].age == e.age; e.exact && tied { // the ages were rounded
				e.age += (next - e.age) / 2
			}
			b.cuts, held = append(b.cuts, e.age), 0
		}
	}
	return b
}

// counts returns the two parts of the log-likelihood's derivative by a multiplier of the
// hazard in each band: for exact lives, the failures seen and those expected. It adds minus
// the second derivatives to information, unless that is nil.
func (b bands) counts(f *lifefit.Fit, values []float64, information *mat.SymDense) (seen, expected []float64) {
	d, k := b.data, len(b.cuts)+1
	seen, expected = make([]float64, k), make([]float64, k)
	within, covariates := make([]float64, k), make([]float64, len(d.Covariates))
	h := bandedHazard{cuts: b.cuts, atCuts: make([]float64, k-1)}
	h.use(f.LifeAt(values, nil))
	for i := 0; i < len(d.Lives); i += b.stride {
		l := d.Lives[i]
		if l.Count == 0 {
			continue
		}
		if len(covariates) > 0 {
			for j, c := range d.Covariates {
				covariates[j] = c.Values[i]
			}
			h.use(f.LifeAt(values, covariates))
		}
		last := h.spread(l.Entry, l.Lower, l.Count, expected)
		switch {
		case l.Exact():
			if seen[last] += l.Count; information != nil {
				information.SetSym(last, last, information.At(last, last)+l.Count)
			}
		case !l.Running():
			h.addInterval(l, within, seen, information)
		}
	}
	return seen, expected
}

// bandedHazard is a law's cumulative hazard, split among bands.
type bandedHazard struct {
	of           life.Distribution
	cuts, atCuts []float64
}

func (h *bandedHazard) use(d life.Distribution) {
	h.of = d
	for j, age := range h.cuts {
		h.atCuts[j] = h.at(age)
	}
}

func (h *bandedHazard) at(age float64) float64 {
	if age == 0 {
		return 0
	}
	return -h.of.LogSurvival(age)
}

// spread adds a multiple of the hazard between two ages to each band's sum, and returns
// the band of the later age.
func (h *bandedHazard) spread(from, to, weight float64, sums []float64) int {
	j, reached := 0, h.at(from)
	if from > 0 {
		j = sort.SearchFloat64s(h.cuts, from)
	}
	for ; j < len(h.cuts) && h.cuts[j] < to; j++ {
		sums[j] += weight * (h.atCuts[j] - reached)
		reached = h.atCuts[j]
	}
	sums[j] += weight * (h.at(to) - reached)
	return j
}

// addInterval counts ln(1 − exp(−hazard within the interval)).
func (h *bandedHazard) addInterval(l estimate.Life, within, seen []float64, information *mat.SymDense) {
	clear(within)
	h.spread(l.Lower, l.Upper, 1, within)
	odds := 1 / math.Expm1(floats.Sum(within))
	if odds == 0 {
		return
	}
	floats.AddScaled(seen, l.Count*odds, within)
	if information != nil {
		information.SymRankOne(information, l.Count*odds*(1+odds), mat.NewVecDense(len(within), within))
	}
}

// residualSquare standardises the scores, and returns the squared length of the part
// that no combination of the slopes explains, with its degrees of freedom.
func residualSquare(information *mat.SymDense, scores []float64, slopes [][]float64) (float64, int) {
	var eigen mat.EigenSym
	if !numeric.Finite(mat.Sum(information)) || !eigen.Factorize(information, true) {
		return math.NaN(), 0
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	standardise := func(v []float64) (z []float64) {
		for j, variance := range eigen.RawValues() {
			if variance > 1 { // less than one failure's worth is too little for a normal score
				z = append(z, mat.Dot(axes.ColView(j), mat.NewVecDense(len(v), v))/math.Sqrt(variance))
			}
		}
		return z
	}
	var basis [][]float64
	reject := func(v []float64) []float64 {
		for _, unit := range basis {
			floats.AddScaled(v, -floats.Dot(v, unit), unit)
		}
		return v
	}
	for _, slope := range slopes {
		z := standardise(slope)
		whole := floats.Norm(z, 2)
		if left := floats.Norm(reject(z), 2); left > 1e-6*whole {
			basis = append(basis, floats.ScaleTo(z, 1/left, z))
		}
	}
	residual := reject(standardise(scores))
	return floats.Dot(residual, residual), len(residual) - len(basis)
}
