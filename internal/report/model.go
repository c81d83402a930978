package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// modelSection ends a group's page with the figures that an analyst would ask for.
func (g *group) modelSection() section {
	part := section{ID: "model", Title: "The model behind this"}
	if fit := g.selectedFit(); fit != nil {
		name, _ := modelWords(g.Model)
		part.say(name + ". Form that fits best: " + variantWords(fit.Variant) + ".")
	}
	part.add(block{Heading: "What it says about these assets", Table: g.measureTable()})
	part.add(block{Folded: "The models that were tried", Text: g.ModelReason, Table: g.fitTable()})
	parameters := block{Heading: "Parameters", Table: g.parameterTable()}
	for _, n := range where(g.notes, func(n *store.Note) bool { return n.Kind == noUnbiased }) {
		parameters.Note += n.Message + " "
	}
	part.add(parameters)
	return part
}

func (g *group) fitTable() *table {
	t := newTable(1, "Model", "Say in the advice", "Score (AICc; lower is better)")
	for _, f := range g.fits {
		name := cell{Text: variantWords(f.Variant), Under: cmp.Or(f.Note, statusWords(f.Status))}
		if family, _ := modelWords(f.Model); f.Model != g.Model {
			name.Text = family + ": " + name.Text
		}
		if f.Selected {
			name.Text += " (chosen)"
		}
		t.add(name, figureCell(f.Weight, func(w float64) string { return whole(100*w) + "%" }),
			figureCell(f.AICc, func(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }))
	}
	return t.trimmed()
}

func (g *group) parameterTable() *table {
	t := newTable(2, "Parameter", "Method", "Estimate")
	shown := where(g.parameters, func(p *store.Parameter) bool { return p.Selected || p.Estimator == "bound" })
	mixed := slices.ContainsFunc(shown, func(p store.Parameter) bool { return p.Estimator != "mle" })
	for _, p := range shown {
		q := g.quantity(p.Name)
		estimate := rangeCell(p.Estimate, p.Low, p.High, q.form)
		if !p.Estimate.Valid {
			estimate.Text = likely(p.Low, p.High, q.form)
		}
		if estimate.Text != "" {
			t.add(cell{Text: q.name, Under: plain.Either(p.Selected, "", variantWords(p.Variant))}, words(plain.Either(mixed, estimatorWords(p.Estimator), "")), estimate)
		}
	}
	return t.trimmed()
}

// measureTable leaves out test statistics, whose verdicts it gives in words.
func (g *group) measureTable() *table {
	t := newTable(1, "Measure", "Estimate")
	for _, m := range g.measures {
		if strings.HasSuffix(m.Name, "_p_value") || strings.HasSuffix(m.Name, "_statistic") {
			continue
		}
		q := g.quantity(m.Name)
		name, estimate := words(q.name), rangeCell(m.Value, m.Low, m.High, q.form)
		if m.Value.Valid {
			name.Under = measureWords(m.Text)
		} else {
			estimate.Text = measureWords(m.Text)
		}
		if estimate.Text != "" {
			t.add(name, estimate)
		}
	}
	return t
}

func measureWords(text string) string {
	return cmp.Or(map[string]string{
		"extrapolated": "beyond the ages in the log", "increasing": "rises with age", "decreasing": "falls with age",
		"constant": "shows no change with age", "bathtub": "falls at first, then rises", "hump": "rises at first, then falls", "none": "no clear trend",
		"undetermined": "may or may not change with age",
	}[text], text)
}

// quantity is a parameter or a measure in words, with the form of its values.
type quantity struct {
	name string
	form func(float64) string
}

