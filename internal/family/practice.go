package family

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Watched returns the events after the start of the watch. Earlier ones, and
// those at its first instant, only tell the state in which it began.
func Watched(h *ingest.History) []ingest.Event {
	return h.Events[sort.Search(len(h.Events), func(i int) bool { return h.Events[i].Time > h.Start }):]
}

// FailuresSince counts an asset's failures after a time. Those known only by
// period are spread evenly over it.
func FailuresSince(h *ingest.History, since float64) (n float64) {
	for _, e := range h.Events[sort.Search(len(h.Events), func(i int) bool { return h.Events[i].Time > since }):] {
		if e.Kind == ingest.Failure {
			n++
		}
	}
	for _, p := range h.Periods {
		n += float64(p.Failures) * numeric.Clamp((p.End-since)/(p.End-p.Start), 0, 1)
	}
	return n
}

// Census counts what a cohort's watched records hold.
type Census struct {
	Failures, Replacements, Services int
	// Recorded counts the inspections that say what they found, Finds the defects
	// they found, and MostFound the most at any one.
	Inspections, Recorded, Finds, MostFound int
	// Graded counts the inspections with a grade; WorstGrade is the largest.
	Graded, WorstGrade int
	Periods            int
	Exposure           float64
}

// Count takes the census of a cohort's histories.
func Count(c *ingest.Cohort) (n Census) {
	for i := range c.Histories {
		h := &c.Histories[i]
		n.Exposure += h.End - h.Start
		n.Periods += len(h.Periods)
		for _, p := range h.Periods {
			n.Failures += p.Failures
		}
		for _, e := range Watched(h) {
			n.add(e)
		}
	}
	return n
}

func (n *Census) add(e ingest.Event) {
	switch e.Kind {
	case ingest.Failure:
		n.Failures++
	case ingest.Replacement:
		n.Replacements++
	case ingest.Service:
		n.Services++
	case ingest.Inspection:
		n.Inspections++
		if e.Found != ingest.Unrecorded {
			n.Recorded++
			n.Finds += int(e.Found)
			n.MostFound = max(n.MostFound, int(e.Found))
		}
		if e.Grade > 0 {
			n.Graded++
			n.WorstGrade = max(n.WorstGrade, int(e.Grade))
		}
	}
}

// InspectionGaps returns the times between one asset's inspections, sorted. With
// sinceRenewal, the clock also restarts whenever the unit is renewed.
func InspectionGaps(c *ingest.Cohort, sinceRenewal bool) []float64 {
	var gaps []float64
	for i := range c.Histories {
		last := math.NaN()
		for _, e := range c.Histories[i].Events {
			if e.Kind == ingest.Inspection && e.Time > last && last >= c.Histories[i].Start {
				gaps = append(gaps, e.Time-last)
			}
			if e.Kind <= ingest.Inspection || sinceRenewal && e.Kind != ingest.Service {
				last = e.Time
			}
		}
	}
	slices.Sort(gaps)
	return gaps
}

// Spacing returns today's inspection interval, as the mean of the gaps less the
// outer tenths, and the range that they give evidence on. With no gaps the interval
// is +Inf.
//
// Only short gaps fit inside a short log, and a few assets may get most visits. So
// where the time for each inspection is far above that mean, it is the interval.
func Spacing(c *ingest.Cohort, sinceRenewal bool) (typical float64, seen Span) {
	gaps := InspectionGaps(c, sinceRenewal)
	if len(gaps) == 0 {
		return math.Inf(1), Span{math.Inf(1), math.Inf(1)}
	}
	cut := len(gaps) / 10
	kept := gaps[cut : len(gaps)-cut]
	typical, seen = stat.Mean(kept, nil), Span{kept[0], kept[len(kept)-1]}
	if each := timePerInspection(c); each > 1.5*typical && !sinceRenewal {
		return each, Span{seen.Low, max(seen.High, each)}
	}
	return typical, seen
}

// timePerInspection is over the time from the cohort's first inspection to its last.
func timePerInspection(c *ingest.Cohort) float64 {
	first, last, n, exposure := math.Inf(1), math.Inf(-1), 0.0, 0.0
	for i := range c.Histories {
		for _, e := range Watched(&c.Histories[i]) {
			if e.Kind == ingest.Inspection {
				first, last, n = min(first, e.Time), max(last, e.Time), n+1
			}
		}
	}
	for i := range c.Histories {
		exposure += max(min(c.Histories[i].End, last)-max(c.Histories[i].Start, first), 0)
	}
	return exposure / n
}

// PlannedAges returns, each sorted and in some unit, the ages at which lives of known
// age came under watch, left it, and were ended by planned work.
func PlannedAges(c *ingest.Cohort, failureRenews bool, unit float64) (entries, exits, planned []float64) {
	for i := range c.Histories {
		h := &c.Histories[i]
		born := math.NaN()
		end := func(at float64, asPlanned bool) {
			if at > born && at > h.Start {
				entries, exits = append(entries, max(h.Start-born, 0)/unit), append(exits, (at-born)/unit)
				if asPlanned {
					planned = append(planned, (at-born)/unit)
				}
			}
			born = at
		}
		failedAt := math.NaN()
		for _, e := range h.Events {
			if e.Kind == ingest.Failure {
				failedAt = e.Time
			}
			if e.Kind == ingest.Install || e.Kind == ingest.Replacement || e.Kind == ingest.Failure && failureRenews {
				end(e.Time, e.Kind == ingest.Replacement && e.Time != failedAt)
			}
		}
		end(h.End, false)
	}
	slices.Sort(entries)
	slices.Sort(exits)
	slices.Sort(planned)
	return entries, exits, planned
}

// ReplacementAge returns the age at which units are replaced today: that by
// which planned work would have taken half of them if none had failed (a
// Kaplan-Meier median). It is +Inf where that age is never reached.
func ReplacementAge(c *ingest.Cohort, failureRenews bool) float64 {
	entries, exits, planned := PlannedAges(c, failureRenews, 1)
	kept, tied := 1.0, 0
	for i, age := range planned {
		if tied++; i == 0 || age != planned[i-1] {
			tied = 0
		}
		atRisk := sort.SearchFloat64s(entries, age) - sort.SearchFloat64s(exits, age) - tied
		// The last unit or two at risk say nothing of a practice.
		if kept *= 1 - 1/float64(atRisk); kept <= 0.5 && (i > 0 || len(exits) <= 2) {
			return age
		}
	}
	return math.Inf(1)
}

// Since returns the time from an asset's last event of one of these kinds to the
// end of its record, or NaN if it has had none.
func Since(h *ingest.History, kinds ...ingest.Kind) float64 {
	for _, e := range slices.Backward(h.Events) {
		if slices.Contains(kinds, e.Kind) {
			return h.End - e.Time
		}
	}
	return math.NaN()
}

// InService returns a unit for each asset that has not retired, aged from its
// last event of a kind that renews it.
func InService(c *ingest.Cohort, renewing ...ingest.Kind) []Unit {
	var units []Unit
	for i := range c.Histories {
		if h := &c.Histories[i]; !h.Retired {
			units = append(units, Unit{Asset: h.Asset, Count: 1, History: i, Age: Since(h, renewing...)})
		}
	}
	return units
}
