package advice

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/all"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	auto = "auto"
	// rivalMargin is how much lower a later family's score must be to displace an
	// earlier one. Rivals often share a special case, and then tie.
	rivalMargin = 0.1
	// The leads in BIC that are worth a mention, and that settle the matter.
	slightLead, farLead = 2, 10
)

// contender is a family that may be fitted to a cohort.
type contender struct {
	family.Family
	cohort     *family.Cohort
	costSource string
	family.Claim
	study family.Study
}

// Families names the families that would be fitted to a cohort, and says why.
func Families(records *ingest.Cohort, s *Settings) (names []string, why string) {
	var reasons []string
	for _, f := range contenders(newCase(records, s).cohort) {
		names = append(names, f.Info().Name)
		reasons = append(reasons, f.Why)
	}
	return names, strings.Join(slices.Compact(reasons), "; ")
}

// contenders returns the configured family, or those with the best claim.
func contenders(base *family.Cohort) []contender {
	var best []contender
	top := family.Fallback
	for _, f := range all.Families() {
		info, cohort := f.Info(), *base
		c := contender{Family: f, cohort: &cohort, Claim: family.Claim{Why: "the configuration names it"}}
		ratio := info.Assumed(&base.Rule)
		if base.PerYear > 0 {
			ratio.Downtime *= daysPerYear / base.PerYear
		}
		cohort.Costs, c.costSource = costs(base.Cohort, base.Rule, ratio)
		switch rule := &base.Rule; {
		case rule.Model == info.Name:
			return []contender{c}
		case rule.Model != "" && rule.Model != auto, !accepts(info, rule.Policy):
			continue
		}
		claim := f.Suits(&cohort)
		if claim.Rank > top {
			best, top = nil, claim.Rank
		}
		if c.Claim = claim; claim.Rank == top {
			best = append(best, c)
		}
	}
	return best
}

func accepts(info family.Info, policy string) bool {
	return policy == "" || policy == runToFailure || slices.Contains(info.Policies, policy)
}

// choose fits the contenders and keeps the one whose best fit is best.
func (c *Case) choose() error {
	var fitted []contender
	var firstErr error
	for _, f := range contenders(c.cohort) {
		var err error
		if f.study, err = f.Study(f.cohort); err == nil {
			fitted = append(fitted, f)
		} else if firstErr == nil {
			c.model, firstErr = f.Info().Name, err
		}
	}
	if len(fitted) == 0 {
		return cmp.Or(firstErr, errors.New("no model with its policy suits what its log holds"))
	}
	winner := 0
	for i, f := range fitted {
		if f.score() < fitted[winner].score()-rivalMargin {
			winner = i
		}
	}
	w := fitted[winner]
	c.cohort, c.model, c.costSource, c.study, c.fitted = w.cohort, w.Info().Name, w.costSource, w.study, w.study.Fitted()
	if !w.Info().Quietens {
		c.silent = silence(c.cohort.Cohort)
	}
	c.why = "Chosen because " + w.Why
	for i, f := range fitted {
		if i == winner {
			continue
		}
		c.keepRival(f.Info().Name, f.study.Fitted())
		if lead := f.score() - w.score(); lead > slightLead && !math.IsInf(lead, 1) {
			c.why += fmt.Sprintf("; it fits %s better than the %s model", plain.Either(lead > farLead, "far", "somewhat"), spoken(f.Info().Name))
		} else {
			c.why += fmt.Sprintf("; the %s model fits no better", spoken(f.Info().Name))
		}
	}
	c.why += "."
	return nil
}

func (c *Case) keepRival(model string, fitted *family.Fitted) {
	c.rivals = append(c.rivals, c.fitRows(model, fitted)...)
	for i := range fitted.Candidates {
		rows := estimateRows(&fitted.Candidates[i])
		set(rows, func(r *store.Parameter) { r.Model = model })
		c.rivalEstimates = append(c.rivalEstimates, rows...)
	}
}

// score is the least BIC of a family's fits, above its baseline. Under AIC a family
// with many variants would too often win by chance.
func (f contender) score() float64 {
	fitted, least := f.study.Fitted(), math.Inf(1)
	penalty := max(4, math.Log(fitted.Failures))
	for i := range fitted.Candidates {
		if fit := &fitted.Candidates[i]; fit.Usable() && !math.IsInf(fit.AICc, 1) {
			if bic := penalty*float64(fit.Free) - 2*(fit.LogLikelihood-fitted.Baseline); bic < least {
				least = bic
			}
		}
	}
	return least - f.Lead
}
