package advice

import (
	"cmp"
	"slices"
)

// Demand is the inspection labour that a cohort would like, and its ways to make
// do with less.
type Demand struct {
	Cohort string
	// Options start with the plan that it would choose, and fall in hours.
	Options []Option
}

// Option is a plan's inspection hours and expected loss in a year, over a cohort.
type Option struct{ Hours, Loss float64 }

// Demand returns the cohort's claim on a cap of inspection hours.
func (c *Case) Demand(g *Guide) Demand {
	demand := Demand{Cohort: c.cohort.Name}
	c.guard(func() error {
		v, err := c.reachVerdict(g)
		if err != nil || v.decision == nil {
			return err
		}
		d := v.decision
		option := func(p *price) Option { return Option{d.hours(p), p.loss * d.calendar.perYear * d.assets()} }
		wanted := option(d.chosen)
		if wanted.Hours == 0 {
			return nil
		}
		demand.Options = []Option{wanted}
		for _, p := range d.allowed {
			if o := option(p); o.Hours < wanted.Hours && v.action != collectData {
				demand.Options = append(demand.Options, o)
			}
		}
		slices.SortStableFunc(demand.Options, func(a, b Option) int { return cmp.Compare(b.Hours, a.Hours) })
		return nil
	})
	return demand
}

// Allot shares a cap on inspection hours, taking each hour from where it saves
// least. It returns the hours of every cohort that inspects, or nil if the cap does
// not bind; and the total, which exceeds the cap only if other limits force it to.
func Allot(demands []Demand, limit float64) (hours map[string]float64, total float64) {
	at := make([]int, len(demands))
	var cuts []cut
	for i, d := range demands {
		if len(d.Options) > 0 {
			total += d.Options[0].Hours
			cuts = append(cuts, cheapestCuts(i, d.Options)...)
		}
	}
	if total <= limit {
		return nil, total
	}
	move := func(i, to int) {
		total += demands[i].Options[to].Hours - demands[i].Options[at[i]].Hours
		at[i] = to
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(a.lossPerHour, b.lossPerHour) })
	taken := 0
	for ; taken < len(cuts) && total > limit; taken++ {
		move(cuts[taken].demand, cuts[taken].to)
	}
	for _, c := range slices.Backward(cuts[:taken]) { // hand back what the last cut left over
		options := demands[c.demand].Options
		for to := at[c.demand] - 1; to >= 0; to-- {
			if now := options[at[c.demand]]; options[to].Loss < now.Loss && total+options[to].Hours-now.Hours <= limit {
				move(c.demand, to)
			}
		}
	}
	hours = map[string]float64{}
	for i, d := range demands {
		if len(d.Options) > 0 {
			hours[d.Cohort] = d.Options[at[i]].Hours
		}
	}
	return hours, total
}

// cut is a cohort's move to an option with fewer hours.
type cut struct {
	demand, to  int
	lossPerHour float64
}

// cheapestCuts walks the lower convex hull of a cohort's options.
func cheapestCuts(demand int, options []Option) (cuts []cut) {
	for from := 0; ; {
		best := cut{demand: demand}
		for to := from + 1; to < len(options); to++ {
			saved := options[from].Hours - options[to].Hours
			if rate := (options[to].Loss - options[from].Loss) / saved; saved > 0 && (best.to == 0 || rate < best.lossPerHour) {
				best.to, best.lossPerHour = to, rate
			}
		}
		if best.to == 0 {
			return cuts
		}
		cuts, from = append(cuts, best), best.to
	}
}
