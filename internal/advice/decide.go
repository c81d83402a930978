package advice

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

const runToFailure = "run_to_failure"

// What a simpler or more familiar plan may cost over the best, as a share of it.
const (
	plainMargin   = 0.002 // a plain interval over a less usual one
	idleMargin    = 0.005 // doing nothing over any work
	todayMargin   = 0.01  // today's practice over a change
	defaultMargin = 0.02  // the last advice over new advice
)

// decision is a policy priced over a belief, and the plan chosen.
type decision struct {
	*Case
	*belief
	policies []family.Policy
	policy   *family.Policy
	prices   *prices
	// best is the exact optimum at the selected fit.
	best   optimum
	curves []*curve

	// today is priced under the policy that it is a plan of, which is todayPolicy.
	today       *price
	todayPolicy *family.Policy
	// idlePolicy is the one under which doing nothing means running to failure.
	idlePolicy *family.Policy
	// idleSpan is the time over which doing nothing was priced, if not for ever.
	idleSpan float64

	// plans were all considered; allowed are those that meet the limits.
	plans, allowed []*price
	limits         []limit
	unmet          []string
	chosen         *price

	// sureness is the chance that a change gains; or, where there is none, that no
	// plan is more than 5% better. Neither it nor bindings is worked out until asked.
	sureness func() float64
	bindings func() []binding
}

// decide prices the cohort's policy and chooses a plan. It returns nil if the
// study offers no policy.
func (c *Case) decide(b *belief, g *Guide) (*decision, error) {
	d := &decision{Case: c, belief: b, policies: c.study.Policies(b.centre)}
	if len(d.policies) == 0 {
		return nil, nil
	}
	if err := d.pickPolicy(); err != nil {
		return nil, err
	}
	d.prices = newPrices(d.policy, c.objective(d.policy), b.draws)
	d.priceIdle()
	d.priceToday()
	if err := d.drawCurves(); err != nil {
		return nil, err
	}
	hours, capped := g.Hours[c.cohort.Name]
	if !capped {
		hours = math.Inf(1)
	}
	d.limits = d.listLimits(hours)
	last := d.lastPlan(g.Previous[c.cohort.Name])
	d.plans = d.listPlans(last)
	if len(d.plans) == 0 {
		return nil, fmt.Errorf("the cost of %s cannot be worked out from its fit", d.policy.Name)
	}
	d.allowed, d.unmet = within(d.plans, d.limits)
	d.chosen = d.pickPlan(last)
	d.sureness = sync.OnceValue(d.findSureness)
	d.bindings = sync.OnceValue(func() []binding { return bindings(d.plans, d.limits) })
	return d, nil
}

func (d *decision) pickPolicy() error {
	d.policy = &d.policies[0]
	if name := d.cohort.Rule.Policy; name != "" && name != runToFailure {
		i := slices.IndexFunc(d.policies, func(p family.Policy) bool { return p.Name == name })
		if i < 0 {
			return fmt.Errorf("the policy %s does not apply to this %s fit", name, d.model)
		}
		d.policy = &d.policies[i]
	}
	if d.objective(d.policy) == leastDowntime && !(d.policy.Rates(d.centre)(family.Never()).Downtime > 0) {
		return errors.New("to make downtime least, give the downtime of a failure, in the log or under downtime: in the configuration")
	}
	return nil
}

// drawCurves prices the control limits that come near the best at the centre.
func (d *decision) drawCurves() error {
	found := optima(d.policy, d.prices.objective, d.belief.best)
	if d.best = found[0]; d.centre.Candidate != d.belief.best.Candidate {
		found = optima(d.policy, d.prices.objective, d.centre)
	}
	steps := d.ladder(d.policy, found)
	if len(steps) < 3 {
		return fmt.Errorf("its fit gives %s no range of intervals to search", d.policy.Name)
	}
	centre, limited := d.policy.Rates(d.centre), len(d.listLimits(math.Inf(1))) > 0
	for i, o := range found {
		if i == 0 || limited || o.plan.Limit == d.today.Limit || i < 3 && o.loss <= 1.15*found[0].loss {
			d.curves = append(d.curves, newCurve(d.prices, steps, o.plan, centre))
		}
	}
	return nil
}

