// Package lifetest makes the data on which the estimators of lives are tested.
package lifetest

import (
	"math"
	"math/rand/v2"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Watch says how simulated units are observed: from an age up to Entry, for a time up to
// Span, and with a share Looked of the failures seen only at multiples of Look.
type Watch struct{ Entry, Span, Look, Looked float64 }

// Draw simulates the lives of n units that lived to be watched.
func (w Watch) Draw(rng *rand.Rand, d life.Distribution, n int) (all []estimate.Life) {
	for len(all) < n {
		age, entry := d.Quantile(rng.Float64()), w.Entry*max(2*rng.Float64()-1, 0)
		l, end := estimate.Failure(age), entry+w.Span*rng.Float64()
		looked := rng.Float64() < w.Looked
		if looked {
			end = w.Look * math.Ceil(end/w.Look)
		}
		switch {
		case age <= entry:
			continue
		case age > end:
			l = estimate.Survivor(end)
		case looked:
			l.Upper = w.Look * math.Ceil(age/w.Look)
			l.Lower = max(l.Upper-w.Look, entry)
		}
		l.Entry = entry
		all = append(all, l)
	}
	return all
}
