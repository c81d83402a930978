package systems

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// livesAhead is how far a cohort's own model is followed, in mean times between
// failures. Past that, its units fail at the rate they have settled to.
const livesAhead = 12

// lostHazard is the hazard past which so few survive that theirs is lost in rounding.
const lostHazard = 7

// cohort is a fitted cohort, as one system uses it.
type cohort struct {
	*family.Advised
	name     string
	units    []family.Unit
	renewing family.Renewing // or nil
	repair   repairLaw
	// gap is roughly the time between one unit's failures.
	gap float64
	// order and repairOrder shuffle its draws, so that cohorts err independently.
	order, repairOrder []int
}

func newCohort(name string, a *family.Advised, system string) *cohort {
	fitted, random := a.Study.Fitted(), numeric.Seeded(system+"\x00"+name)
	c := &cohort{
		Advised: a, name: name, units: fitted.Units, repair: fitRepair(a.Cohort.RepairTimes),
		gap:   fitted.Exposure / max(fitted.Failures, 1),
		order: random.Perm(drawCount), repairOrder: random.Perm(drawCount),
	}
	if mean := a.Cohort.Rule.Downtime.Failure; mean != nil && *mean > 0 {
		c.repair = configuredRepair(*mean, nil)
	}
	if c.renewing, _ = a.Study.(family.Renewing); c.renewing != nil {
		if d := c.renewing.Life(a.Centre); d == nil {
			c.renewing = nil
		} else if typical := min(life.Mean(d), d.Quantile(0.95)); typical > 0 && numeric.Finite(typical) {
			c.gap = typical
		}
	}
	return c
}

func (c *cohort) assets() (names []string) {
	for _, u := range c.units {
		if u.Asset != "" && u.Count == 1 {
			names = append(names, u.Asset)
		}
	}
	return names
}

// record returns what UMVUEs follow from, or nil unless the cohort has them and its
// selected life is exponential.
func (c *cohort) record() *family.Unbiased {
	if c.renewing != nil {
		if _, ok := c.renewing.Life(c.Best).(life.Exponential); ok {
			return c.Study.Fitted().Unbiased
		}
	}
	return nil
}

// hidden reports that a failure waits unseen until the next test.
func (c *cohort) hidden() bool {
	return c.Current.Policy != nil && c.Current.Policy.Task == family.Test
}

// ageless reports that there are no present ages to forecast from.
func (c *cohort) ageless() bool { return len(c.units) == 0 || c.Current.Policy == nil }

// uncertain reports that there are draws from which to make intervals.
func (c *cohort) uncertain() bool {
	return slices.ContainsFunc(c.Draws, func(p family.Point) bool { return !slices.Equal(p.Values, c.Draws[0].Values) })
}

func (c *cohort) scenario(name string) family.Scenario {
	if name == family.Recommended && c.Recommended.Policy != nil {
		return c.Recommended
	}
	return c.Current
}

// spread returns the variance over the squared mean of the time between a unit's
// failures. It is 1 unless they renew the unit; planned work is taken to go by age.
func (c *cohort) spread(p family.Point, s family.Scenario) float64 {
	if c.renewing == nil || c.hidden() || c.ageless() {
		return 1
	}
	age := math.Inf(1)
	if !s.Plan.Idle() {
		age = s.Plan.Interval
	}
	if spread := spreadOf(c.renewing.Life(p), age); spread < 1 {
		return spread
	}
	return 1
}

// draw returns the k-th of the equally likely values of the parameters, and of the
// error in the mean repair time, in standard errors.
func (c *cohort) draw(k int) (family.Point, float64) {
	return c.Draws[c.order[k]*len(c.Draws)/drawCount], numeric.NormalQuantile((float64(c.repairOrder[k]) + 0.5) / drawCount)
}

// typical returns up to most units, spread evenly by age, and the share of the
// cohort that each stands for.
func (c *cohort) typical(most int) (units []int, shares []float64) {
	total := 0.0
	for i, u := range c.units {
		units, total = append(units, i), total+u.Count
	}
	slices.SortStableFunc(units, func(a, b int) int { return cmp.Compare(c.units[a].Age, c.units[b].Age) })
	if len(units) <= most {
		for _, i := range units {
			shares = append(shares, c.units[i].Count/total)
		}
		return units, shares
	}
	var picked []int
	passed := 0.0
	for _, i := range units {
		for passed += c.units[i].Count; (float64(len(picked))+0.5)*total <= passed*float64(most); {
			picked, shares = append(picked, i), append(shares, 1/float64(most))
		}
	}
	return picked, shares
}

// curve is what one unit can expect by each time of a grid.
type curve struct {
	// hazard is −ln of the chance of no failure, and failures their expected number.
	hazard, failures []float64
}

