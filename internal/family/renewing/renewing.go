// Package renewing offers the replacement policies to any family whose units
// start as new after each failure.
package renewing

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Fleet is what the policies need to know of a fitted cohort.
type Fleet struct {
	// Life returns the life of a typical new unit.
	Life func(family.Point) life.Distribution
	// UnitLife is nil unless covariates make the units differ.
	UnitLife func(p family.Point, unit int) life.Distribution
	Units    []family.Unit
	Best     family.Point
	// Oldest is the greatest age seen.
	Oldest float64
}

// need is a setting without which a policy cannot be priced.
type need uint8

const (
	discount need = 1 << iota
	period
	durations
	downtimeCost
	repairCost
	leadTime
)

// offer is one policy on the menu.
type offer struct {
	name  string
	needs need
	build func(*builder, terms) family.Policy
}

// terms are the settings that turn a policy into its variants, or 0.
type terms struct{ discount, period float64 }

func menu() []offer {
	return []offer{
		{"age_replacement", 0, (*builder).age},
		{randomAge, 0, (*builder).randomAge},
		{"age_replacement_discounted", discount, (*builder).age},
		{"age_replacement_discrete", period, (*builder).age},
		{"age_replacement_discrete_discounted", period | discount, (*builder).age},
		{"age_replacement_availability", durations, (*builder).availability},
		{"block_replacement", 0, (*builder).block},
		{"block_replacement_discrete", period, (*builder).block},
		{"block_idle", downtimeCost, (*builder).blockIdle},
		{"block_idle_discrete", downtimeCost | period, (*builder).blockIdle},
		{"block_minimal_repair", repairCost, (*builder).minimalRepair},
		{"block_minimal_repair_discrete", repairCost | period, (*builder).minimalRepair},
		{repairThenReplace, repairCost, (*builder).repairThenReplace},
		{"spare_ordering", leadTime | downtimeCost, (*builder).ordering},
	}
}

// The policies that are costly to optimise.
const (
	randomAge         = "age_replacement_random"
	repairThenReplace = "repair_then_replace"
)

// Names returns the policies that the configuration may choose.
func Names() []string {
	var names []string
	for _, o := range menu() {
		names = append(names, o.name)
	}
	return names
}

// Validate checks the replacement keys of one rule.
func Validate(r config.Rule) error {
	if r.LeadTime > 0 && r.ExpeditedLeadTime != nil && *r.ExpeditedLeadTime > r.LeadTime {
		return errors.New("expedited_lead_time is above lead_time")
	}
	return nil
}

// Check says why the policy that a cohort's rule names cannot be offered.
func Check(c *family.Cohort) error {
	for _, o := range menu() {
		if keys := lacking(c, o.needs); o.name == c.Rule.Policy && len(keys) > 0 {
			return fmt.Errorf("policy %s needs %s", o.name, strings.Join(keys, " and "))
		}
	}
	return Validate(c.Rule)
}

// lacking names the settings that are needed and not known.
func lacking(c *family.Cohort, needs need) (keys []string) {
	for _, setting := range []struct {
		need  need
		known bool
		key   string
	}{
		{discount, c.Rule.DiscountRate > 0, "discount_rate"},
		{discount, c.PerYear > 0, "units_per_year"},
		{period, c.Rule.ReplacementPeriod > 0, "replacement_period"},
		{durations, c.Durations.Failure > 0, "downtime.failure"},
		{durations, c.Durations.Preventive > 0, "downtime.preventive"},
		{downtimeCost | repairCost, inMoney(c), "costs.preventive"},
		{downtimeCost, c.Costs.Downtime > 0, "costs.downtime"},
		{repairCost, c.Rule.Costs.MinimalRepair != nil, "costs.minimal_repair"},
		{leadTime, c.Rule.LeadTime > 0, "lead_time"},
	} {
		if needs&setting.need != 0 && !setting.known {
			keys = append(keys, setting.key)
		}
	}
	return keys
}

// inMoney reports whether the rule or the log gives the cost of a replacement, of either
// kind. Otherwise both are assumed, as a bare ratio, and no other cost can be set against them.
func inMoney(c *family.Cohort) bool {
	given, logged := c.Rule.Costs, c.Cost
	return given.Preventive != nil || given.Failure != nil && *given.Failure > 0 ||
		logged.Failure.Mean > 0 || logged.Replacement.Mean > 0 || logged.Find.Mean > 0
}

// Policies returns those whose settings are known, the default first.
func Policies(c *family.Cohort, f Fleet) []family.Policy {
	b := &builder{Cohort: c, fleet: f, today: family.ReplacementAge(c.Cohort, true)}
	if c.Rule.CurrentInterval > 0 {
		b.today = c.Rule.CurrentInterval
	}
	d := f.Life(f.Best)
	median := d.Quantile(0.5)
	search := family.Span{Low: median / 100, High: min(max(d.Quantile(0.999), 2*median), 100*median)}
	var costly []string
	if b.habit = irregular(c, b.today); b.habit == nil {
		costly = append(costly, randomAge)
	}
	if c.Rule.RepairUntil == nil {
		costly = append(costly, repairThenReplace)
	}
	var policies []family.Policy
	for _, o := range menu() {
		if len(lacking(c, o.needs)) > 0 || slices.Contains(costly, o.name) && o.name != c.Rule.Policy {
			continue
		}
		var t terms
		if o.needs&discount != 0 {
			t.discount = math.Log1p(c.Rule.DiscountRate) / c.PerYear
		}
		if o.needs&period != 0 {
			t.period = c.Rule.ReplacementPeriod
		}
		p := o.build(b, t)
		p.Name, p.Search, p.Step, p.Seen = o.name, search, t.period, family.Span{High: f.Oldest}
		policies = append(policies, p)
	}
	return policies
}
