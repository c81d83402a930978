package delayfamily

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaycheck"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/store"
)

// study is what the plant and the component share.
type study struct {
	cohort     *family.Cohort
	census     family.Census
	candidates []delayfit.Candidate
	fitted     family.Fitted
	// spacing is today's interval, and seen the range of those in the log.
	spacing float64
	seen    family.Span
	// stretch is the factor by which engineers' judgement was revised, or 0.
	stretch float64

	// check is the last one made, at the point checked.
	check   delaycheck.Check
	checked family.Point
}

type fitter func(delayfit.Log, delayfit.Options) ([]delayfit.Candidate, error)

func newStudy(c *family.Cohort, fit fitter, sinceRenewal bool) (*study, error) {
	s := &study{cohort: c, census: family.Count(c.Cohort)}
	s.spacing, s.seen = family.Spacing(c.Cohort, sinceRenewal && restarts(c.Cohort))
	o := options(c)
	err := s.heedJudgement(&o)
	if err == nil {
		s.candidates, err = fit(logOf(c.Cohort), o)
	}
	if err != nil {
		return nil, err
	}
	s.fitted.Failures, s.fitted.Exposure = float64(s.census.Failures), s.census.Exposure
	s.fitted.Events = float64(s.census.Failures + s.census.Finds)
	for i := range s.candidates {
		k := &s.candidates[i]
		s.fitted.Candidates = append(s.fitted.Candidates, family.Candidate{Fit: k.Fit, Priors: s.judgedPriors(k), Odds: s.odds(i),
			Doubtful: shaped(k) && !shaped(&s.candidates[0])})
	}
	s.noteRecords()
	return s, nil
}

// shaped reports whether a candidate's delay has a shape of its own.
func shaped(c *delayfit.Candidate) bool { return !strings.Contains(c.Variant, "exponential_delay") }

// odds gives the delays with a shape of their own as much weight beforehand as those
// without, however many variants there are of each.
func (s *study) odds(candidate int) float64 {
	var with, without float64
	for i := range s.candidates {
		if shaped(&s.candidates[i]) {
			with++
		} else {
			without++
		}
	}
	if !shaped(&s.candidates[candidate]) || without == 0 {
		return 1
	}
	return without / with
}

// restarts reports whether the log's inspections are timed from renewals, rather
// than plainly keeping to the calendar.
func restarts(c *ingest.Cohort) bool {
	unevenness := func(gaps []float64) (sum float64) {
		for _, gap := range gaps {
			sum += math.Abs(math.Log(gap/gaps[len(gaps)/2])) / float64(len(gaps))
		}
		return sum
	}
	return unevenness(family.InspectionGaps(c, true)) <= unevenness(family.InspectionGaps(c, false))
}

func options(c *family.Cohort) delayfit.Options {
	pinned := func(word string) string {
		if word == "auto" {
			return ""
		}
		return word
	}
	rule := &c.Rule
	return delayfit.Options{
		Options: c.FitOptions(), Required: slices.Sorted(maps.Keys(rule.Priors)),
		Onset: delayfit.Law(pinned(rule.OnsetDistribution)), Delay: delayfit.Law(pinned(rule.DelayDistribution)),
		Arrivals:      delayfit.Arrivals(pinned(rule.DefectArrivals)),
		Opportunistic: opportunistic(rule), DemandInterval: rule.DemandInterval,
	}
}

