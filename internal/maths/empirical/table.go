package empirical

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
)

// Table is the units at risk at each age at which some failed. A unit is at risk over
// (entry, exit]. A failure within an interval is placed at its middle: where many are,
// use [Turnbull].
type Table struct {
	rows []riskRow
	// failures and exposure are the totals, and shown is how many points a curve has.
	failures, exposure float64
	shown              int
}

type riskRow struct {
	age, failures, atRisk float64
	// exposure is the running time of all the units up to this age.
	exposure float64
}

// NewTable sorts lives into a table.
func NewTable(lives []estimate.Life) *Table {
	// An exit of negative weight is a survivor's.
	exits := make([]weighted, 0, len(lives))
	var entries []weighted
	t, atRisk, rows := &Table{}, 0.0, 0
	for _, l := range lives {
		if l.Validate() != nil || l.Count == 0 || l.Running() && l.Lower == l.Entry {
			continue
		}
		age := l.Middle()
		if l.Entry == 0 {
			atRisk += l.Count
		} else { // one that failed as it entered was at risk then
			entries = append(entries, weighted{min(l.Entry, math.Nextafter(age, 0)), l.Count})
		}
		if l.Running() {
			exits = append(exits, weighted{age, -l.Count})
		} else {
			exits, rows = append(exits, weighted{age, l.Count}), rows+1
		}
	}
	t.rows = make([]riskRow, 0, rows)
	t.sweep(sortByAge(entries), sortByAge(exits), atRisk)
	return t
}

func (t *Table) sweep(entries, exits []weighted, atRisk float64) {
	now := 0.0
	for len(exits) > 0 {
		age := exits[0].age
		for ; len(entries) > 0 && entries[0].age < age; entries = entries[1:] {
			t.exposure += atRisk * (entries[0].age - now)
			now, atRisk = entries[0].age, atRisk+entries[0].weight
		}
		t.exposure += atRisk * (age - now)
		var failures, gone float64
		for ; len(exits) > 0 && exits[0].age == age; exits = exits[1:] {
			failures, gone = failures+max(exits[0].weight, 0), gone+math.Abs(exits[0].weight)
		}
		if failures > 0 {
			t.rows, t.failures = append(t.rows, riskRow{age, failures, max(atRisk, failures), t.exposure}), t.failures+failures
		}
		now, atRisk = age, max(atRisk-gone, 0)
	}
	t.shown = len(t.rows)
}

// Thin returns the same table, whose curves have only the points that [Curve.Thin]
// would keep. On a large table that is much quicker.
func (t *Table) Thin(n int) *Table {
	thin := *t
	thin.shown = min(max(n, 0), len(t.rows))
	return &thin
}

// curve visits every row in order, and asks for a point after those that are shown.
func (t *Table) curve(visit func(*riskRow), point func(*riskRow) Point) Curve {
	curve, next := make(Curve, 0, t.shown), 0
	for i := range t.shown {
		for last := evenIndex(i, t.shown, len(t.rows)); next <= last; next++ {
			visit(&t.rows[next])
		}
		curve = append(curve, point(&t.rows[next-1]))
	}
	return curve
}

// KaplanMeier returns the product-limit estimate of survival (Kaplan and Meier, 1958),
// with Greenwood's standard error and a band on the log-log scale. With late entry it
// is conditional on reaching the earliest entry.
func (t *Table) KaplanMeier(confidence float64) Curve {
	z, survival, variance := normalScore(confidence), 1.0, 0.0
	return t.curve(func(r *riskRow) {
		survival *= 1 - r.failures/r.atRisk
		variance += r.failures / (r.atRisk * (r.atRisk - r.failures))
	}, func(r *riskRow) Point { return survivalPoint(r.age, survival, variance, z) })
}

// NelsonAalen returns the cumulative hazard Σ failures/at risk (Nelson, 1972; Aalen,
// 1978), with variance Σ failures/(at risk)² and a band on the log scale.
func (t *Table) NelsonAalen(confidence float64) Curve {
	z, hazard, variance := normalScore(confidence), 0.0, 0.0
	return t.curve(func(r *riskRow) {
		hazard += r.failures / r.atRisk
		variance += r.failures / (r.atRisk * r.atRisk)
	}, func(r *riskRow) Point { return positivePoint(r.age, hazard, variance, z) })
}

// TotalTimeOnTest returns the scaled plot of Barlow and Campo (1975). X is the share of
// the failures that had come by an age, and Y the running time up to that age as a share
// of that up to the last failure. A constant hazard follows the diagonal, and a rising one
// bows above it. The band is the binomial one that holds under a constant hazard.
func (t *Table) TotalTimeOnTest(confidence float64) Curve {
	z, failures := normalScore(confidence), 0.0
	return t.curve(func(r *riskRow) { failures += r.failures }, func(r *riskRow) Point {
		y := r.exposure / t.rows[len(t.rows)-1].exposure
		if y == 0 || y == 1 {
			return Point{X: failures / t.failures, Y: y, Low: y, High: y}
		}
		odds := positivePoint(0, y/(1-y), y/(1-y)/(1-y)/(1-y)/t.failures, z)
		return Point{X: failures / t.failures, Y: y, StdError: math.Sqrt(y * (1 - y) / t.failures),
			Low: 1 / (1 + 1/odds.Low), High: 1 / (1 + 1/odds.High)}
	})
}
