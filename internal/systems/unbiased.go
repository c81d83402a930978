package systems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// mostUnbiased is the most redundant units for which a UMVUE is worked out.
const mostUnbiased = 16

// unbiased returns the UMVUE of the system's reliability, or NaN if it has none
// (Epstein and Weissman 2008, problems of 3.1 and 3.4).
//
// Without repair the reliability is a polynomial in each cohort's exp(−λt). The
// cohorts' records are independent, and each has a UMVUE of every power.
func (st *structure) unbiased(t float64) float64 {
	repaired, groups := st.redundant()
	if repaired != nil || slices.ContainsFunc(st.cohorts, func(c *cohort) bool { return c.record() == nil }) {
		return math.NaN()
	}
	estimate, single := 1.0, map[*cohort]int{}
	for _, part := range st.root.parts {
		if part.leaf != nil {
			single[part.leaf.cohort] += part.leaf.count
		}
	}
	var active []*node
	for _, group := range groups {
		if group.hasStandby() {
			estimate *= st.unbiasedStandby(group, t)
		} else {
			active = append(active, group)
		}
	}
	return estimate * st.unbiasedActive(series(active...), single, t)
}

// unbiasedStandby serves a cold standby group that has a cohort to itself: it lasts
// if it meets fewer failures than it has units, and each changeover works.
func (st *structure) unbiasedStandby(n *node, t float64) (estimate float64) {
	own := n.leaves()
	c := own[0].cohort
	users := slices.DeleteFunc(slices.Clone(st.leaves), func(l *leaf) bool { return l.cohort != c })
	if n.standby == nil || n.standby.SpareLoad > 0 || len(n.all()) != 1+len(own) || !slices.Equal(users, own) {
		return math.NaN()
	}
	record, run := c.record(), float64(n.need)*t
	if math.IsNaN(record.Reliability(run)) || run >= record.Exposure {
		return math.NaN()
	}
	met := distuv.Binomial{N: record.Count, P: run / record.Exposure}
	for j := 0.0; j <= min(float64(n.members()-n.need), record.Count); j++ {
		estimate += met.Prob(j) * math.Pow(1-n.standby.SwitchFailure, j)
	}
	return estimate
}

// unbiasedActive serves groups without standby, in series with some single units.
func (st *structure) unbiasedActive(n *node, single map[*cohort]int, t float64) (estimate float64) {
	if n.units() > mostUnbiased {
		return math.NaN()
	}
	var units []*leaf
	for _, l := range n.leaves() {
		units = append(units, slices.Repeat([]*leaf{l}, l.count)...)
	}
	// A set's coefficient is the Möbius transform of whether the set is enough.
	coefficients := make([]float64, 1<<len(units))
	for set := range coefficients {
		bits := uint(set)
		coefficients[set] = float64(enough(n, &bits))
	}
	for i := range units {
		for set := range coefficients {
			if set>>i&1 == 1 {
				coefficients[set] -= coefficients[set^1<<i]
			}
		}
	}
	for set, term := range coefficients {
		for _, c := range st.cohorts {
			power := single[c]
			for i, l := range units {
				if l.cohort == c {
					power += set >> i & 1
				}
			}
			if term != 0 && power > 0 {
				term *= c.record().Reliability(float64(power) * t)
			}
		}
		estimate += term
	}
	return estimate
}

// enough returns how many members a node gives its group, taking from the low end
// of working one bit for each of its units.
func enough(n *node, working *uint) (total int) {
	if n.leaf != nil {
		for range n.leaf.count {
			total, *working = total+int(*working&1), *working>>1
		}
		return total
	}
	for _, part := range n.parts {
		total += enough(part, working)
	}
	if total >= n.need {
		return 1
	}
	return 0
}