func logOf(c *ingest.Cohort) delayfit.Log {
	log := delayfit.Log{Resolution: c.Resolution, Histories: make([]delayfit.History, len(c.Histories))}
	for i := range c.Histories {
		from := &c.Histories[i]
		h := delayfit.History{Start: from.Start, End: from.End, Events: make([]delayfit.Event, 0, len(from.Events))}
		for _, e := range from.Events {
			switch e.Kind {
			case ingest.Inspection:
				h.Events = append(h.Events, delayfit.Event{Time: e.Time, Kind: delayfit.Inspection, Found: int(e.Found)})
			case ingest.Failure:
				h.Events = append(h.Events, delayfit.Event{Time: e.Time, Kind: delayfit.Failure})
			case ingest.Install, ingest.Replacement:
				h.Events = append(h.Events, delayfit.Event{Time: e.Time, Kind: delayfit.Renewal})
			}
		}
		for _, p := range from.Periods {
			if p.Start < p.End {
				h.Counts = append(h.Counts, delayfit.Count(p))
				h.Start, h.End = min(h.Start, p.Start), max(h.End, p.End)
			}
		}
		log.Histories[i] = h
	}
	return log
}

func (s *study) Fitted() *family.Fitted { return &s.fitted }

func (s *study) Expected(p family.Point, history int, since float64) float64 {
	return s.candidates[p.Candidate].ExpectedFailures(p.Values, history, since)
}

func (s *study) note(level, kind, message string) {
	s.fitted.Notes = append(s.fitted.Notes, store.Note{Level: level, Kind: kind, Message: message})
}

// policy returns periodic inspection, lacking its functions. The delay is a typical one.
func (s *study) policy(best family.Point, delay, longest float64) family.Policy {
	if !(delay > 0) || !numeric.Finite(delay) {
		delay = longest
	}
	// Where many defects outlast the spacing, only the start of the delay's law is seen.
	// If the rest is steeper than fitted, a long interval can cost several times the best.
	unseen := ""
	if delay > s.seen.High && s.cohort.Rule.Judgement == nil && !s.stated("delay_scale") {
		unseen = "how long a defect takes to fail"
	}
	// A delay of ages, fitted to a log with no failures, is no guide to a search.
	delay = min(delay, longest)
	return family.Policy{
		Name: periodic, Task: family.Inspect, Current: &family.Plan{Interval: s.spacing}, Seen: s.seen,
		Search: family.Span{Low: min(delay, s.spacing) / 30, High: min(20*delay, 2*longest)},
		Doubt:  s.doubt(best), Unseen: unseen,
	}
}

func (s *study) downtime() delaytime.Prices { return delaytime.Prices(s.cohort.Durations) }

// price prices a model's rates. Extra is a further cost for each find.
func (s *study) price(r delaytime.Rates, extra float64) family.Rates {
	c := s.cohort
	out := family.Rates{Failures: r.Failures, Preventive: r.Finds + r.Replacements, Inspections: r.Inspections}
	out.Downtime = c.Durations.Total(out.Failures, out.Preventive, out.Inspections)
	out.Cost = c.Costs.Price(out.Failures, out.Preventive, out.Inspections) + c.Costs.Downtime*out.Downtime + extra*r.Finds
	return out
}

// outlooks prices a model's outlooks. Extra is a further cost for each find.
func (s *study) outlooks(from [][]delaytime.Outlook, horizons int, extra float64) [][]family.Outlook {
	table := family.Outlooks(len(from), horizons)
	for i, row := range from {
		for h, o := range row {
			total := s.price(delaytime.Rates{Failures: o.Failures, Finds: o.Finds, Replacements: o.Replacements, Inspections: o.Inspections}, extra)
			table[i][h] = family.Outlook{
				Failures: o.Failures, Variance: o.Variance, FailureProbability: o.FailureProbability,
				Preventive: total.Preventive, Inspections: o.Inspections, Cost: total.Cost,
			}
		}
	}
	return table
}

// sinceInspection returns the time since each unit's last event of these kinds, or
// since it was first watched.
func (s *study) sinceInspection(kinds ...ingest.Kind) []float64 {
	since := make([]float64, len(s.fitted.Units))
	for i, u := range s.fitted.Units {
		h := &s.cohort.Histories[u.History]
		if since[i] = family.Since(h, kinds...); math.IsNaN(since[i]) {
			since[i] = h.End - h.Start
		}
	}
	return since
}
