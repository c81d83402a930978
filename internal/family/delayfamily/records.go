package delayfamily

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// noteRecords says what was assumed of the records, what they leave unsettled, and
// what would mend that.
func (s *study) noteRecords() {
	n := &s.census
	if unrecorded := n.Inspections - n.Recorded; unrecorded > 0 {
		s.note(family.Assumption, "unrecorded_findings", fmt.Sprintf(
			"%s of %s did not record what was found. They are taken to have found and mended defects as any other would.",
			plain.Figure(float64(unrecorded)), plain.Count(float64(n.Inspections), "inspection")))
	}
	if n.Services > 0 {
		s.note(family.Assumption, "services_ignored", "Services are taken to leave defects as they are. If a service also looks for them, map it to inspection.")
	}
	if has(&s.candidates[0].Fit, "backlog") {
		s.note(family.Assumption, "started_old", "The log starts on assets already in use, so the defects that they held then are estimated, as backlog.")
	}
	names := s.unsettled()
	if s.fitted.Missing = s.remedy(len(names) > 0); len(names) == 0 {
		return
	}
	what := "settle " + names[0]
	if last := len(names) - 1; last > 0 {
		what = "separate " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
	what = "The log cannot " + what + ". " + s.fitted.Missing
	s.fitted.Missing = what
	s.note(family.Warning, "inseparable", what)
}

// unsettled names the parameters that the data cannot tell apart. The variants
// looked at are the plausible ones, and those with no maximum.
func (s *study) unsettled() (names []string) {
	least := math.Inf(1)
	for i := range s.candidates {
		if c := &s.candidates[i]; c.Usable() {
			least = min(least, c.AICc)
		}
	}
	add := func(p estimate.Parameter) {
		if p.Name != "backlog" && !s.stated(p.Name) && !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	for i := range s.candidates {
		c := &s.candidates[i]
		for j, p := range c.Parameters {
			if p.Unresolved || c.Usable() && c.AICc <= least+2 && s.entangled(&c.Fit, j) {
				add(p)
			}
		}
	}
	if s.census.Recorded == 0 && s.census.Inspections > 0 && len(names) < 2 && !s.stated("detection") && !s.stated("defect_rate") && !s.stated("onset_scale") {
		for _, p := range s.candidates[len(s.candidates)-1].Parameters {
			if p.Name == "defect_rate" || p.Name == "onset_scale" {
				add(p)
			}
		}
		add(estimate.Parameter{Name: "detection"})
	}
	return names
}

// entangled reports whether an estimate is loose, and almost a function of another.
func (s *study) entangled(fit *estimate.Fit, i int) bool {
	const loose = 0.25
	limit := 0.95
	if s.oneSpacing() {
		limit = 0.85
	}
	p := fit.Parameters[i]
	for j, other := range fit.Parameters {
		if j != i && !s.stated(other.Name) && math.Abs(fit.Covariance(i, j)) > limit*p.StdError*other.StdError &&
			max(p.StdError/math.Abs(p.Estimate), other.StdError/math.Abs(other.Estimate)) > loose {
			return true
		}
	}
	return false
}

func (s *study) oneSpacing() bool { return s.seen.High < 1.15*s.seen.Low }

// remedy says what to record, vary or configure, or is empty.
func (s *study) remedy(unsettled bool) string {
	const believe = "give detection or delay_scale under fixed or priors, or add the engineers' judgement."
	switch n := &s.census; {
	case n.Inspections == 0:
		return "Record inspections and the defects that each finds, or add the engineers' judgement of the delay."
	case n.Recorded == 0:
		return "Record how many defects each inspection finds, 0 included. Until then, " + believe
	case n.Failures == 0:
		return "With no failure the delay has no upper limit: record failures, give delay_scale a prior, or add the engineers' judgement."
	case n.Finds == 0:
		return "No inspection has found a defect: check that finds are recorded, or try inspecting some assets more often."
	case !unsettled:
		return ""
	case 2*n.Recorded < n.Inspections:
		return "Record what every inspection finds, 0 included, or " + believe
	case s.oneSpacing():
		return "Inspections have kept to one spacing: inspect some assets at half or twice it, or " + believe
	}
	return "Repeat some inspections at once, which shows how much the first one missed, or " + believe
}