// followedBy returns the curve of a position that a spare, of an age of its own, takes
// over at the first failure.
func (c curve) followedBy(spare curve, times []float64) curve {
	var later interp.PiecewiseLinear
	_ = later.Fit(times, spare.failures) // it returns no error
	failures := make([]float64, len(times))
	for k := 1; k < len(times); k++ {
		first, at := math.Exp(-c.hazard[k-1])-math.Exp(-c.hazard[k]), (times[k-1]+times[k])/2
		for j := k; j < len(times); j++ {
			failures[j] += first * (1 + later.Predict(times[j]-at))
		}
	}
	return curve{c.hazard, failures}
}

// outlooks returns the curve of each of some units, and last that of a typical one.
func (c *cohort) outlooks(p family.Point, s family.Scenario, named []int, probes int, g *grid) ([]curve, error) {
	if c.ageless() {
		steady, err := c.steady(p, s, g)
		return slices.Repeat([]curve{steady}, len(named)+1), err
	}
	typical, shares := c.typical(probes)
	units := slices.Concat(named, typical)
	// Distant times are asked for apart, lest they coarsen the near ones.
	last, _ := slices.BinarySearch(g.times, livesAhead*c.gap)
	last = min(max(last, g.near()), len(g.times)-1)
	rows := s.Policy.Forecast(p, s.Plan, units, g.times[1:g.near()+1])
	if last > g.near() {
		for i, far := range s.Policy.Forecast(p, s.Plan, units, g.times[g.near()+1:last+1]) {
			rows[i] = slices.Concat(rows[i], far)
		}
	}
	mean := make([]family.Outlook, last)
	for i, row := range rows {
		for k, o := range row {
			if c.Correct != nil {
				o = c.Correct(o, units[i])
				row[k] = o
			}
			if math.IsNaN(o.Failures + o.FailureProbability) {
				return nil, fmt.Errorf("the model of cohort %q cannot forecast %g ahead", c.name, g.times[k+1])
			}
			if i >= len(named) {
				mean[k].Failures += shares[i-len(named)] * o.Failures
				mean[k].FailureProbability += shares[i-len(named)] * o.FailureProbability
			}
		}
	}
	var curves []curve
	for _, row := range append(rows[:len(named):len(named)], mean) {
		curves = append(curves, extend(row, g.times))
	}
	return curves, nil
}

// steady returns the curve of a unit that fails at the cohort's long-run rate.
func (c *cohort) steady(p family.Point, s family.Scenario, g *grid) (curve, error) {
	rate := math.NaN()
	switch {
	case s.Policy != nil:
		rate = s.Policy.Rates(p)(s.Plan).Failures
	case c.renewing != nil:
		rate = 1 / life.Mean(c.renewing.Life(p))
	}
	if !numeric.Finite(rate) {
		return curve{}, fmt.Errorf("the model of cohort %q gives no forecast for a single unit", c.name)
	}
	total := make([]float64, len(g.times))
	for k, t := range g.times {
		total[k] = rate * t
	}
	return curve{total, total}, nil
}

// extend turns the outlooks at a grid's first times into a curve over all of it.
func extend(outlooks []family.Outlook, times []float64) curve {
	const mostFailures = 1e12
	c := curve{make([]float64, len(times)), make([]float64, len(times))}
	for k, o := range outlooks {
		c.hazard[k+1] = max(-math.Log1p(-min(o.FailureProbability, 1-1e-15)), c.hazard[k])
		c.failures[k+1] = numeric.Clamp(o.Failures, c.failures[k], mostFailures)
	}
	// The last half of the time is long enough to average over planned work.
	last := len(outlooks)
	from, _ := slices.BinarySearch(times, times[last]/2)
	from = min(from, last-1)
	span := times[last] - times[from]
	hazard, rate := (c.hazard[last]-c.hazard[from])/span, (c.failures[last]-c.failures[from])/span
	if c.hazard[last] > lostHazard {
		hazard = max(hazard, rate)
	}
	for k := last + 1; k < len(times); k++ {
		c.hazard[k] = c.hazard[last] + hazard*(times[k]-times[last])
		c.failures[k] = c.failures[last] + rate*(times[k]-times[last])
	}
	return c
}

// undetected returns how long a hidden failure lasts, its repair included.
func undetected(p family.Point, s family.Scenario) float64 {
	if s.Plan.Idle() {
		return math.Inf(1)
	}
	if r := s.Policy.Rates(p)(s.Plan); r.Downtime > 0 && r.Failures > 0 {
		return r.Downtime / r.Failures
	}
	return s.Plan.Interval / 2
}
