// Package systems composes fitted cohorts into systems of units.
//
// A system is split into a series of independent factors. A single point of failure
// takes its chance of failing straight from its cohort's model. A redundant group
// that is not repaired combines its members' chances. One that is repaired becomes a
// Markov chain whose failure rates follow each unit's expected failures through
// time, or is simulated if that chain is too large.
package systems

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// Cohorts returns the names of the cohorts that a system draws on.
func Cohorts(s config.System) (names []string) {
	for _, leaf := range s.Leaves() {
		if !slices.Contains(names, leaf.Cohort) {
			names = append(names, leaf.Cohort)
		}
	}
	return names
}

// Forecast works out one system from the log's cohorts, by name; one that has no
// usable fit is nil. Horizons are in rising order. A system that cannot be worked
// out has rows whose note says why.
func Forecast(s config.System, cohorts map[string]*family.Advised, horizons []float64, confidence float64) ([]store.SystemForecast, []store.SystemUnit) {
	rows, units, err := forecast(s, cohorts, horizons, confidence)
	if err == nil {
		return rows, units
	}
	if len(horizons) == 0 {
		horizons = []float64{math.NaN()}
	}
	for _, scenario := range scenarios() {
		for _, h := range horizons {
			rows = append(rows, store.SystemForecast{
				System: s.Name, Scenario: scenario, Horizon: store.Finite(h), Note: plain.Sentence("not worked out: " + err.Error()),
			})
		}
	}
	return rows, nil
}

func scenarios() []string { return []string{family.Current, family.Recommended} }

func forecast(s config.System, cohorts map[string]*family.Advised, horizons []float64, confidence float64) (
	rows []store.SystemForecast, units []store.SystemUnit, err error,
) {
	defer func() { // one system must not stop the run
		if cause := recover(); cause != nil {
			rows, err = nil, fmt.Errorf("its cohorts' models broke down (%v)", cause)
		}
	}()
	st, err := newStructure(s, cohorts)
	if err != nil {
		return nil, nil, err
	}
	if len(horizons) == 0 {
		return nil, nil, errors.New("the configuration gives no horizons")
	}
	m, err := newModel(st)
	if err != nil {
		return nil, nil, err
	}
	var o *outcome
	interval, advice := m.maintenance()
	for _, scenario := range scenarios() {
		if o == nil || st.adviceChanges() {
			if o, err = m.work(scenario, horizons); err != nil {
				return nil, nil, err
			}
		}
		if units == nil {
			units = m.unitRows(o)
		}
		for _, row := range m.rows(o, horizons, confidence) {
			row.Scenario, row.MaintenanceInterval, row.Note = scenario, store.Finite(interval), m.note(scenario, o, advice)
			rows = append(rows, row)
		}
	}
	return rows, units, nil
}

func (st *structure) adviceChanges() bool {
	return slices.ContainsFunc(st.cohorts, func(c *cohort) bool { return c.scenario(family.Recommended) != c.Current })
}

// outcome is a system worked out under one scenario.
type outcome struct {
	fine, rough figures
	draws       []figures
	// importance is by leaf and horizon, and own is each leaf's expected failures.
	importance [][]float64
	own        []float64
	// simulationError is the greatest relative error of the simulated figures.
	simulationError float64
}

func (m *model) work(scenario string, horizons []float64) (*outcome, error) {
	o, g := &outcome{}, m.newGrid(horizons, m.rough())
	var err error
	if o.fine, err = m.figures(scenario, centre, m.newGrid(horizons, fine())); err != nil {
		return nil, err
	}
	if o.fine.unserved != nil { // the draws would fail too, and slowly
		defer func(duties []duty) { m.duties = duties }(m.duties)
		m.duties = nil
	}
	for _, s := range m.simulated {
		for _, span := range s.spans {
			o.simulationError = max(o.simulationError, span.relativeError)
		}
	}
	in, err := m.inputs(scenario, centre, g.untilHorizons())
	if err != nil {
		return nil, err
	}
	if o.importance, err = m.importance(in); err != nil {
		return nil, err
	}
	for _, p := range in.profiles {
		o.own = append(o.own, p.failures[in.near()])
	}
	if slices.ContainsFunc(m.cohorts, func(c *cohort) bool { return !c.uncertain() }) {
		return o, nil
	}
	if o.rough, err = m.figures(scenario, centre, g); err != nil {
		return nil, err
	}
	for k := range drawCount {
		if f, err := m.figures(scenario, k, g); err == nil {
			o.draws = append(o.draws, f)
		}
	}
	return o, nil
}

