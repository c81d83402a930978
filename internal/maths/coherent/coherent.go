// Package coherent gives the reliability of a structure of independent parts: in
// series, in parallel, k out of n, or any network (Epstein and Weissman 2008,
// chapter 3). Structures nest by passing the result of one to another.
//
// No part is repaired. Give the parts' availabilities instead of their
// reliabilities, and the result is the availability of a system whose parts are
// repaired independently.
package coherent

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Chance is the probability that something works, and that it fails. They sum to
// 1, but each is computed on its own, so that a tiny one stays accurate.
type Chance struct{ Works, Fails float64 }

// Failing returns the chance of a part that fails with probability p.
func Failing(p float64) Chance { return Chance{Works: 1 - p, Fails: p} }

// At returns the chance that a new part lasts until t.
func At(d life.Distribution, t float64) Chance {
	return Chance{Works: life.Survival(d, t), Fails: life.CDF(d, t)}
}

func (c Chance) opposite() Chance { return Chance{Works: c.Fails, Fails: c.Works} }

// Series returns the chance of a system that needs all its parts.
func Series(parts ...Chance) Chance { return AtLeast(len(parts), parts...) }

// AtLeast returns the chance of a system that needs k of its parts.
func AtLeast(k int, parts ...Chance) Chance {
	fatal := len(parts) - k + 1
	switch {
	case k <= 0:
		return Chance{Works: 1}
	case fatal <= 0:
		return Chance{Fails: 1}
	case fatal < k:
		return reaches(fatal, parts, Chance.opposite).opposite()
	}
	return reaches(k, parts, func(c Chance) Chance { return c })
}

// reaches returns the chance that k or more parts work, each as seen through view.
func reaches(k int, parts []Chance, view func(Chance) Chance) Chance {
	count, reached := make([]float64, k), 0.0
	count[0] = 1
	for _, part := range parts {
		c := view(part)
		reached += count[k-1] * c.Works
		for j := k - 1; j > 0; j-- {
			count[j] = count[j]*c.Fails + count[j-1]*c.Works
		}
		count[0] *= c.Fails
	}
	return Chance{Works: min(reached, 1), Fails: min(floats.Sum(count), 1)}
}

// Alike returns the chance of a system that needs k of n like parts: the two tails
// of a binomial law.
func Alike(k, n int, part Chance) Chance {
	switch {
	case k <= 0 || k > n:
		return AtLeast(min(k, 1))
	case !(part.Works >= 0 && part.Fails >= 0):
		return part
	}
	need, fatal := float64(k), float64(n-k+1)
	return Chance{
		Works: mathext.RegIncBeta(need, fatal, min(part.Works, 1)),
		Fails: mathext.RegIncBeta(fatal, need, min(part.Fails, 1)),
	}
}

// Importance returns how much a structure's chance of working rises when each part
// goes from failed to working (Birnbaum 1969).
func Importance(structure func(parts ...Chance) Chance, parts ...Chance) []float64 {
	importance, trial := make([]float64, len(parts)), slices.Clone(parts)
	for i, part := range parts {
		trial[i] = Chance{Works: 1}
		with := structure(trial...)
		trial[i] = Chance{Fails: 1}
		without := structure(trial...)
		trial[i] = part
		if importance[i] = without.Fails - with.Fails; with.Works < without.Fails {
			importance[i] = with.Works - without.Works // the smaller pair cancels less
		}
	}
	return importance
}
