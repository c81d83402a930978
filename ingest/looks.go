package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// look is a count of the units of a cohort found newly failed at one age.
type look struct {
	cohort         cohortID
	time, failures float64
	at             place
}

// openLooks reads counts of failed units. With an inspected column each row is
// a group of its own, looked at once; without, one group is looked at again and
// again.
func openLooks(sh *sheet) (func(), error) {
	keys, time, failures, inspected := sh.keys(""), sh.spans(colTime), sh.numbers(colFailures), sh.numbers(colInspected)
	if (inspected.field == nil) == (sh.Units == 0) {
		return nil, optionsErrorf("looks need either units (how many there were at the start) or an inspected column")
	}
	return func() {
		keys.decode()
		keys.check(false)
		times := time.nonNegative(issueNegativeLife)
		time.require(issueMissingTime)
		failed, seen := failures.counts(), inspected.counts()
		for i := range sh.out {
			if failed[i] > seen[i] {
				sh.refuseRow(i, failures.field, issueBadCount, "more units failed than were inspected")
			}
			switch id := keys.at(i).cohortID; {
			case sh.out[i]:
			case sh.Units > 0:
				sh.looks = append(sh.looks, look{id, times[i], failed[i], sh.place(i)})
			default:
				sh.addLives(id, 0, times[i], failed[i])
				sh.addLives(id, times[i], math.Inf(1), seen[i]-failed[i])
			}
		}
	}, nil
}

func (s *source) addLives(id cohortID, lower, upper, count float64) {
	if count == 0 {
		return
	}
	table := s.lifeTable(id)
	if table.add(life{lower: lower, upper: upper, count: count}); len(s.covariates) > 0 {
		table.covariates = append(table.covariates, nil)
	}
}

func finishLooks(s *source) {
	slices.SortStableFunc(s.looks, func(a, b look) int { return cmp.Compare(a.time, b.time) })
	type group struct{ before, last, failed float64 }
	groups := map[cohortID]group{}
	for _, l := range s.looks {
		g := groups[l.cohort]
		if g.failed+l.failures > float64(s.Units) {
			s.refuse(remark{at: l.at, kind: issueBadCount, message: fmt.Sprintf("with this row, more than the %d units have failed", s.Units)})
			continue
		}
		if l.time > g.last {
			g.before, g.last = g.last, l.time
		}
		s.addLives(l.cohort, g.before, l.time, l.failures)
		g.failed += l.failures
		groups[l.cohort] = g
	}
	for id, g := range groups {
		s.addLives(id, g.last, math.Inf(1), float64(s.Units)-g.failed)
	}
}