// bounds returns an interval for a positive figure that is normal on the log scale
// over the draws, widened if need be to hold the figure. It is NaN where more than
// an eighth of the draws give none.
func (o *outcome) bounds(confidence float64, figure func(figures) float64) (low, high float64) {
	var logs []float64
	for _, d := range o.draws {
		if x := math.Log(figure(d) / figure(o.rough)); numeric.Finite(x) {
			logs = append(logs, x)
		}
	}
	if len(logs) < drawCount*7/8 {
		return math.NaN(), math.NaN()
	}
	mean, sd := stat.MeanStdDev(logs, nil)
	width := numeric.NormalQuantile((1+confidence)/2) * math.Hypot(sd, o.simulationError)
	return figure(o.fine) * math.Exp(min(mean-width, 0)), figure(o.fine) * math.Exp(max(mean+width, 0))
}

func (m *model) rows(o *outcome, horizons []float64, confidence float64) (rows []store.SystemForecast) {
	meanLow, meanHigh := o.bounds(confidence, func(f figures) float64 { return f.mean })
	for h, horizon := range horizons {
		hazardLow, hazardHigh := o.bounds(confidence, func(f figures) float64 { return f.hazard[h] })
		oddsLow, oddsHigh := o.bounds(confidence, func(f figures) float64 { return f.unavailability[h] / (1 - f.unavailability[h]) })
		outagesLow, outagesHigh := o.bounds(confidence, func(f figures) float64 { return f.outages[h] })
		availability := 1 - o.fine.unavailability[h]
		rows = append(rows, store.SystemForecast{
			System: m.Name, Horizon: store.Finite(horizon),
			Reliability:    store.Finite(math.Exp(-o.fine.hazard[h])),
			ReliabilityLow: store.Finite(math.Exp(-hazardHigh)), ReliabilityHigh: store.Finite(math.Exp(-hazardLow)),
			ReliabilityUMVUE: store.Finite(numeric.Clamp(m.unbiased(horizon), 0, 1)),
			Availability:     store.Finite(availability),
			AvailabilityLow:  store.Finite(min(1/(1+oddsHigh), availability)), AvailabilityHigh: store.Finite(max(1/(1+oddsLow), availability)),
			MeanTimeToFailure: store.Finite(o.fine.mean), MeanTimeLow: store.Finite(meanLow), MeanTimeHigh: store.Finite(meanHigh),
			ExpectedOutages: store.Finite(o.fine.outages[h]), OutagesLow: store.Finite(outagesLow), OutagesHigh: store.Finite(outagesHigh),
			CriticalUnit: m.critical(o, h), Method: m.method(),
		})
	}
	return rows
}

// critical names the most important unit. Of those that tie, as the members of a
// parallel group do, it is the one that fails most.
func (m *model) critical(o *outcome, h int) string {
	most, best := 0.0, -1
	for _, importance := range o.importance {
		most = max(most, importance[h])
	}
	for i, importance := range o.importance {
		if importance[h] > 0.98*most && (best < 0 || o.own[i] > o.own[best]) {
			best = i
		}
	}
	if best < 0 {
		return ""
	}
	return m.unitNames()[best][0]
}

// unitNames returns the names of each leaf's units. Typical units go by their cohort,
// numbered where it stands in several places.
func (st *structure) unitNames() [][]string {
	names, places := make([][]string, len(st.leaves)), map[*cohort][]int{}
	for i, l := range st.leaves {
		for _, unit := range l.units {
			names[i] = append(names[i], l.cohort.units[unit].Asset)
		}
		if l.units == nil {
			names[i], places[l.cohort] = []string{l.cohort.name}, append(places[l.cohort], i)
		}
	}
	for c, leaves := range places {
		for k, i := range leaves {
			if len(leaves) > 1 {
				names[i][0] = fmt.Sprintf("%s (%d)", c.name, k+1)
			}
		}
	}
	return names
}

func (m *model) unitRows(o *outcome) (rows []store.SystemUnit) {
	for i, names := range m.unitNames() {
		for _, name := range names {
			rows = append(rows, store.SystemUnit{
				System: m.Name, Unit: name, Cohort: m.leaves[i].cohort.name,
				Importance: store.Finite(plain.Significant(o.importance[i][len(o.importance[i])-1], 3)),
			})
		}
	}
	return rows
}
