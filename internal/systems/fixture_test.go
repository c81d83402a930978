package systems

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

// known is a study whose parameters, a Weibull shape and scale, are given.
type known struct {
	family.Study
	fitted family.Fitted
}

func (k *known) Fitted() *family.Fitted { return &k.fitted }

func (*known) Life(p family.Point) life.Distribution {
	if p.Values[0] == 1 {
		return life.Exponential{Rate: 1 / p.Values[1]}
	}
	return life.Weibull{Shape: p.Values[0], Scale: p.Values[1]}
}

func (k *known) forecast(p family.Point, _ family.Plan, units []int, horizons []float64) [][]family.Outlook {
	d, table := k.Life(p), family.Outlooks(len(units), len(horizons))
	process := renewal.NewProcess(renewal.Unplanned(d, 0), horizons[len(horizons)-1])
	for i, unit := range units {
		age := k.fitted.Units[unit].Age
		for h, t := range horizons {
			table[i][h] = family.Outlook{Failures: t / p.Values[1], FailureProbability: life.CDF(life.Residual{Of: d, Age: age}, t)}
			if p.Values[0] != 1 {
				table[i][h].Failures = process.From(renewal.Unplanned(d, age), t).Failures
			}
		}
	}
	return table
}

// advised returns the cohort as if it had been fitted without error.
func (c truth) advised() *family.Advised {
	study := &known{}
	for i, age := range c.ages {
		study.fitted.Units = append(study.fitted.Units, family.Unit{Asset: string(rune('a' + i)), Count: 1, Age: age})
	}
	records := &ingest.Cohort{}
	for i := 0.5; i < 400 && c.repair > 0; i++ {
		records.RepairTimes = append(records.RepairTimes, c.repair*math.Exp(c.sigma*numeric.NormalQuantile(i/400)-c.sigma*c.sigma/2))
	}
	point := family.Point{Values: []float64{c.shape, c.scale}}
	idle := family.Scenario{Policy: &family.Policy{Forecast: study.forecast}, Plan: family.Never()}
	return &family.Advised{
		Cohort: &family.Cohort{Cohort: records, TimeUnit: "day"}, Study: study,
		Best: point, Centre: point, Current: idle, Recommended: idle,
	}
}

func parse(t testing.TB, keys string) config.System {
	t.Helper()
	c, err := config.Parse([]byte("systems: [{name: test, "+keys+"}]"), "")
	if err != nil {
		t.Fatal(err)
	}
	return c.Systems[0]
}

func fitted(truths map[string]truth) map[string]*family.Advised {
	cohorts := map[string]*family.Advised{}
	for name, c := range truths {
		cohorts[name] = c.advised()
	}
	return cohorts
}

// work returns the row of the current scenario at one horizon.
func work(t testing.TB, keys string, cohorts map[string]*family.Advised, horizon float64) store.SystemForecast {
	t.Helper()
	rows, _ := Forecast(parse(t, keys), cohorts, []float64{horizon}, 0.9)
	if len(rows) != 2 {
		t.Fatalf("%d rows, want one for each scenario", len(rows))
	}
	return rows[0]
}
