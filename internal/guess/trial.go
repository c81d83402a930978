package guess

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// trial is what a reading of the whole log shows. Days count from 1970.
type trial struct {
	cohorts []string
	// costs are the totals for failures, replacements, services and inspections.
	costs [4]struct{ sum, rows float64 }
	// failed and worked have the day of each failure, and of each event but an install.
	failed, worked []float32
	watchedFrom    float64
	// repeats counts the failures at the instant of the asset's last.
	repeats int
	// busy counts the assets with many rows, and silent names those whose rows stop
	// early, by at least leastSilence.
	busy         int
	silent       []string
	leastSilence float64
}

// try reads the log as proposed, and asks about what only the whole log shows.
func (p *Proposal) try(ctx context.Context) error {
	options, err := p.Options()
	if err != nil {
		return err
	}
	spool, err := ingest.Open(ctx, options)
	if spool != nil {
		defer spool.Close()
	} else if !errors.Is(err, ingest.ErrOptions) {
		return err
	}
	if err != nil {
		p.blame(err.Error())
		return nil
	}
	t := trial{watchedFrom: math.Inf(1), leastSilence: math.Inf(1)}
	for i := range spool.Parts() {
		cohorts, err := spool.Part(ctx, i)
		if err != nil {
			return err
		}
		for j := range cohorts {
			t.addCohort(&cohorts[j])
		}
	}
	p.askWhenComplete(&t, spool.AsOf.Location())
	p.askAboutHabits(&t, spool.Issues)
	p.report(&t, &spool.Log)
	return nil
}

// blame puts a fault in reading beside the source that it names.
func (p *Proposal) blame(fault string) {
	at := &p.top
	for _, s := range p.sources {
		if rest, named := strings.CutPrefix(fault, s.spec.Name()+": "); named || len(p.sources) == 1 {
			at, fault = s.yaml, rest
			break
		}
	}
	at.ask("The log cannot be read yet: %s.", strings.ReplaceAll(fault, `"`, "'"))
}

func (t *trial) addCohort(c *ingest.Cohort) {
	units := float64(len(c.Histories))
	for i := range c.Histories {
		if h := &c.Histories[i]; !h.EndDate.IsZero() && h.UnitsPerDay > 0 {
			t.addHistory(h)
		}
	}
	for _, life := range c.Lifetimes {
		units += life.Count
	}
	t.cohorts = append(t.cohorts, fmt.Sprintf("%s (%s)", shown(c.Name), plain.Count(units, "asset")))
	for i, cost := range []ingest.Average{c.Cost.Failure, c.Cost.Replacement, c.Cost.Service, c.Cost.Inspection} {
		if cost.N > 0 {
			t.costs[i].sum += cost.Mean * float64(cost.N)
			t.costs[i].rows += float64(cost.N)
		}
	}
}

func (t *trial) addHistory(h *ingest.History) {
	day := func(at float64) float64 { return float64(h.EndDate.Unix())/cell.Day - (h.End-at)/h.UnitsPerDay }
	t.watchedFrom = min(t.watchedFrom, day(h.Start))
	pause, lastFailure := 0.0, math.NaN()
	for i, e := range h.Events {
		if e.Kind == ingest.Install {
			continue
		}
		if t.worked = append(t.worked, float32(day(e.Time))); i > 0 && h.Events[i-1].Kind != ingest.Install {
			pause = max(pause, e.Time-h.Events[i-1].Time)
		}
		if e.Kind == ingest.Failure {
			if e.Time == lastFailure {
				t.repeats++
			}
			t.failed, lastFailure = append(t.failed, float32(day(e.Time))), e.Time
		}
	}
	if n := len(h.Events); n >= 20 && !h.Retired {
		t.busy++
		if silence := h.End - h.Events[n-1].Time; silence > 4*pause && silence > 180*h.UnitsPerDay {
			t.silent, t.leastSilence = append(t.silent, shown(h.Asset)), min(t.leastSilence, silence)
		}
	}
}

