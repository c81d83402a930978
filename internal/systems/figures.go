package systems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// figures are a system's results at one set of inputs. All but the mean time to
// failure are by horizon, and those that cannot be known are NaN.
type figures struct {
	hazard, unavailability, outages []float64
	mean                            float64
	// unserved says why repair times gave no availability.
	unserved error
}

// hazards returns the cumulative hazard of each risk, and their sum.
func (m *model) hazards(in inputs) (each [][]float64, total []float64, err error) {
	total = make([]float64, len(in.times))
	for _, r := range m.risks {
		hazard, err := r.hazard(in)
		if err != nil {
			return nil, nil, err
		}
		each = append(each, hazard)
		floats.Add(total, hazard)
	}
	return each, total, nil
}

func (m *model) figures(scenario string, draw int, g *grid) (figures, error) {
	in, err := m.inputs(scenario, draw, g)
	if err != nil {
		return figures{}, err
	}
	_, hazard, err := m.hazards(in)
	if err != nil {
		return figures{}, err
	}
	f := figures{mean: meanLife(g.times, hazard)}
	s, err := m.service(in)
	if err != nil {
		s, f.unserved = m.serviceWithoutTimes(in), err
	}
	for _, h := range g.horizons {
		downtime := 0.0
		for k, share := range s.down[:h] {
			downtime += share * g.step(k)
		}
		f.hazard = append(f.hazard, hazard[h])
		f.unavailability, f.outages = append(f.unavailability, downtime/g.times[h]), append(f.outages, floats.Sum(s.outages[:h]))
	}
	return f, nil
}

// service joins the duties in series: an outage of one is the system's only if the
// others are up.
func (m *model) service(in inputs) (service, error) {
	if m.duties == nil {
		return m.serviceWithoutTimes(in), nil
	}
	whole := service{make([]float64, in.near()), make([]float64, in.near())}
	for _, d := range m.duties {
		s, err := d.service(in)
		if err != nil {
			return service{}, err
		}
		for k, share := range s.down {
			down := -math.Expm1(d.copies * math.Log1p(-share))
			outages := d.copies * s.outages[k] * math.Pow(1-share, d.copies-1)
			whole.outages[k] = whole.outages[k]*(1-down) + outages*(1-whole.down[k])
			whole.down[k] += down * (1 - whole.down[k])
		}
	}
	return whole, nil
}

// countsOutages reports that every failure is an outage, however long it lasts.
func (st *structure) countsOutages() bool {
	return !st.mission() && len(st.root.all()) == 1+len(st.leaves)
}

func (m *model) serviceWithoutTimes(in inputs) service {
	unknown := slices.Repeat([]float64{math.NaN()}, in.near())
	if !m.countsOutages() {
		return service{unknown, unknown}
	}
	outages := make([]float64, in.near())
	for _, l := range m.leaves {
		failures := in.profiles[l.index].failures
		for k := range outages {
			outages[k] += float64(l.count) * (failures[k+1] - failures[k])
		}
	}
	return service{unknown, outages}
}

// meanLife integrates the survival, taking the failure rate as straight within each
// step, and constant after the last.
func meanLife(times, hazard []float64) (mean float64) {
	last := len(times) - 1
	rate := func(k int) float64 { return max(hazard[k]-hazard[k-1], 0) / (times[k] - times[k-1]) }
	for k := 1; k <= last; k++ {
		alive, rise, step := math.Exp(-hazard[k-1]), hazard[k]-hazard[k-1], times[k]-times[k-1]
		if alive < 1e-12 {
			return mean
		}
		if before, after := max(k-1, 1), min(k+1, last); rise > 0 {
			slope := 2 * (rate(after) - rate(before)) / (times[after] + times[after-1] - times[before] - times[before-1])
			bend := min(rise, 1) / 6 // the most that a rate which stays positive can give
			step = -math.Expm1(-rise) / rate(k) * (1 + numeric.Clamp(slope*step*step/12, -bend, bend))
		}
		mean += alive * step
	}
	return mean + math.Exp(-hazard[last])/rate(last)
}

// importance returns, for one unit of each leaf and each horizon, the elasticity of
// the system's cumulative hazard to the unit's failure rate. Where failures are
// rare, that is the share of the system's failures that the unit has a part in.
func (m *model) importance(in inputs) ([][]float64, error) {
	const factor = 1.001
	each, total, err := m.hazards(in)
	if err != nil {
		return nil, err
	}
	importance := make([][]float64, len(m.leaves))
	for i, r := range m.risks {
		for _, l := range r.leaves {
			own := in.profiles[l.index]
			in.profiles[l.index] = own.scaled(factor)
			worse, err := r.hazard(in)
			if in.profiles[l.index] = own; err != nil {
				return nil, err
			}
			for _, h := range in.horizons {
				share := (worse[h] - each[i][h]) / total[h] / (factor - 1) / float64(l.count)
				importance[l.index] = append(importance[l.index], min(max(share, 0), 1))
			}
		}
	}
	return importance, nil
}
