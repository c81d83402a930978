package systems

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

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
