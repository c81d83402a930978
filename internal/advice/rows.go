package advice

import (
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/store"
)

// rows gathers everything that is stored about a cohort.
func (v *verdict) rows() *store.Results {
	out := &store.Results{DataIssues: slices.Clone(v.fitted.Issues)}
	var details family.Details
	v.residuals.level = 1
	if v.belief != nil {
		mle.Profile(&v.candidates[v.belief.selected].Fit)
		v.residuals = v.findResiduals(v.belief.centre)
		v.advised.Correct = func(o family.Outlook, unit int) family.Outlook {
			return v.residuals.correct(o, v.fitted.Units[unit].History, v.cohort.Costs.Failure)
		}
		details = v.study.Explain(v.advised)
		v.pValue = details.PValue
	}
	out.Measures, out.FitChecks, out.Schedules, out.GradeForecasts = details.Measures, details.Checks, details.Schedule, details.Grades
	out.Fits, out.Parameters = v.weighedFitRows(), v.parameterRows()
	v.addForecasts(out, details.States)
	if v.decision != nil {
		out.Policies = v.decision.policyRows()
		if v.action != collectData {
			out.CostCurves = v.decision.curveRows()
		}
	}
	advice := v.recommendation()
	out.Recommendations = []store.Recommendation{advice}
	out.Notes = slices.Concat(v.notes(&advice), out.Notes, v.fitted.Notes, details.Notes)
	name(out, v.cohort.Name)
	return out
}

// name puts a cohort's name on its rows.
func name(out *store.Results, cohort string) {
	set(out.Measures, func(r *store.Measure) { r.Cohort = cohort })
	set(out.FitChecks, func(r *store.FitCheck) { r.Cohort = cohort })
	set(out.Schedules, func(r *store.ScheduleStep) { r.Cohort = cohort })
	set(out.GradeForecasts, func(r *store.GradeForecast) { r.Cohort = cohort })
	set(out.Parameters, func(r *store.Parameter) { r.Cohort = cohort })
	set(out.Forecasts, func(r *store.Forecast) { r.Cohort = cohort })
	set(out.Notes, func(r *store.Note) { r.Cohort = cohort })
	set(out.DataIssues, func(r *store.DataIssue) { r.Cohort = cohort })
}

func set[Row any](rows []Row, change func(*Row)) {
	for i := range rows {
		change(&rows[i])
	}
}

func (c *Case) faultRows() *store.Results {
	advice := c.blankRecommendation()
	advice.Reason = "No advice for " + c.cohort.Name + ": " + strings.TrimSuffix(c.fault.Error(), ".") + "."
	return &store.Results{
		Recommendations: []store.Recommendation{advice},
		Notes:           []store.Note{{Cohort: c.cohort.Name, Level: family.Warning, Kind: "not_analysed", Message: advice.Reason}},
	}
}

func (c *Case) fitRows(model string, fitted *family.Fitted) (rows []store.Fit) {
	assets := float64(len(c.cohort.Histories))
	for _, l := range c.cohort.Lifetimes {
		assets += l.Count
	}
	for _, k := range fitted.Candidates {
		rows = append(rows, store.Fit{
			Cohort: c.cohort.Name, Model: model, Variant: k.Variant, Status: string(k.Status), Note: k.Note,
			NParameters: int64(k.Free), LogLikelihood: store.Finite(k.LogLikelihood), AICc: store.Finite(k.AICc),
			NAssets: int64(math.Round(assets)), NFailures: int64(math.Round(fitted.Failures)), Exposure: store.Finite(fitted.Exposure),
		})
	}
	return rows
}

func (v *verdict) weighedFitRows() []store.Fit {
	rows := v.fitRows(v.model, v.fitted)
	if b := v.belief; b != nil {
		for i := range rows {
			rows[i].Weight = store.Finite(b.weights[i])
		}
		rows[b.selected].Selected, rows[b.selected].FitPValue = true, v.pValue
	}
	return append(rows, v.rivals...)
}

func (v *verdict) parameterRows() (rows []store.Parameter) {
	for i, k := range v.candidates {
		rows = append(rows, estimateRows(k.Candidate)...)
		if v.belief != nil && v.belief.moved[i] != nil {
			rows = append(rows, v.belief.moved[i].rows(&k, v.cohort.Confidence)...)
		}
	}
	rows = append(rows, v.fitted.Estimates...)
	set(rows, func(r *store.Parameter) {
		r.Model, r.Selected = v.model, v.belief != nil && r.Variant == v.candidates[v.belief.selected].Variant
	})
	return append(rows, v.rivalEstimates...)
}

func estimateRows(k *family.Candidate) (rows []store.Parameter) {
	if !k.Usable() {
		return nil
	}
	for _, p := range k.Parameters {
		row := store.Parameter{Variant: k.Variant, Name: p.Name, Estimator: "mle", Estimate: store.Finite(p.Estimate),
			StdError: store.Finite(p.StdError), Low: store.Finite(p.Low), High: store.Finite(p.High), IntervalMethod: p.Method}
		if p.Fixed {
			row.Estimator = "fixed"
		}
		rows = append(rows, row)
	}
	return rows
}

