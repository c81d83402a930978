package ingest

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// groupedRows finds the rows of each unit.
type groupedRows struct {
	chunks []chunk
	// The rows of unit u are those numbered index[starts[u]:starts[u+1]].
	starts, index []uint32
}

// groupRows is a counting sort of the rows by merged unit.
func groupRows(chunks []chunk, merged []int32) *groupedRows {
	next := make([]uint32, len(merged)+2)
	for _, c := range chunks {
		for i := range c.rows {
			c.rows[i].unit = merged[c.rows[i].unit]
			next[c.rows[i].unit+2]++
		}
	}
	for u := 1; u < len(next); u++ {
		next[u] += next[u-1]
	}
	index := make([]uint32, next[len(next)-1])
	for k, c := range chunks {
		for i := range c.rows {
			slot := &next[c.rows[i].unit+1]
			index[*slot] = uint32(k*chunkRows + i)
			*slot++
		}
	}
	return &groupedRows{chunks, next, index}
}

func (g *groupedRows) appendUnit(records []record, unit int32) []record {
	if unit < 0 {
		return records
	}
	numbers := g.index[g.starts[unit]:g.starts[unit+1]]
	start := len(records)
	records = slices.Grow(records, len(numbers))[:start+len(numbers)]
	for i, n := range numbers {
		c, r := &g.chunks[n/chunkRows], &records[start+i]
		r.row, r.extra, r.inherited = c.rows[n%chunkRows], c.extra(int(n%chunkRows)), false
	}
	return records
}