func (g *group) quantity(name string) quantity {
	span, rate := g.unit.about, g.unit.rate
	if q, ok := map[string]quantity{
		"shape":                       {"Shape (above 1 means wear)", rounded},
		"scale":                       {"Scale of the life", span},
		"rate":                        {"Failure rate of one asset", rate},
		"mu":                          {"Centre (mu)", rounded},
		"sigma":                       {"Spread (sigma)", rounded},
		"defect_rate":                 {"Defects arising in one asset", rate},
		"onset_shape":                 {"Time to a defect: shape", rounded},
		"onset_scale":                 {"Time to a defect: scale", span},
		"delay_shape":                 {"Warning time: shape", rounded},
		"delay_sigma":                 {"Warning time: spread", rounded},
		"delay_scale":                 {"Warning time: scale", span},
		"zero_delay":                  {"Defects that give no warning", chance},
		"detection":                   {"Chance that an inspection finds a defect that is there", chance},
		"repair_effect":               {"Share of the age that a repair takes off", plain.Percent},
		"service_effect":              {"Share of the age that a service takes off", plain.Percent},
		"growth":                      {"Growth of the rate, for each unit of time", rounded},
		"faults":                      {"Faults at the start", tally},
		"detection_rate":              {"Rate at which each fault is found", rate},
		"b10_life":                    {"Age by which 1 in 10 fail", span},
		"median_life":                 {"Age by which half fail", span},
		"mean_life":                   {"Average life", span},
		"mean_remaining_life":         {"Average life left in those now in service", span},
		"mean_onset":                  {"Average time from new to a defect", span},
		"mean_delay":                  {"Average warning time, from defect to failure", span},
		"ageing_class":                {"The risk of failure", rounded},
		"trend":                       {"Trend in failures", rounded},
		"failure_rate_now":            {"Failure rate of one asset now", rate},
		"remaining_faults":            {"Faults still to be found", tally},
		"breakdown_share_current":     {"Defects that end in failure, as today", chance},
		"breakdown_share_recommended": {"Defects that end in failure, as recommended", chance},
		"unavailability_current":      {"Time spent failed, as today", plain.Percent},
		"unavailability_recommended":  {"Time spent failed, as recommended", plain.Percent},
		"schedule_saving":             {"Further saving if inspections followed the age", plain.Percent},
		"judgement_stretch":           {"Factor on the engineers’ estimates of warning time", rough},
	}[name]; ok {
		return g.reworded(name, q)
	}
	return g.numbered(name)
}

// reworded mends the names whose meaning depends on the model.
func (g *group) reworded(name string, q quantity) quantity {
	fit := g.selectedFit()
	switch {
	case fit == nil:
	case name == "shape" && !slices.Contains([]string{"weibull", "gamma", "power_law"}, fit.Variant):
		q.name = "Shape"
	case name == "scale" && g.Model != "life":
		q.name = "Scale"
	case name == "rate" && !slices.Contains([]string{"exponential", "homogeneous", "no_growth"}, fit.Variant):
		q.name = "Base rate"
	}
	return q
}

// numbered words the names that hold an age, a grade or a failure mode.
func (g *group) numbered(name string) quantity {
	if age, ok := strings.CutPrefix(name, "reliability_at_"); ok {
		if x, err := strconv.ParseFloat(age, 64); err == nil {
			return quantity{"Chance that a new one lasts " + g.unit.exact(x), chance}
		}
	}
	if move, ok := strings.CutPrefix(name, "rate_"); ok && g.Model == "degradation" {
		from, to, _ := strings.Cut(move, "_")
		return quantity{"Rate from grade " + from + " to " + plain.Either(to == "failed", "failure", "grade "+to), g.unit.rate}
	}
	for _, family := range []struct {
		prefix string
		quantity
	}{
		{"mean_stay_grade_", quantity{"Average time in grade ", g.unit.about}},
		{"remaining_life_grade_", quantity{"Average life left from grade ", g.unit.about}},
		{"failure_share_", quantity{"Share of failures from ", plain.Percent}},
		{"b10_life_", quantity{"Age by which 1 in 10 would fail from ", g.unit.about}},
		{"mean_of_", quantity{"Average of ", rounded}},
	} {
		if rest, ok := strings.CutPrefix(name, family.prefix); ok {
			return quantity{family.name + rest, family.form}
		}
	}
	return quantity{capital(spaced(name)), rounded}
}