func (m *moved) rows(k *candidate, confidence float64) (rows []store.Parameter) {
	weights := make([]float64, len(m.draws))
	for d := range weights {
		weights[d] = m.draws[d].Weight
	}
	for i, p := range k.Parameters {
		if p.Fixed {
			continue
		}
		low, high := centralInterval(weights, confidence, func(d int) float64 { return m.draws[d].Values[i] })
		rows = append(rows, store.Parameter{Variant: k.Variant, Name: p.Name, Estimator: m.estimator, Estimate: store.Finite(m.mode[i]),
			Low: store.Finite(min(low, m.mode[i])), High: store.Finite(max(high, m.mode[i])), IntervalMethod: "posterior"})
	}
	return rows
}

// addForecasts adds a row for every horizon and scenario, even with nothing to
// forecast from: a UMVUE may still exist.
func (v *verdict) addForecasts(out *store.Results, states []family.State) {
	current := make([]store.Forecast, len(v.cohort.Horizons))
	recommended, outlooks := current, make([][]family.Outlook, len(v.fitted.Units))
	if v.advised != nil {
		f := v.forecaster()
		if v.decision != nil && len(outlooks) > 0 {
			current, outlooks = f.forecast(v.advised.Current)
			if recommended = current; v.advised.Recommended != v.advised.Current {
				recommended, _ = f.forecast(v.advised.Recommended)
			}
		}
		out.AssetForecasts = f.assetRows(outlooks, states)
		if slices.ContainsFunc(f.hedges, func(h hedge) bool { return math.Abs(h.factor-1) > 0.02 }) {
			out.Notes = append(out.Notes, store.Note{Level: family.Assumption, Kind: "hedged_forecast", Message: "The model's trend cannot be " +
				"taken on trust here, so forecasts follow only as much of it as these assets have shown over time, and their ranges are wider."})
		}
	}
	for h, horizon := range v.cohort.Horizons {
		pair := []store.Forecast{current[h], recommended[h]}
		pair[0].Scenario, pair[1].Scenario = family.Current, family.Recommended
		set(pair, func(row *store.Forecast) {
			if row.Horizon = store.Finite(horizon); v.fitted.Unbiased != nil && v.fitted.Unbiased.Reliability != nil {
				row.ReliabilityUMVUE = store.Finite(v.fitted.Unbiased.Reliability(horizon))
			}
		})
		out.Forecasts = append(out.Forecasts, pair...)
	}
}

func (d *decision) policyRows() (rows []store.Policy) {
	add := func(name, note string, selected bool, o optimum) {
		row := store.Policy{Cohort: d.cohort.Name, Policy: name, Selected: selected, Note: note, BestInterval: positive(o.plan.Interval),
			CostRate: store.Finite(o.rates.Cost), FailureRate: store.Finite(o.rates.Failures), DowntimeRate: positive(o.rates.Downtime)}
		if !o.plan.Idle() {
			row.ControlLimit = int64(o.plan.Limit)
		}
		rows = append(rows, row)
	}
	for i := range d.policies {
		p, best := &d.policies[i], d.best
		if p != d.policy {
			best = optima(p, d.objective(p), d.belief.best)[0]
		}
		add(p.Name, p.Note, p == d.chosenPolicy() && (!d.chosen.Idle() || p.Task == family.Release), best)
	}
	if d.policy.Task == family.Release {
		return rows
	}
	add(runToFailure, "", d.chosen.Idle(), optimum{plan: family.Never(), rates: d.policies[0].Rates(d.belief.best)(family.Never())})
	return rows
}

func (d *decision) curveRows() (rows []store.CostPoint) {
	for _, c := range d.curves {
		points := c.points()
		for _, p := range [...]*price{d.chosen, d.today} {
			if p == d.prices.known[p.Plan] && !p.Idle() && p.Limit == c.limit && !slices.Contains(points, p) {
				points = append(points, c.bridge(p.Interval)...)
				points = append(points, p)
			}
		}
		slices.SortFunc(points, func(a, b *price) int { return int(math.Copysign(1, a.Interval-b.Interval)) })
		for _, p := range slices.Compact(points) {
			low, high := d.costInterval(p)
			rows = append(rows, store.CostPoint{Cohort: d.cohort.Name, Policy: d.policy.Name, IntervalLength: store.Finite(p.Interval),
				ControlLimit: int64(p.Limit), CostRate: store.Finite(p.mean.Cost), CostRateLow: low, CostRateHigh: high,
				FailureRate: store.Finite(p.mean.Failures), DowntimeRate: positive(p.mean.Downtime)})
		}
	}
	return rows
}

func (d *decision) costInterval(p *price) (low, high store.Number) {
	lo, hi := d.prices.interval(d.cohort.Confidence, func(i int) float64 { return p.draws[i].Cost })
	return store.Finite(min(lo, p.mean.Cost)), store.Finite(max(hi, p.mean.Cost))
}

// positive is unknown for 0, which stands for "none", as well as for +Inf.
func positive(x float64) store.Number {
	if x > 0 {
		return store.Finite(x)
	}
	return store.Number{}
}
