package lifefamily

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// studies fits the cohorts of a configuration that are wanted, by name.
func studies(t testing.TB, c *config.Config, err error, wanted func(name string) bool) map[string]*study {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	log, err := ingest.Read(t.Context(), c.Options)
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]*study{}
	for i := range log.Cohorts {
		if records := &log.Cohorts[i]; wanted(records.Name) {
			all[records.Name] = studyOf(t, &family.Cohort{Cohort: records, Rule: c.RuleFor(records.Class, records.Component), Confidence: c.Confidence, Horizons: c.Horizons})
		}
	}
	return all
}

func studyOf(t testing.TB, c *family.Cohort) *study {
	t.Helper()
	s, err := lifeFamily{}.Study(c)
	if err != nil {
		t.Fatal(err)
	}
	return s.(*study)
}

// read fits a file whose lines are given with spaces between. The source's keys and the
// top-level settings are YAML.
func read(t *testing.T, lines, source, settings string) *study {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "log.csv"), []byte(strings.ReplaceAll(lines, " ", "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := config.Parse(fmt.Appendf(nil, "sources: [{path: log.csv, %s}]\n%s", source, settings), dir)
	return studies(t, c, err, func(string) bool { return true })["all"]
}

func table(t *testing.T, lines, settings string) *study {
	t.Helper()
	return read(t, lines, "shape: lifetimes", settings)
}

// dated reads events written as asset,day of January 2020,event.
func dated(t *testing.T, events, settings string) *study {
	t.Helper()
	return read(t, "asset,time,event "+strings.NewReplacer(",0", ",2020-01-0", ",1", ",2020-01-1", ",2", ",2020-01-2").Replace(events), "", settings)
}

func (s *study) variant(name string) *mle.Fit {
	for i := range s.fits {
		if s.fits[i].Variant == name {
			return &s.fits[i].Fit
		}
	}
	return &mle.Fit{}
}

func (s *study) stored(name, estimator string) store.Parameter {
	for _, p := range s.fitted.Estimates {
		if p.Name == name && p.Estimator == estimator {
			return p
		}
	}
	return store.Parameter{}
}

func (s *study) explained() family.Details {
	best := family.Point{Candidate: s.best(), Values: s.fits[s.best()].Values()}
	return s.Explain(&family.Advised{Cohort: s.cohort, Study: s, Best: best, Centre: best})
}

func measure(d family.Details, name string) store.Measure {
	if i := slices.IndexFunc(d.Measures, func(m store.Measure) bool { return m.Name == name }); i >= 0 {
		return d.Measures[i]
	}
	return store.Measure{}
}

func wantNote(t *testing.T, s *study, kind, text string) {
	t.Helper()
	if !slices.ContainsFunc(s.fitted.Notes, func(n store.Note) bool { return n.Kind == kind && strings.Contains(n.Message, text) }) {
		t.Errorf("no %s note holds %q: %v", kind, text, s.fitted.Notes)
	}
}

func wantValues(t *testing.T, f *mle.Fit, tolerance float64, want ...float64) {
	t.Helper()
	if !f.Usable() {
		t.Fatalf("%s: %s (%s)", f.Variant, f.Status, f.Note)
	}
	for i, x := range want {
		testenv.Close(t, f.Variant+" "+f.Parameters[i].Name, f.Parameters[i].Estimate, x, tolerance)
	}
}

func TestLivesOfALog(t *testing.T) {
	s := dated(t, "a,01,install a,07,failure a,07,replacement a,10,service a,12,replacement a,20,failure "+
		"b,08,failure b,15,failure b,22,retire c,01,install c,03,failure", "observed_from: 2020-01-05\nas_of: 2020-01-25")
	got := fmt.Sprint(s.lives)
	if want := "[{6 6 4 1} {5 +Inf 0 1} {8 8 0 1} {5 +Inf 0 1} {7 7 0 1} {7 +Inf 0 1} {22 +Inf 2 1}]"; got != want {
		t.Errorf("the lives are %s, want %s", got, want)
	}
	if got, want := fmt.Sprint(s.fitted.Units), "[{a 1 0 5} {c 1 2 22}]"; got != want {
		t.Errorf("the units are %s, want %s", got, want)
	}
	wantNote(t, s, "unknown_age", "left out")
	testenv.Close(t, "baseline", s.fitted.Baseline, 3*math.Log(3.0/54)-3, 1e-12)
	testenv.Close(t, "unbiased rate, of all the running time", s.stored("rate", "umvue").Estimate.Value, 4.0/57, 1e-12)

	weibull, h := family.Point{Candidate: 1, Values: []float64{2, 10}}, s.cohort.Histories
	testenv.Close(t, "expected", s.Expected(weibull, 0, h[0].Start), (36-16+25+64+25)/100.0, 1e-12)
	testenv.Close(t, "expected lately", s.Expected(weibull, 0, h[0].End-2), (25-9)/100.0, 1e-12)
	if x := s.Expected(weibull, 1, h[1].Start); !math.IsNaN(x) {
		t.Errorf("%g failures are expected of a unit of unknown age", x)
	}
}

func TestZeroLives(t *testing.T) {
	s := table(t, "time,failed 0,1 14,1 33,1 52,1 80,1 95,0", "")
	wantValues(t, s.variant("weibull"), 1e-5, 0.690973, 52.4473)
	wantNote(t, s, "zero_life", "(0, 1]")
	s = dated(t, "a,01,install a,01,failure a,09,failure", "as_of: 2020-01-12")
	if got := fmt.Sprint(s.lives); got != "[{0 1 0 1} {8 8 0 1} {3 +Inf 0 1}]" || s.fitted.Issues[0].Value != "a" {
		t.Errorf("lives %s, issues %v", got, s.fitted.Issues)
	}
}

func TestUnknownAgesAreNeverTakenForZero(t *testing.T) {
	const events, window = "a,20,failure b,22,failure c,03,inspection", "observed_from: 2020-01-01\nas_of: 2020-01-23\n"
	s := dated(t, events, window)
	if wantValues(t, s.variant("exponential"), 1e-9, 2.0/66); len(s.fits) != 1 || s.fitted.Missing == "" || !math.IsNaN(s.fitted.Units[2].Age) {
		t.Errorf("%d candidates, units %v", len(s.fits), s.fitted.Units)
	}
	wantNote(t, s, "unknown_age", "constant failure rate")
	if f := dated(t, events, window+"defaults: {distribution: weibull}").variant("weibull"); f.Status != mle.TooFewEvents {
		t.Errorf("a Weibull law was fitted: %v", f.Values())
	}
}

func TestBoundsWithNoFailures(t *testing.T) {
	const lives = "time,failed 300,0 500,0 800,0 1000,0"
	s := table(t, lives, "confidence: 0.95")
	if testenv.Close(t, "mean life", s.stored("mean_life", "bound").Low.Value, 867.901, 1e-6); s.best() >= 0 || s.fits[1].Status != mle.TooFewEvents {
		t.Errorf("the Weibull fit is %s", s.fits[1].Status)
	}
	s = table(t, lives, "confidence: 0.95\ndefaults: {fixed: {shape: 2}}")
	testenv.Close(t, "scale", s.stored("scale", "bound").Low.Value, 812.982, 1e-6)
}

func TestFixedShapeMeansWeibull(t *testing.T) {
	s := table(t, "time,failed 900,1 200,0 450,0 700,0", "defaults: {fixed: {shape: 2}}")
	if wantValues(t, s.variant("weibull"), 1e-5, 2, 1241.97); len(s.fits) != 1 {
		t.Errorf("%d candidates", len(s.fits))
	}
}

func TestLoneExponentialIsDoubted(t *testing.T) {
	wantNote(t, table(t, "time,failed,count 36,1,4", ""), "no_maximum", "no evidence")
}

func TestHeavyCensoringIsMarked(t *testing.T) {
	d := table(t, "time,failed,count 30,1,1 55,1,1 70,1,1 80,0,300", "horizons: [600]\ndefaults: {distribution: weibull}").explained()
	r := measure(d, "reliability_at_600")
	if testenv.Close(t, "reliability", r.Value.Value, 0.558057, 1e-5); r.Text != extrapolated || !(r.Low.Value > 0 && r.High.Value < 1 && r.Low.Value < r.Value.Value) {
		t.Errorf("%+v", r)
	}
}

func TestRemainingLife(t *testing.T) {
	d := table(t, "asset,time,failed a,80,0 b,50,1", "defaults: {fixed: {shape: 2, scale: 100}}").explained()
	testenv.Close(t, "of the unit", d.States[0].RemainingLife.Value, 43.3454, 1e-5)
	testenv.Close(t, "of the fleet", measure(d, "mean_remaining_life").Value.Value, 43.3454, 1e-5)
	testenv.Close(t, "B10", measure(d, "b10_life").Value.Value, 32.45928, 1e-6)
}

func TestUnbiasedOnlyUnderItsScheme(t *testing.T) {
	const test = "time,failed,count 35,1,1 80,1,1 150,1,1 210,1,1 340,1,1 340,0,5"
	declared := func(sampling string) *study {
		return table(t, test, "horizons: [100]\ndefaults: {sampling: {"+sampling+"}}")
	}
	s := declared("scheme: failure_stopped")
	testenv.Close(t, "rate", s.stored("rate", "umvue").Estimate.Value, 0.001590457, 1e-6)
	testenv.Close(t, "its upper bound", s.stored("rate", "umvue").High.Value, 0.00363957, 1e-6)
	testenv.Close(t, "mean", s.stored("mean_life", "umvue").Estimate.Value, 503, 1e-9)
	testenv.Close(t, "reliability", s.stored("reliability_at_100", "umvue").Estimate.Value, 0.8501912, 1e-6)
	s = declared("scheme: hybrid, failures: 8, exposure: 2515")
	if testenv.Close(t, "hybrid rate", s.stored("rate", "umvue").Estimate.Value, 5.0/2515, 1e-9); s.stored("mean_life", "umvue").Estimate.Valid || !s.fitted.Unbiased.Bounded {
		t.Error("a hybrid test has no unbiased mean")
	}
	for why, s := range map[string]*study{
		"table of lives":      table(t, test, ""),
		"do not match":        declared("scheme: failure_stopped, failures: 6"),
		"declared sampling":   declared("scheme: hybrid, failures: 8, exposure: 9000"),
		"between two ages":    table(t, "lower,upper 1,2 3,3", "defaults: {sampling: {scheme: failure_stopped}}"),
		"ends at a failure":   dated(t, "a,01,install a,09,failure", ""),
		"starts at a failure": dated(t, "a,01,failure a,09,failure", "as_of: 2020-01-20"),
		"retire on failing":   dated(t, "a,01,install a,09,failure a,09,retire", "as_of: 2020-01-20"),
	} {
		if wantNote(t, s, "no_umvue", why); s.fitted.Unbiased != nil || s.stored("rate", "umvue").Estimate.Valid {
			t.Errorf("%s: a UMVUE is claimed", why)
		}
	}
}

func TestSettingsAreChecked(t *testing.T) {
	var rule config.Rule
	if rule.Distribution = "weibul"; validate(rule) == nil {
		t.Error("an unknown distribution passed")
	}
	rule.Distribution, rule.Sampling = "auto", config.Sampling{Scheme: "hybrid", Failures: 4}
	if _, err := (lifeFamily{}).Study(&family.Cohort{Cohort: &ingest.Cohort{}, Rule: rule}); validate(rule) != nil || err == nil {
		t.Error("half of a hybrid test's limits may stand in one rule, but not in a cohort's settings")
	}
}

func TestCovariates(t *testing.T) {
	lines := "asset,time,failed,built,site"
	for i, row := range strings.Fields("50,1 41,1 66,0 30,1 38,1 22,1 35,0 18,1") {
		lines += fmt.Sprintf(" u%d,%s,%d,7", i, row, 1_700_000_000+30*86400*i)
	}
	s := read(t, lines, "shape: lifetimes, covariates: [site, built]", "defaults: {distribution: weibull}")
	wantValues(t, s.variant("weibull"), 1e-5, 2.95408)
	testenv.Within(t, "log-likelihood", s.fits[0].LogLikelihood, -26.00418, 1e-5)
	best := family.Point{Values: s.fits[0].Values()}
	testenv.Close(t, "ratio of two units' lives", s.unitLife(best, 1).Quantile(0.5)/s.unitLife(best, 0).Quantile(0.5), math.Exp(best.Values[2]*120*86400), 1e-9)

	// No unit at site 1 has failed, so its effect has no estimate.
	s = read(t, "time,failed,site 5,1,0 9,1,0 14,1,0 20,0,0 12,0,1 30,0,1", "shape: lifetimes, covariates: [site]", "")
	if wantNote(t, s, "covariate_dropped", "no fit"); len(s.variant("weibull").Parameters) != 2 || s.best() < 0 {
		t.Error("the fit without covariates is missing")
	}
}

func TestModes(t *testing.T) {
	lines := "time,failed,mode 130,0,"
	for i := range 12 {
		lines += fmt.Sprintf(" %d,1,seal %d,1,bearing", 1+i*i, 100+2*i)
	}
	s := table(t, lines, "")
	d := s.explained()
	if got := s.fits[s.best()].Variant; got != "competing_modes" || measure(d, "failure_share_seal").Value.Value != 0.5 ||
		!slices.ContainsFunc(d.Checks, func(c store.FitCheck) bool { return c.Series == "bearing" && c.Fitted.Valid }) {
		t.Errorf("%s was selected, with %v", got, d.Measures)
	}
	shape := table(t, lines, "defaults: {distribution: weibull}").stored("shape_bearing", "mle")
	testenv.Close(t, "a mode's shape beside a pinned law", shape.Estimate.Value, s.byMode.Parameter("shape_bearing").Estimate, 1e-9)
}

func simulated(kind simulate.Kind, name string, assets int) *family.Cohort {
	rng := numeric.Seeded(name)
	truth, records := kind(rng), &ingest.Cohort{}
	for i := range assets {
		events := truth.Asset(rng, simulate.Days)
		records.Histories = append(records.Histories, ingest.History{Asset: fmt.Sprint(i), Start: events[0].Time, End: simulate.Days, Events: events})
	}
	return &family.Cohort{Cohort: records, Horizons: []float64{30, 90, 365}}
}

func TestFittedCurvesFollowTheData(t *testing.T) {
	d := studyOf(t, simulated(simulate.Life, "curves", 600)).explained()
	points := map[string]int{}
	for _, c := range d.Checks {
		if points[c.Curve]++; !c.Fitted.Valid || math.Abs(c.Fitted.Value-c.Observed.Value) > 0.02+2*(c.ObservedHigh.Value-c.ObservedLow.Value) && c.ObservedLow.Valid {
			t.Errorf("%+v", c)
		}
	}
	if got := fmt.Sprint(points); got != "map[cumulative_hazard:40 mean_cumulative:40 survival:40 total_time_on_test:40]" || !d.PValue.Valid || measure(d, "ageing_class").Text != "increasing" {
		t.Errorf("points %s, p-value %v, measures %v", got, d.PValue, d.Measures)
	}
}

func TestRicherLawsWaitForEvidence(t *testing.T) {
	if s := studyOf(t, simulated(simulate.Unlisted, "few", 4)); len(s.fits) != basicLaws {
		t.Errorf("%d laws were tried on %g failures", len(s.fits), s.fitted.Failures)
	}
	rng, records := numeric.Seeded("two batches"), &ingest.Cohort{}
	for i := range 300 {
		age := float64(20+180*min(i%3, 1)) * math.Pow(rng.ExpFloat64(), 0.25)
		records.Lifetimes = append(records.Lifetimes, ingest.Lifetime{Lower: age, Upper: age, Count: 1})
	}
	if s := studyOf(t, &family.Cohort{Cohort: records}); s.fits[s.best()].Variant != "weibull_mixture" {
		t.Errorf("two batches were taken for %s", s.fits[s.best()].Variant)
	}
	s := studyOf(t, simulated(simulate.Unlisted, "many", 300))
	if s.best() < basicLaws {
		t.Errorf("%s was selected of %d", s.fits[s.best()].Variant, len(s.fits))
	}
}

// BenchmarkCohort times the fits and details of about 2,000 events.
func BenchmarkCohort(b *testing.B) {
	for name, kind := range map[string]simulate.Kind{"life": simulate.Life, "unlisted": simulate.Unlisted} {
		c := simulated(kind, "benchmark", 500)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				studyOf(b, c).explained()
			}
		})
	}
}