// lastPlan returns the last run's advice, if it was given under the same settings.
func (d *decision) lastPlan(last store.Recommendation) *price {
	switch {
	case last.Action == "" || last.Action == collectData || last.Model != d.model || !config.SameButForCosts(last.SettingsHash, d.cohort.Rule.Hash()):
		return nil
	case last.Action == keep && last.CurrentInterval.Valid == !d.today.Idle() && (d.today.Idle() || alike(last.CurrentInterval.Value, d.today.Interval)):
		return d.today
	case !last.RecommendedInterval.Valid:
		return d.prices.of(family.Never())
	case last.Policy != d.policy.Name || last.ControlLimit != 0 && !slices.Contains(d.policy.Limits, int(last.ControlLimit)):
		return nil
	}
	return d.prices.of(family.Plan{Interval: last.RecommendedInterval.Value, Limit: int(last.ControlLimit)})
}

// alike reports whether two intervals are the same for practical purposes.
func alike(a, b float64) bool { return a == b || math.Abs(a/b-1) < 0.05 }

func (d *decision) listPlans(last *price) []*price {
	never := d.prices.of(family.Never())
	if d.cohort.Rule.Policy == runToFailure {
		return []*price{never}
	}
	plans := []*price{never}
	for _, c := range d.curves {
		plans = append(plans, c.points()...)
		for _, edge := range d.edges() {
			plans = append(plans, c.of(family.Plan{Interval: edge, Limit: c.limit}))
		}
		for i, s := range c.steps { // a limit, or going in steps, may hold the plan far from the best
			if len(d.limits) > 0 || d.cappable || d.stepwise() && s.length > d.today.Interval && s.length <= d.reach() {
				plans = append(plans, c.at(i))
			}
		}
	}
	if d.todayPolicy == d.policy || d.cohort.Rule.Policy == "" {
		plans = append(plans, d.today)
	}
	if last != nil && last != d.today {
		plans = append(plans, last)
	}
	return slices.DeleteFunc(plans, func(p *price) bool {
		return !numeric.Finite(p.loss) || d.idleSpan > 0 && !p.Idle() && p.Interval > d.meanAge()+d.idleSpan
	})
}

// pickPlan takes the plan of least expected loss, unless one that is simpler to
// follow costs hardly more.
func (d *decision) pickPlan(last *price) *price {
	open := d.allowed
	if d.stepwise() || d.rash() {
		if seen := slices.DeleteFunc(slices.Clone(open), d.beyondSeen); len(seen) > 0 {
			open = seen
		}
	}
	best := cheapest(open)
	near := func(p *price, margin float64) bool {
		return slices.Contains(open, p) && p.loss <= best.loss+margin*math.Abs(best.loss)
	}
	switch never := d.prices.of(family.Never()); {
	case d.policy.Doubt != "" && near(d.today, math.Inf(1)):
		return d.today
	case near(last, valueOr(d.cohort.Rule.ChangeMargin, defaultMargin)):
		return last
	case near(d.today, todayMargin):
		return d.today
	case near(never, idleMargin):
		return never
	}
	var round []*price
	for _, c := range d.curves {
		for i := c.first; i <= c.last; i++ {
			if c.steps[i].plain && near(c.at(i), plainMargin) {
				round = append(round, c.at(i))
			}
		}
	}
	if len(round) > 0 {
		return cheapest(round)
	}
	return best
}

// chosenPolicy is the policy that the chosen plan is a plan of.
func (d *decision) chosenPolicy() *family.Policy {
	if d.chosen == d.today {
		return d.todayPolicy
	}
	return plain.Either(d.chosen.Idle(), d.idlePolicy, d.policy)
}

// curve returns the curve at the chosen control limit.
func (d *decision) curve() *curve {
	return d.curves[max(0, slices.IndexFunc(d.curves, func(c *curve) bool { return c.limit == d.chosen.Limit }))]
}
