package store

import (
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const grantsHeading = "A read-only role"

// sections returns the text under each second-level heading of a manual page.
func sections(t *testing.T, page string) map[string]string {
	text, err := os.ReadFile("../docs/" + page)
	testenv.Must(t, err)
	found := map[string]string{}
	for _, section := range strings.Split(string(text), "\n## ")[1:] {
		heading, body, _ := strings.Cut(section, "\n")
		found[heading] = body
	}
	return found
}

func recipes(t *testing.T) map[string]string {
	found := sections(t, "cookbook.md")
	for heading, body := range found {
		found[heading] = regexp.MustCompile("(?s)```sql\n(.*?)```").FindStringSubmatch(body)[1]
	}
	return found
}

// publishSmallFleet publishes two runs and fails a third. Each view has rows
// that the cookbook's questions must leave out.
func publishSmallFleet(t *testing.T, s *Store) {
	const seal, fan, belt = "pump/seal", "fan", "belt"
	n := Finite
	run := func(days int, r *Results) {
		testenv.Must(t, begin(t, s).Publish(t.Context(), Run{AsOf: day.AddDate(0, 0, days)}, r))
	}
	run(-1, &Results{Recommendations: []Recommendation{{Cohort: seal, Action: "shorten", RecommendedInterval: n(42), NFailures: 30}}})
	run(0, &Results{
		Recommendations: []Recommendation{
			{Cohort: belt, Class: belt, Action: "start", Evidence: "weak", CostSource: "assumed"},
			{Cohort: fan, Class: fan, Action: "keep", Evidence: "strong", CostSource: "log", AnnualSavingLow: n(0)},
			{Cohort: seal, Class: "pump", Action: "shorten", Policy: "inspection", Evidence: "strong", CostSource: "configured", Reason: "Inspect.",
				CurrentInterval: n(90), RecommendedInterval: n(28), CostRate: n(2), AnnualSaving: n(900), AnnualSavingLow: n(400), NFailures: 35},
		},
		AssetForecasts: []AssetForecast{
			{Cohort: seal, Asset: "P1", Horizon: n(30), FailureProbability: n(0.25), NextDue: day.AddDate(0, 0, -3), DueIn: n(-3), Overdue: true},
			{Cohort: seal, Asset: "P1", Horizon: n(365), FailureProbability: n(0.9), NextDue: day.AddDate(0, 0, -3), DueIn: n(-3), Overdue: true},
			{Cohort: fan, Asset: "F1", Horizon: n(30), Age: n(700), FailureProbability: n(0.5)},
			{Cohort: belt, Asset: "B1", Horizon: n(30)},
		},
		Forecasts: []Forecast{
			{Cohort: seal, Scenario: "current", Horizon: n(365), ExpectedCost: n(1630)},
			{Cohort: seal, Scenario: "recommended", Horizon: n(30), ExpectedCost: n(60), Spares: n(1)},
			{Cohort: seal, Scenario: "recommended", Horizon: n(365), ExpectedCost: n(730), ExpectedFailures: n(4), Spares: n(7)},
			{Cohort: belt, Scenario: "current", Horizon: n(365), ExpectedCost: n(9)},
			{Cohort: belt, Scenario: "recommended", Horizon: n(365), ExpectedCost: n(8)},
		},
		Parameters: []Parameter{
			{Cohort: belt, Model: "life", Variant: "weibull", Name: "shape", Estimator: "mle", Estimate: n(2.5), Low: n(2), High: n(3)},
			{Cohort: fan, Model: "life", Variant: "weibull", Name: "shape", Estimator: "mle", Estimate: n(1.2), Low: n(0.8)},
		},
		CostCurves: []CostPoint{
			{Cohort: seal, Policy: "inspection", IntervalLength: n(90), CostRate: n(3)},
			{Cohort: seal, Policy: "age_replacement", IntervalLength: n(90), CostRate: n(5)},
		},
		Changes: []Change{{Cohort: seal, PreviousInterval: n(42), NewInterval: n(28), Cause: "new_failures"}},
		DataIssues: []DataIssue{
			{Source: "log.csv", Kind: "bad_time", RowNumber: 9, Refused: true},
			{Source: "log.csv", Kind: "bad_time", RowNumber: 4, Refused: true},
			{Source: "log.csv", Kind: "zero_life"},
		},
	})
	testenv.Must(t, begin(t, s).Fail(t.Context(), Run{StartedAt: day, Error: "empty export"}, []DataIssue{{Kind: "empty"}}))
	testenv.Must(t, s.SaveBacktests(t.Context(), []Backtest{{Cohort: seal, Cutoff: day}, {Cutoff: day, CountError: n(2), NaiveCountError: n(5)}}))
}

func TestCookbookAnswersItsQuestions(t *testing.T) {
	const march1 = "2024-03-01 00:00:00 +0000 UTC"
	answers := map[string][]string{
		"What should we change first?":                                   {"pump/seal|shorten|90|28|900|strong", "belt|start|<nil>|<nil>|<nil>|weak"},
		"Which changes pay even at the low end of the estimate?":         {"pump/seal|400|900|Inspect."},
		"Which assets are overdue?":                                      {"P1|pump/seal|2024-02-27 00:00:00 +0000 UTC|3"},
		"Which assets are likeliest to fail this month?":                 {"F1|fan|700|0.5", "P1|pump/seal|<nil>|0.25"},
		"How many spares should we hold for the year?":                   {"pump/seal|4|<nil>|<nil>|7", "belt|<nil>|<nil>|<nil>|<nil>"},
		"What will next year cost, today's way and the recommended way?": {"pump|1630|730"},
		"Which cohorts wear out?":                                        {"belt|2.5|2|3"},
		"What would another interval cost?":                              {"90|3|50"},
		"What changed last night, and why?":                              {"pump/seal|42|28|new_failures|<nil>"},
		"How has one cohort's advice moved?":                             {"2024-02-29 00:00:00 +0000 UTC|42|<nil>|<nil>|30", march1 + "|28|<nil>|<nil>|35"},
		"Which faults in the log lose the most rows?":                    {"log.csv|bad_time|2|4"},
		"Did the last run work, and if not, why?":                        {"3|failed|" + march1 + "|empty export|1"},
		"Did past forecasts beat the naive rule?":                        {march1 + "|<nil>|<nil>|<nil>|2|5"},
	}
	onBoth(t, func(t *testing.T, o Options) {
		publishSmallFleet(t, open(t, o))
		o.ReadOnly = true
		s, queries := open(t, o), recipes(t)
		delete(queries, grantsHeading)
		testenv.Equal(t, "number of questions", len(queries), len(answers))
		for question, query := range queries {
			wantRows(t, s, query, answers[question]...)
		}
	})
}

func as(t *testing.T, location, user, password string) string {
	u, err := url.Parse(location)
	testenv.Must(t, err)
	u.User = url.UserPassword(user, password)
	return u.String()
}

func TestReadOnlyRoleReadsEverythingAndWritesNothing(t *testing.T) {
	t.Parallel()
	admin := pgtest.Private(t).URL() // roles belong to a whole server
	// The owner has its schema, and no right to make another.
	pgtest.Exec(t, admin, `create role owner login createrole password 'first'; create role ann login password 'second';
		create schema pitstop authorization owner`)
	owner, analyst := as(t, admin, "owner", "first"), as(t, admin, "ann", "second")
	publish(t, open(t, Options{Location: owner}), filled(2, 0), 0)
	_, err := Open(t.Context(), Options{Location: analyst, ReadOnly: true})
	testenv.WantError(t, err, "permission denied")

	pgtest.Exec(t, owner, recipes(t)[grantsHeading]+"grant pitstop_reader to ann; create view pitstop.later as select 1")
	s := open(t, Options{Location: analyst, ReadOnly: true})
	wantRows(t, s, "select * from later", "1")
	_, got, err := s.Latest(t.Context())
	testenv.Must(t, err)
	testenv.Equal(t, "results", got, filled(2, 0))
	for _, name := range database.Views() {
		testenv.Equal(t, name, ask(t, s, "select count(*) from "+name), ask(t, s, "select count(*) from "+name+database.HistorySuffix))
	}
	s = open(t, Options{Location: analyst}) // for writing, so that only the role stands in the way
	for _, statement := range []string{"delete from recommendations", "update stored_runs set status = ''", "create table mine ()"} {
		err := s.db.Write(t.Context(), executing(t, statement))
		testenv.WantError(t, err, "permission denied")
	}
}
