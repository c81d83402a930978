package study

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/table"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

var (
	cohorts = flag.Int("cohorts", 400, "cohorts of each kind in the long study")
	nightly = flag.Int("nightly", 200, "cohorts of each kind that are followed for sixty nights")
	seed    = flag.Uint64("seed", 1, "seed of the simulated fleets")
)

const year = 365

// kind is a kind of cohort, with the most mean regret that its advice may have.
type kind struct {
	name   string
	regret float64
	// hard reports that its log can hardly tell the truth from a simpler model. Its
	// coverage is then shown, with no target.
	hard bool
}

var kinds = []kind{
	{name: "life", regret: 0.01}, {name: "memoryless", regret: 0.005}, {name: "sparse", regret: 0.025},
	{name: "repairable", regret: 0.02}, {name: "plant", regret: 0.01}, {name: "component", regret: 0.01},
	{name: "degradation", regret: 0.01}, {name: "unlisted", regret: 0.03, hard: true},
	{name: "weibull_plant", regret: 0.03, hard: true}, {name: "weibull_component", regret: 0.03, hard: true},
}

// fleet is cohorts of one kind, simulated for a year past the end of their log.
type fleet struct {
	simulate.Fleet
	samples []simulate.Sample
	// alone turns pooling off, auto leaves the family open, and dates cuts times to days.
	alone, auto, dates bool
}

func newFleet(kind string, n int) fleet {
	f := fleet{Fleet: simulate.Fleet{Kinds: []string{kind}, Cohorts: n, Seed: *seed, Days: simulate.Days + year}}
	f.samples = slices.Collect(f.All())
	return f
}

// advise runs the product on the log up to a day.
func (f fleet) advise(t *testing.T, day float64, previous []store.Recommendation) *store.Results {
	t.Helper()
	c, err := config.Parse([]byte(f.Config("log.csv", !f.auto)), "")
	if err != nil {
		t.Fatal(err)
	}
	if c.Horizons = []float64{year}; f.alone {
		c.Defaults.Pool = "off"
	}
	var log pipeline.InMemory
	for _, s := range f.samples {
		records := s.Records(day)
		if f.dates {
			cutToDates(&records)
		}
		log = append(log, records)
	}
	results, err := pipeline.Analysis{Settings: pipeline.Settings(c), Log: log, Previous: previous}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range results.Notes {
		if n.Kind == "not_analysed" {
			t.Error(n.Message)
		}
	}
	return results
}

func cutToDates(c *ingest.Cohort) {
	c.Resolution = 1
	for i := range c.Histories {
		h := &c.Histories[i]
		for j := range h.Events {
			h.Events[j].Time = math.Floor(h.Events[j].Time)
		}
		h.Start = math.Floor(h.Start)
		slices.SortStableFunc(h.Events, func(a, b ingest.Event) int { return 8*int(a.Time-b.Time) + int(a.Kind) - int(b.Kind) })
	}
}

// scores has an entry for each cohort that the score applies to.
type scores struct {
	regret, costCovered, savingCovered, countCovered, strongRegret []float64
}

func (f fleet) score(t *testing.T) (s scores) {
	results := f.advise(t, simulate.Days, nil)
	for i, r := range results.Recommendations {
		truth := &f.samples[i].Cohort
		today := trueCost(truth, truth.Interval, truth.Limit)
		cost := today // with no advice, nothing changes
		if r.Action != "collect_data" {
			cost = trueCost(truth, orNever(r.RecommendedInterval), int(r.ControlLimit))
			s.costCovered = append(s.costCovered, covers(r.CostRateLow, r.CostRateHigh, cost))
		}
		s.regret = append(s.regret, cost/leastCost(truth)-1)
		if s.regret[i] > 0.15 {
			t.Logf("regret %.2f under %v: %s", s.regret[i], truth.Truth, r.Reason)
		}
		if r.Evidence == "strong" {
			s.strongRegret = append(s.strongRegret, s.regret[i])
		}
		if r.AnnualSaving.Valid && r.Action != "keep" {
			saving := trueCost(truth, orNever(r.CurrentInterval), int(r.CurrentControlLimit)) - cost
			s.savingCovered = append(s.savingCovered, covers(r.AnnualSavingLow, r.AnnualSavingHigh, saving*365.25*float64(r.NAssets)))
		}
		if forecast := results.Forecasts[2*i]; forecast.Cohort == r.Cohort && forecast.ExpectedFailures.Valid {
			came := 0.0
			for _, events := range f.samples[i].Events {
				came += family.FailuresSince(&ingest.History{Events: events}, simulate.Days)
			}
			s.countCovered = append(s.countCovered, covers(forecast.FailuresLow, forecast.FailuresHigh, came))
		}
	}
	return s
}

func orNever(n store.Number) float64 {
	if n.Valid {
		return n.Value
	}
	return never
}

func covers(low, high store.Number, x float64) float64 {
	return indicator(low.Valid && high.Valid && low.Value <= x && x <= high.Value)
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func mean(x []float64) float64 { return stat.Mean(x, nil) }

func share(x []float64) string {
	if len(x) == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*mean(x))
}