// askWhenComplete proposes observed_from where assets are watched long before the
// log begins, since that time would count as free of failures.
func (p *Proposal) askWhenComplete(t *trial, zone *time.Location) {
	logs, installs, days := 0, false, t.worked
	for _, s := range p.sources {
		if installs = installs || s.bound["installed"] != nil; s.shape == ingest.ShapeEvents {
			logs++
		}
	}
	if logs > 1 {
		days = t.failed
	}
	if p.given.ObservedFrom != "" || len(days) < 2 || logs == 0 || logs == 1 && !installs {
		return
	}
	slices.Sort(days)
	date := func(day float64) string { return time.Unix(int64(day*cell.Day)+300, 0).In(zone).Format(time.DateOnly) }
	first, early, last := float64(days[0]), float64(days[len(days)/100]), float64(days[len(days)-1])
	switch span := last - first; {
	case early-first > span/5:
		p.top.add("observed_from", date(early), "").ask("From when is the record of failures complete? It starts on %s, but only 1%% of it is before %s.", date(first), date(early))
	case first-t.watchedFrom <= max(span/10, 10*span/float64(len(days))):
	case logs > 1:
		p.top.add("observed_from", date(first), "").ask("From when is the record of failures complete? The first is on %s, but other rows start on %s.", date(first), date(t.watchedFrom))
	default:
		p.top.add("observed_from", date(first), "the log starts here, though assets were installed from "+date(t.watchedFrom))
	}
}

func (p *Proposal) askAboutHabits(t *trial, issues []ingest.Issue) {
	if 100*len(t.silent) > t.busy && p.given.RetireAfter == 0 {
		p.top.add("retire_after", fmt.Sprint(plain.Significant(0.75*t.leastSilence, 2)), "an asset with no row for this long left at its last").
			ask("The rows of %s stop long before the log ends. Did they leave service? If they ran on without a fault, delete retire_after.", some(t.silent, 5))
	}
	for _, s := range p.sources {
		if s.shape == ingest.ShapeEvents && t.repeats >= 3 && 20*t.repeats > len(t.failed) {
			s.yaml.add("merge_failures", "true", "").ask("%s of the %s have the same asset and time as another. Are such rows one failure? If not, delete merge_failures.",
				plain.Figure(float64(t.repeats)), plain.Count(float64(len(t.failed)), "failure"))
		}
	}
	if i := slices.IndexFunc(issues, func(i ingest.Issue) bool { return i.Kind == ingest.IssueLateRow }); i >= 0 {
		p.top.ask("Is %s, in row %d of %s, a slip? It is far later than every other row. If so, correct it or set as_of.", issues[i].Value, issues[i].Row, issues[i].Source)
	}
}

// report records the rows, cohorts and costs that the trial found.
func (p *Proposal) report(t *trial, log *ingest.Log) {
	p.findings = append(p.findings, fmt.Sprintf("A trial reading used %s of %s, ignored %s and refused %s; 'pitstop check' says why.",
		plain.Figure(float64(log.Used)), plain.Count(float64(log.Read), "row"), plain.Figure(float64(log.Ignored)), plain.Figure(float64(log.Rejected))))
	cohorts := fmt.Sprintf("It found %s: %s.", plain.Count(float64(len(t.cohorts)), "cohort"), some(t.cohorts, 10))
	if len(t.cohorts) == 1 {
		cohorts += " If the assets are of several kinds, name the column that says which as class."
	}
	if len(t.cohorts) > 0 {
		p.findings = append(p.findings, cohorts)
	}
	var costs []string
	for i, kind := range []string{failure, replacement, service, inspection} {
		if c := t.costs[i]; c.rows > 0 {
			costs = append(costs, fmt.Sprintf("%s %s (%s)", kind, plain.Figure(c.sum/c.rows), plain.Count(c.rows, "row")))
		}
	}
	if p.hasCosts = costs != nil; p.hasCosts {
		p.findings = append(p.findings, "Mean costs in the log: "+strings.Join(costs, ", ")+".")
	}
}
