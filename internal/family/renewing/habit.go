package renewing

import (
	"math"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// habit is the law of the age at which planned work would take a unit that never
// failed, with today's typical age as the unit of time. Its hazard is constant from
// each knot to the next, and after the last.
type habit []knot

type knot struct{ age, cumulative, hazard float64 }

// opportunities is the habit of replacing at random, once a time unit on average.
func opportunities() habit { return habit{{hazard: 1}} }

func (h habit) at(age float64) knot {
	return h[max(0, sort.Search(len(h), func(i int) bool { return h[i].age > age })-1)]
}

func (h habit) LogSurvival(t float64) float64 {
	k := h.at(t)
	return -k.cumulative - k.hazard*max(t-k.age, 0)
}

func (h habit) LogDensity(t float64) float64 { return math.Log(h.at(t).hazard) + h.LogSurvival(t) }

func (h habit) Quantile(p float64) float64 {
	target := -math.Log1p(-p)
	k := h[max(0, sort.Search(len(h), func(i int) bool { return h[i].cumulative > target })-1)]
	return k.age + (target-k.cumulative)/k.hazard
}

func (h habit) LimitedMean(t float64) (sum float64) {
	for _, k := range h {
		width := max(0, min(t, h.next(k.age))-k.age)
		if k.hazard > 0 {
			width = -math.Expm1(-k.hazard*width) / k.hazard
		}
		sum += math.Exp(-k.cumulative) * width
	}
	return sum
}

// next returns the first knot after an age, or +Inf.
func (h habit) next(age float64) float64 {
	if i := sort.Search(len(h), func(i int) bool { return h[i].age > age }); i < len(h) {
		return h[i].age
	}
	return math.Inf(1)
}

// irregular returns the log's habit if its planned ages are too widely spread to
// count as the one typical age, and otherwise nil. The knots follow the
// Kaplan-Meier curve, in which failures are censored.
func irregular(c *family.Cohort, typical float64) habit {
	const fewest, widest = 10, 0.25
	if math.IsInf(typical, 1) || c.Rule.CurrentInterval > 0 {
		return nil
	}
	entries, exits, planned := family.PlannedAges(c.Cohort, true, typical)
	if len(planned) < fewest {
		return nil
	}
	h, cumulative, since := habit{{}}, 0.0, len(planned)
	extend := func(age float64) {
		if last := &h[len(h)-1]; age > last.age {
			last.hazard = (cumulative - last.cumulative) / (age - last.age)
			h = append(h, knot{age: age, cumulative: cumulative})
		}
	}
	for i := 0; i < len(planned); {
		age := planned[i]
		after := sort.SearchFloat64s(planned, age*(1+1e-9))
		atRisk := float64(sort.SearchFloat64s(entries, age) - sort.SearchFloat64s(exits, age))
		if atRisk < 3 && cumulative > math.Ln2 || cumulative > 5 {
			break
		}
		jump := -math.Log1p(-float64(after-i) / (max(atRisk, float64(after-i)) + 0.5))
		rise := numeric.Clamp(h[len(h)-1].cumulative, 0.005, 0.15) // from one knot to the next
		if jump > rise {                                           // many go at this very age
			extend(0.99 * age)
		}
		if cumulative += jump; cumulative > h[len(h)-1].cumulative+rise {
			extend(age)
			since = len(planned) - after
		}
		i = after
	}
	// Past the last knot the hazard is the count over the exposure.
	last := &h[len(h)-1]
	exposure := 0.01 * last.age
	for i := range exits {
		exposure += max(exits[i], last.age) - max(entries[i], last.age)
	}
	if last.hazard = float64(since+1) / exposure; !(h.Quantile(0.85)-h.Quantile(0.15) > widest) {
		return nil
	}
	return h
}
