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

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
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
