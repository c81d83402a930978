package ingest

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// sum is a total over n things.
type sum struct {
	total float64
	n     int
}

// add counts x as the amount of n things, unless it is NaN.
func (s *sum) add(x float64, n int) {
	if !math.IsNaN(x) {
		s.total += x
		s.n += n
	}
}

func (s sum) average() Average {
	if s.n == 0 {
		return Average{}
	}
	return Average{s.total / float64(s.n), s.n}
}

// sums totals a column, cost or downtime, by kind of work.
type sums struct {
	failure, replacement, service, inspection sum
	// finding totals the inspections that found something, over their defects,
	// and visits counts them. orders is the work booked apart from a visit.
	finding, orders sum
	visits          int
}

func (s *sums) averages() Averages {
	a := Averages{
		Failure: s.failure.average(), Replacement: s.replacement.average(),
		Service: s.service.average(), Inspection: s.inspection.average(),
	}
	// Without a plain inspection to compare, a visit cannot be told from its finds.
	extra := s.finding
	if extra.total -= float64(s.visits) * a.Inspection.Mean; a.Inspection.N == 0 {
		extra = sum{}
	}
	a.Find = sum{max(extra.total, 0) + s.orders.total, max(extra.n, s.orders.n)}.average()
	return a
}

// add counts the amount of record i. A replacement at the instant of a failure
// or a find is part of that, and no planned work.
func (s *sums) add(records []record, i int, amount func(*record) float64) {
	r := &records[i]
	x := amount(r)
	switch r.Kind {
	case Failure:
		s.failure.add(failureAmount(records, i, amount), 1)
	case Service:
		s.service.add(x, 1)
	case kindFollowUp:
		s.orders.add(x, 1)
	case Inspection:
		if r.Found <= 0 {
			s.inspection.add(x, 1)
		} else if !math.IsNaN(x) {
			s.finding.add(x, int(r.Found))
			s.visits++
		}
	case Replacement:
		for j := i - 1; j >= 0 && records[j].Time == r.Time; j-- {
			if records[j].Kind == Failure {
				return
			} else if records[j].Found > 0 {
				s.orders.add(x, int(records[j].Found))
				return
			}
		}
		s.replacement.add(x, 1)
	}
}

// failureAmount adds to a failure the replacement that follows it at once.
func failureAmount(records []record, i int, amount func(*record) float64) float64 {
	for j := i + 1; j < len(records) && records[j].Time == records[i].Time && records[j].Kind != Failure; j++ {
		if records[j].Kind == Replacement {
			return addKnown(amount(&records[i]), amount(&records[j]))
		}
	}
	return amount(&records[i])
}

// addAverages adds the spell's costs and downtimes to the cohort's.
func (l *timeline) addAverages() {
	perSecond := 1.0
	if l.meter != nil {
		perSecond = l.meter.mean / cell.Day
	} else if l.clock.dated {
		perSecond = 1 / l.clock.unit
	}
	cost := func(r *record) float64 { return r.cost }
	downtime := func(r *record) float64 { return r.span * perSecond }
	for i := range l.used {
		r := &l.used[i]
		if !math.IsNaN(r.cost) || r.Kind == Failure {
			l.cost.add(l.used, i, cost)
		}
		if !math.IsNaN(r.span) || r.Kind == Failure {
			l.downtime.add(l.used, i, downtime)
		}
		if r.Kind == Failure && !math.IsNaN(r.span) {
			l.cohort.RepairTimes = append(l.cohort.RepairTimes, downtime(r))
		}
	}
}
