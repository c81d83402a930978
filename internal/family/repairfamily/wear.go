package repairfamily

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// wear is the failures expected of a new unit by each age, with no overhaul. It is
// exact up to a span. Past that its rate goes on as a power of the age, and never
// falls: a rate that fell for ever would make failures free in the long run.
type wear struct {
	exact             func(age float64) float64
	span, rate, power float64
}

func (w wear) mean(age float64) float64 {
	if age <= w.span {
		return w.exact(age)
	}
	return w.exact(w.span) + w.rate*w.span*(math.Pow(age/w.span, w.power+1)-1)/(w.power+1)
}

// limit returns the rate of failures in the long run.
func (w wear) limit() float64 {
	if w.power > 0 {
		return math.Inf(1)
	}
	return w.rate
}

// extend measures the rate, and its growth, over two windows at the end of a span.
func extend(exact func(float64) float64, span, window float64) wear {
	middle := exact(span - window)
	late, early := (exact(span)-middle)/window, (middle-exact(span-2*window))/window
	w := wear{exact: exact, span: span, rate: late}
	if power := math.Log(late/early) / math.Log((span-window/2)/(span-1.5*window)); power > 0.01 {
		w.power, w.rate = power, late*math.Pow(span/(span-window/2), power)
	}
	if math.IsNaN(w.rate) { // the mean has overflowed
		w.rate = math.Inf(1)
	}
	return w
}

// tangent is a log-linear intensity whose rate, if it rises, goes on in a straight line
// past an age. Left exponential, the least weight on it would forbid any longer interval.
type tangent struct {
	repairmath.LogLinear
	from float64
}

func (t tangent) Mean(age float64) float64 {
	if past := age - t.from; past > 0 && t.Growth > 0 {
		return t.LogLinear.Mean(t.from) + past*t.Rate(t.from+past/2)
	}
	return t.LogLinear.Mean(age)
}

func (t tangent) Rate(age float64) float64 {
	if past := age - t.from; past > 0 && t.Growth > 0 {
		return t.LogLinear.Rate(t.from) * (1 + t.Growth*past)
	}
	return t.LogLinear.Rate(age)
}

// wearOf returns the wear under a model, with a service every so often.
func (s *study) wearOf(model repair.Model, every float64) wear {
	oldest := s.sample.Oldest
	if k, ok := model.(repair.Kijima); ok {
		if k.Effect > 0 {
			return s.kijimaWear(k)
		}
		model = repair.Minimal{Intensity: repairmath.Hazard{Of: k.Life}}
	}
	m := model.(repair.Minimal)
	if len(m.Services) > 0 && numeric.Finite(every) {
		services := make([]float64, int(numeric.Clamp(4*oldest/every, 30, 500)))
		for k := range services {
			services[k] = float64(k+1) * every
		}
		return extend(m.Path(nil, services).Mean, services[len(services)-1], every)
	}
	if limit := m.Intensity.Rate(math.Inf(1)); limit >= m.Intensity.Rate(oldest) {
		return wear{exact: m.Intensity.Mean, span: math.Inf(1), rate: limit}
	}
	return wear{exact: m.Intensity.Mean, span: oldest, rate: m.Intensity.Rate(oldest)}
}

// kijimaWear solves the model once, over a span that holds any likely overhaul.
func (s *study) kijimaWear(k repair.Kijima) wear {
	w := k.Life.(life.Weibull)
	span, settles := s.sample.Oldest, w.Shape <= 1 || k.Effect == 1
	if w.Shape > 1 {
		// By this many failures an overhaul would be due under minimal repair.
		due := numeric.Clamp(s.overhaulWorth()/(w.Shape-1), 1, 1000)
		span = min(max(span, 3*w.Scale*math.Pow(due, 1/w.Shape)), 64*w.Scale)
		// Under model II the age settles near where repairs remove as much as time adds.
		steady := 6 * w.Scale * math.Pow(max(1, 1/(w.Shape*k.Effect)), 1/w.Shape)
		if k.Effect == 1 || k.WholeAge && steady < 4*span {
			span, settles = steady, true
		}
	}
	count := repairmath.Kijima(k).Count(nil, 0, span)
	solved := extend(func(age float64) float64 { mean, _ := count(age); return mean }, span, span/8)
	if settles && solved.power > 0 {
		solved.rate, solved.power = (solved.exact(span)-solved.exact(span/2))/(span/2), 0
	}
	return solved
}

// overhaulWorth returns how many failures an overhaul is worth.
func (s *study) overhaulWorth() float64 {
	c := s.costs()
	if !(c.Repair > 0) {
		return 1
	}
	return c.Overhaul / c.Repair
}