// assemble builds cohorts on every core. What it has to say goes into the ledger,
// if there is one, in the order of the cohorts.
func (r *reader) assemble(ctx context.Context, plans []*cohortPlan, rows *groupedRows, l *ledger) ([]Cohort, error) {
	cohorts, ledgers := make([]Cohort, len(plans)), make([]*ledger, len(plans))
	var mu sync.Mutex
	merged := 0
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, plan := range plans {
		group.Go(func() (err error) {
			b := &builder{reader: r, rows: rows, zone: r.clock.zone, account: newLedger(len(r.sources), r.origins)}
			b.ordersFinds = r.followUps[plan.class]
			if err = ctx.Err(); err == nil {
				cohorts[i], err = b.build(plan)
			}
			mu.Lock()
			defer mu.Unlock()
			for ledgers[i] = b.account; l != nil && merged < len(ledgers) && ledgers[merged] != nil; merged++ {
				l.merge(ledgers[merged])
				ledgers[merged] = nil
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(cohorts, func(c Cohort) bool { return len(c.Histories)+len(c.Lifetimes) == 0 }), nil
}

// builder builds one cohort. It only reads the reader.
type builder struct {
	reader  *reader
	rows    *groupedRows
	zone    zone
	account *ledger

	// ordersFinds reports that the class has follow-up orders, so that an
	// inspection with none found nothing.
	ordersFinds bool

	cohort         Cohort
	records        []record
	events         []Event // room for the events of histories to come
	cost, downtime sums
}

func (b *builder) build(plan *cohortPlan) (Cohort, error) {
	r, c := b.reader, &b.cohort
	*c = Cohort{
		Name: plan.name, Class: r.fleet.classes.list[plan.class], Component: r.fleet.components.list[plan.component],
		Grades: r.gradeNames,
	}
	if len(plan.tracks) > 0 {
		b.events, c.Histories = make([]Event, 0, plan.rows), make([]History, 0, len(plan.tracks))
	}
	assets := r.fleet.assetNames.list
	tracks := slices.Clone(plan.tracks) // a plan may be built on several goroutines at once
	slices.SortFunc(tracks, func(a, b track) int { return strings.Compare(assets[a.asset], assets[b.asset]) })
	for _, t := range tracks {
		b.follow(t, plan.component)
	}
	if r.clock.dated && !r.clock.byMeter {
		b.toTimeUnits()
	}
	b.noteUnknownAges(plan)
	c.Cost, c.Downtime = b.cost.averages(), b.downtime.averages()
	if table := r.lives[plan.cohortID]; table != nil {
		c.Lifetimes = table.lifetimes(assets)
		c.Resolution = max(c.Resolution, lifeResolution(c.Lifetimes))
	}
	b.numberModes()
	return *c, b.nameCovariates()
}

// toTimeUnits turns the histories' seconds into time units. Where the log gives
// only dates, every day is as long as any other, whatever the clocks do.
func (b *builder) toTimeUnits() {
	c, clock := &b.cohort, &b.reader.clock
	convert := func(t float64) float64 { return t / clock.unit }
	if len(c.Histories) > 0 && b.datesOnly() {
		c.Resolution = cell.Day / clock.unit
		convert = func(t float64) float64 { return b.zone.wall(t) / clock.unit }
	}
	for i := range c.Histories {
		c.Histories[i].rescale(convert)
		c.Histories[i].UnitsPerDay = cell.Day / clock.unit
	}
}

// datesOnly reports whether the cohort's events are all at midnight.
func (b *builder) datesOnly() bool {
	for i := range b.cohort.Histories {
		for _, e := range b.cohort.Histories[i].Events {
			if !b.zone.isMidnight(e.Time) {
				return false
			}
		}
	}
	return true
}

func (h *History) rescale(convert func(float64) float64) {
	h.Start, h.End = convert(h.Start), convert(h.End)
	for i := range h.Events {
		h.Events[i].Time = convert(h.Events[i].Time)
	}
	for i, p := range h.Periods {
		h.Periods[i].Start, h.Periods[i].End = convert(p.Start), convert(p.End)
	}
}

// noteUnknownAges warns where times are numbers and nothing is installed, since
// such numbers are often ages already.
func (b *builder) noteUnknownAges(plan *cohortPlan) {
	installs := func(h History) bool {
		return h.Periods != nil || slices.ContainsFunc(h.Events, func(e Event) bool { return e.Kind == Install })
	}
	fails := func(h History) bool {
		return slices.ContainsFunc(h.Events, func(e Event) bool { return e.Kind == Failure })
	}
	if c := &b.cohort; !b.reader.clock.dated && !slices.ContainsFunc(c.Histories, installs) && slices.ContainsFunc(c.Histories, fails) {
		first := b.reader.fleet.units[max(plan.tracks[0].own, plan.tracks[0].whole)]
		b.account.note(remark{at: b.reader.origins.of(first.at).base, kind: issueUnknownAge, value: c.Name, message: fmt.Sprintf(
			"no asset of %s has an install, so each is watched from its first row at an unknown age; "+
				"set new_at: 0 if the times are ages", c.Name)})
	}
}

// numberModes replaces the log's numbers for failure modes with the cohort's.
func (b *builder) numberModes() {
	c, all := &b.cohort, b.reader.fleet.modes.list
	if len(all) == 1 {
		return
	}
	each := func(use func(*uint16)) {
		for _, h := range c.Histories {
			for i := range h.Events {
				use(&h.Events[i].Mode)
			}
		}
		for i := range c.Lifetimes {
			use(&c.Lifetimes[i].Mode)
		}
	}
	numbers := make([]uint16, min(len(all), math.MaxUint16+1))
	var used []uint16
	each(func(mode *uint16) {
		if *mode != 0 && numbers[*mode] == 0 {
			numbers[*mode], used = 1, append(used, *mode)
		}
	})
	slices.SortFunc(used, func(a, b uint16) int { return strings.Compare(all[a], all[b]) })
	for i, mode := range used {
		numbers[mode], c.Modes = uint16(i+1), append(c.Modes, all[mode])
	}
	each(func(mode *uint16) { *mode = numbers[*mode] })
}

func (b *builder) nameCovariates() (err error) {
	if len(b.reader.covariates) == 0 {
		return nil
	}
	c := &b.cohort
	var records []*[]float64
	for i := range c.Histories {
		records = append(records, &c.Histories[i].Covariates)
	}
	for i := range c.Lifetimes {
		records = append(records, &c.Lifetimes[i].Covariates)
	}
	c.Covariates, err = b.reader.encodeCovariates(records)
	return err
}
