package empirical

import (
	"cmp"
	"math"
	"slices"
)

// Record is one unit's recurring events. It was watched over the ages (Start, End],
// and events outside those are passed over.
type Record struct {
	Start, End float64
	Events     []float64
}

// The moments of a record, in the order in which they apply at one age.
const (
	happened = iota
	left
	joined
)

type moment struct {
	age        float64
	unit, kind int32
}

// MeanCumulative returns the mean number of events that a unit has had by each age
// (Nelson, 1988). The band is from the robust variance of Lawless and Nadeau (1995),
// which does not assume a Poisson process. While only one unit has been seen there is
// nothing to compare, and the band is that of a Poisson count.
func MeanCumulative(records []Record, confidence float64) Curve {
	moments := momentsOf(records)
	z, r := normalScore(confidence), residuals{own: make([]float64, len(records))}
	var curve Curve
	var mean, poisson float64
	for len(moments) > 0 {
		first, n := moments[0], 1
		if first.kind != happened {
			r.move(first)
			moments = moments[1:]
			continue
		}
		for n < len(moments) && moments[n].age == first.age && moments[n].kind == happened {
			n++
		}
		for _, m := range moments[:n] {
			r.credit(m.unit)
		}
		step := float64(n) / r.watched
		mean, poisson, r.drift = mean+step, poisson+step/r.watched, r.drift+step/r.watched
		variance := r.variance()
		if r.compared = r.compared || r.watched > 1; !r.compared {
			variance = poisson
		}
		curve, moments = append(curve, positivePoint(first.age, mean, variance, z)), moments[n:]
	}
	return curve
}

func momentsOf(records []Record) []moment {
	n := 0
	for _, r := range records {
		n += len(r.Events) + 2
	}
	moments := make([]moment, 0, n)
	for i, r := range records {
		if !(r.End > r.Start) {
			continue
		}
		moments = append(moments, moment{r.Start, int32(i), joined}, moment{r.End, int32(i), left})
		for _, age := range r.Events {
			if age > r.Start && age <= r.End && !math.IsInf(age, 0) {
				moments = append(moments, moment{age, int32(i), happened})
			}
		}
	}
	slices.SortFunc(moments, func(a, b moment) int {
		switch {
		case a.age < b.age:
			return -1
		case a.age > b.age:
			return 1
		}
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.unit, b.unit))
	})
	return moments
}

// residuals keeps the sum of the squares of every unit's Σ(events − mean)/watched, in
// constant time an event. That of a unit being watched is own − drift.
type residuals struct {
	own                          []float64
	drift, watched, sum, squares float64 // the last two are of own, over those watched
	departed                     float64
	compared                     bool
}

func (r *residuals) move(m moment) {
	sign := 1.0
	if m.kind == joined {
		r.own[m.unit] = r.drift
	} else {
		sign = -1
		r.departed += (r.own[m.unit] - r.drift) * (r.own[m.unit] - r.drift)
	}
	x := r.own[m.unit]
	r.watched, r.sum, r.squares = r.watched+sign, r.sum+sign*x, r.squares+sign*x*x
}

func (r *residuals) credit(unit int32) {
	step := 1 / r.watched
	r.sum, r.squares = r.sum+step, r.squares+step*(2*r.own[unit]+step)
	r.own[unit] += step
}

func (r *residuals) variance() float64 {
	return r.departed + r.squares - r.drift*(2*r.sum-r.watched*r.drift)
}
