package advice

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// tally is failures seen beside failures expected by the model.
type tally struct{ seen, expected float64 }

func (t *tally) add(u tally) { t.seen, t.expected = t.seen+u.seen, t.expected+u.expected }

// above is the chance of seeing at least as many, and below at most as many.
func (t tally) above() float64 {
	return 1 - numeric.Count{Mean: t.expected, Variance: t.expected}.CDF(t.seen-1)
}

func (t tally) below() float64 {
	return numeric.Count{Mean: t.expected, Variance: t.expected}.CDF(t.seen)
}

// residuals say how a cohort's failures depart from its model: from asset to
// asset, and over time. Forecasts are corrected and widened by both, where either
// is more than chance.
type residuals struct {
	// assets has a tally for each history, and watched the time that it covers.
	assets  []tally
	watched []float64
	// frailty is the variance of a gamma factor on each asset's failure rate.
	frailty float64
	// level is the present factor on the whole cohort's rate, and wander the
	// variance, relative to it, of the next spell's.
	level, wander float64
	// recent covers the last quarter of the record, which lasts recentSpan.
	recent     tally
	recentSpan float64
	trend      trend
	lull       lull
}

func (c *Case) findResiduals(at family.Point) residuals {
	histories := c.cohort.Histories
	r := residuals{assets: make([]tally, len(histories)), watched: make([]float64, len(histories))}
	from, to := math.Inf(1), math.Inf(-1)
	for i := range histories {
		from, to = min(from, histories[i].Start), max(to, histories[i].End)
	}
	records := make([][blocks]spell, len(histories))
	var spells [blocks]tally
	for i := range histories {
		records[i] = c.spells(at, i, from, to)
		for b, s := range records[i] {
			spells[b].add(s.tally)
			r.assets[i].add(s.tally)
			r.watched[i] += s.watched
		}
	}
	r.frailty = frailty(r.assets)
	r.level, r.wander = drift(spells[:])
	for _, s := range spells[blocks-blocks/4:] {
		r.recent.add(s)
	}
	r.recentSpan, r.trend, r.lull = (to-from)/4, r.testTrend(records), findLull(spells[:], (to-from)/blocks)
	return r
}

// frailty is the maximum-likelihood variance of the assets' factors, or 0 unless
// the likelihood ratio is significant at about 0.5%.
func frailty(assets []tally) float64 {
	excess := 0.0
	for _, t := range assets {
		excess += (t.seen-t.expected)*(t.seen-t.expected) - t.seen
	}
	if excess <= 0 || len(assets) < 3 {
		return 0
	}
	logVariance, loss := numeric.Minimize(func(u float64) (loss float64) {
		for _, t := range assets {
			loss -= t.gainOverPoisson(math.Exp(u))
		}
		return loss
	}, -7, 3)
	if -2*loss < 6.6 {
		return 0
	}
	return math.Exp(logVariance)
}

// gainOverPoisson is the log-likelihood ratio of a negative binomial count, whose
// rate has that relative variance, to a Poisson one.
func (t tally) gainOverPoisson(variance float64) float64 {
	shape := 1 / variance
	gain := t.expected - (shape+t.seen)*math.Log1p(t.expected*variance)
	if t.seen > 0 {
		gain += numeric.LogGamma(shape+t.seen) - numeric.LogGamma(shape) + t.seen*math.Log(variance)
	}
	return gain
}

// factor returns the mean and variance of an asset's own factor, given its record.
func (r *residuals) factor(history int) (mean, variance float64) {
	if history < 0 || r.frailty == 0 {
		return 1, 0
	}
	t := r.assets[history]
	mean = (1 + r.frailty*t.seen) / (1 + r.frailty*t.expected)
	return mean, mean * r.frailty / (1 + r.frailty*t.expected)
}

// correct scales an outlook by what the residuals say of the asset and cohort.
func (r *residuals) correct(o family.Outlook, history int, failureCost float64) family.Outlook {
	factor, variance := r.factor(history)
	return scaled(o, factor*r.level, variance*r.level*r.level, failureCost)
}

// scaled multiplies an outlook's failure rate by a gamma factor.
func scaled(o family.Outlook, factor, variance, failureCost float64) family.Outlook {
	if factor != 1 {
		o.Variance = o.Variance*factor + variance*o.Failures*o.Failures
		o.Cost += failureCost * o.Failures * (factor - 1)
		o.Failures *= factor
		hazard := -math.Log1p(-min(o.FailureProbability, 1)) * factor
		if spread := variance / (factor * factor); spread > 0 {
			hazard = math.Log1p(spread*hazard) / spread
		}
		o.FailureProbability = -math.Expm1(-hazard)
	}
	return o
}

// shifted reports whether the recent failures have plainly left the forecast.
func (r *residuals) shifted() bool {
	t := r.recent
	return t.expected > 0 && (t.seen > 1.25*t.expected && t.above() < 0.001 || t.seen < 0.8*t.expected && t.below() < 0.001)
}

// outlier reports whether an asset fails far more often than its cohort. The level
// is 1% over the whole cohort.
func (r *residuals) outlier(history int) bool {
	t := r.assets[history]
	return t.seen >= 3 && t.expected > 0 && t.seen >= 2*t.expected && t.above() < 0.01/float64(len(r.assets))
}