// inRange fails the test unless a mean lies between two bounds.
func inRange(t *testing.T, what string, x []float64, low, high float64) {
	t.Helper()
	if m := mean(x); !(m >= low && m <= high) {
		t.Errorf("%s is %.2f%%, outside %s to %s", what, 100*m, plain.Percent(max(low, 0)), plain.Percent(high))
	}
}

func show(t *testing.T, header string, rows *[][]string) {
	t.Cleanup(func() { _ = table.Write(os.Stdout, strings.Split(header, ", "), *rows) })
}

func regretRow(name string, s scores) []string {
	return []string{name, fmt.Sprintf("%.2f%%", 100*mean(s.regret)), fmt.Sprintf("%.1f%%", 100*slices.Max(s.regret)),
		strongCell(s.strongRegret), share(s.costCovered), share(s.savingCovered), share(s.countCovered)}
}

func strongCell(regrets []float64) string {
	if len(regrets) == 0 {
		return "none"
	}
	return fmt.Sprintf("%d at %.2f%%", len(regrets), 100*mean(regrets))
}

const regretHeader = "kind, mean regret, worst, strong evidence, cost covered, saving covered, count covered"

// TestAdviceOnSmallFleets holds a few cohorts of each kind to the same targets of
// regret as the long study, with room for the error of so small a sample. A single
// cohort is bounded only where its evidence is called strong: a few unlucky failures
// can mislead any rule.
func TestAdviceOnSmallFleets(t *testing.T) {
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			s := newFleet(k.name, 16).score(t)
			inRange(t, "mean regret", s.regret, -1e-4, k.regret+2*stat.StdErr(stat.StdDev(s.regret, nil), 16))
			for _, regret := range s.strongRegret {
				inRange(t, "the regret of advice called strong", []float64{regret}, -1e-4, 10*k.regret)
			}
		})
	}
}

func TestRegretAndCoverage(t *testing.T) {
	testenv.Long(t)
	var rows [][]string
	show(t, regretHeader, &rows)
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			s := newFleet(k.name, *cohorts).score(t)
			rows = append(rows, regretRow(k.name, s))
			if inRange(t, "mean regret", s.regret, -1e-4, k.regret); !k.hard {
				inRange(t, "coverage of the cost rate", s.costCovered, 0.85, 0.95)
				inRange(t, "coverage of the saving", s.savingCovered, 0.85, 0.95)
				inRange(t, "coverage of the count", s.countCovered, 0.85, 1) // whole numbers can only add to it
			}
		})
	}
}

// TestWithoutPooling shows what a cohort gets with no others like it. Only the
// kinds with enough data of their own are held to the targets.
func TestWithoutPooling(t *testing.T) {
	testenv.Long(t)
	var rows [][]string
	show(t, regretHeader, &rows)
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			f := newFleet(k.name, *cohorts)
			f.alone = true
			s := f.score(t)
			if rows = append(rows, regretRow(k.name, s)); k.name != "sparse" {
				inRange(t, "mean regret", s.regret, -1e-4, k.regret)
			}
		})
	}
}

func TestWithDatesOnly(t *testing.T) {
	testenv.Long(t)
	var rows [][]string
	show(t, regretHeader, &rows)
	for _, name := range []string{"plant", "component"} {
		t.Run(name, func(t *testing.T) {
			f := newFleet(name, *cohorts)
			f.dates = true
			s := f.score(t)
			rows = append(rows, regretRow(name, s))
			inRange(t, "mean regret", s.regret, -1e-4, 0.015)
		})
	}
}

func TestChoiceOfFamily(t *testing.T) {
	testenv.Long(t)
	var rows [][]string
	show(t, "kind, true family chosen", &rows)
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			f := newFleet(k.name, *cohorts)
			f.auto = true
			var right []float64
			for i, r := range f.advise(t, simulate.Days, nil).Recommendations {
				right = append(right, indicator(r.Model == f.samples[i].Model))
			}
			rows = append(rows, []string{k.name, share(right)})
			inRange(t, "the share with the true family", right, 0.95, 1)
		})
	}
}

func TestSixtyNights(t *testing.T) {
	testenv.Long(t)
	var rows [][]string
	show(t, "kind, changes a cohort", &rows)
	for _, k := range kinds {
		if k.name == "weibull_component" { // it alone would take an hour
			continue
		}
		t.Run(k.name, func(t *testing.T) {
			f := newFleet(k.name, *nightly)
			var last []store.Recommendation
			changes := 0.0
			for night := range 60 {
				results := f.advise(t, simulate.Days+float64(night), last)
				last, changes = results.Recommendations, changes+float64(len(results.Changes))/float64(len(f.samples))
			}
			t.Logf("%.3f changes a cohort", changes)
			if rows = append(rows, []string{k.name, fmt.Sprintf("%.3f", changes)}); changes > 1 {
				t.Errorf("the advice changed %.2f times a cohort", changes)
			}
		})
	}
}
