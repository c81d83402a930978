package advice

import (
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
)

// Where a cohort's costs came from: the least certain source of any that it needs.
const (
	costsConfigured = "configured"
	costsFromLog    = "log"
	costsAssumed    = "assumed"
)

// costs takes each cost from the rule, else from the log. One that the family
// needs and neither gives is assumed, in the family's ratio to the first known.
func costs(c *ingest.Cohort, rule config.Rule, ratio family.Costs) (out family.Costs, source string) {
	items := []struct {
		to     *float64
		given  *float64
		logged ingest.Average
		ratio  float64
	}{
		{&out.Failure, rule.Costs.Failure, c.Cost.Failure, ratio.Failure},
		{&out.Preventive, rule.Costs.Preventive, preventive(c.Cost), ratio.Preventive},
		{&out.Inspection, rule.Costs.Inspection, c.Cost.Inspection, ratio.Inspection},
		{&out.Service, rule.Costs.Service, c.Cost.Service, ratio.Service},
		{&out.Downtime, rule.Costs.Downtime, ingest.Average{}, ratio.Downtime},
	}
	source = costsConfigured
	var scale float64
	var missing []int
	for i, item := range items {
		switch {
		case item.given != nil:
			*item.to = *item.given
		case item.logged.N > 0 && item.logged.Mean > 0:
			if *item.to = item.logged.Mean; item.ratio > 0 {
				source = costsFromLog
			}
		case item.ratio > 0:
			missing = append(missing, i)
		}
		if scale == 0 && item.ratio > 0 {
			scale = *item.to / item.ratio
		}
	}
	if scale == 0 {
		scale = 1
	}
	for _, i := range missing {
		*items[i].to, source = scale*items[i].ratio, costsAssumed
	}
	return out, source
}

// preventive returns the mean of planned replacements and of defects put right.
func preventive(a ingest.Averages) ingest.Average {
	n := a.Replacement.N + a.Find.N
	if n == 0 {
		return ingest.Average{}
	}
	return ingest.Average{N: n, Mean: (a.Replacement.Mean*float64(a.Replacement.N) + a.Find.Mean*float64(a.Find.N)) / float64(n)}
}

func durations(c *ingest.Cohort, rule config.Rule) family.Durations {
	return family.Durations{
		Failure:    valueOr(rule.Downtime.Failure, max(c.Downtime.Failure.Mean, 0)),
		Preventive: valueOr(rule.Downtime.Preventive, max(preventive(c.Downtime).Mean, 0)),
		Inspection: valueOr(rule.Downtime.Inspection, max(c.Downtime.Inspection.Mean, 0)),
	}
}

func valueOr(given *float64, otherwise float64) float64 {
	if given != nil {
		return *given
	}
	return otherwise
}
