package ingest

import (
	"cmp"
	"math"
	"slices"
)

// unnamedAsset is the asset of a series that names none.
const unnamedAsset = "system"

// openGaps reads the times between an asset's failures, in the order of the
// rows. The asset is new at the start of the first.
func openGaps(sh *sheet) (func(), error) {
	keys, gap, mode := sh.keys(unnamedAsset), sh.spans(colTime), sh.modes()
	outcome, err := sh.outcomeColumn()
	if err == nil {
		err = sh.clock.decide(false, "the gaps of "+sh.name)
	}
	return func() {
		keys.decode()
		failed, modes := outcome.decode(), mode.decode()
		keys.check(true)
		outcome.refuseBad(issueBadOutcome, badOutcome)
		gaps := gap.nonNegative(issueNegativeLife)
		gap.require(issueMissingTime)
		for i, out := range sh.out {
			if out {
				continue
			}
			r := row{Event: Event{Kind: kindSeen, Found: Unrecorded}, at: sh.place(i), cost: math.NaN()}
			r.unit = sh.fleet.unitID(keys.at(i), r.at)
			sh.fleet.units[r.unit].newAt = 0
			sh.elapsed[r.unit] += gaps[i]
			if r.Time = sh.elapsed[r.unit]; r.Time > sh.clock.asOf {
				sh.ignoreLate(i, keys.at(i).asset)
				continue
			}
			if failed[i] == 1 {
				r.Kind, r.Mode = Failure, uint16(max(modes[i], 0))
			}
			sh.add(r, noExtra())
		}
	}, err
}

// periodRow is a count of failures. One of start and end may be NaN.
type periodRow struct {
	key        unitKey
	start, end float64
	failures   int32
	at         place
	// refused reports a row whose count is unknown. It still bounds its neighbours.
	refused bool
}

// time returns the time that puts the period in order.
func (p periodRow) time() float64 { return or(p.end, p.start) }

func openCounts(sh *sheet) (func(), error) {
	keys, start, end, failures := sh.keys(unnamedAsset), sh.times(colStart), sh.times(colTime), sh.numbers(colFailures)
	if start.field == nil && end.field == nil {
		return nil, sh.missing(colTime)
	}
	return func() {
		keys.decode()
		keys.check(true)
		starts, ends := start.required(), end.required()
		for i := range sh.out {
			if starts[i] >= ends[i] {
				sh.refuseRow(i, end.field, issueBadPeriod, "the period does not end after it starts")
			}
		}
		untimed := slices.Clone(sh.out)
		for i, count := range failures.counts() {
			if !untimed[i] {
				sh.periods = append(sh.periods, periodRow{keys.at(i), starts[i], ends[i], int32(count), sh.place(i), sh.out[i]})
			}
		}
	}, nil
}

// finishCounts gives each period the end that its row left out.
func finishCounts(s *source) {
	var keys []unitKey
	series := map[unitKey][]periodRow{}
	for _, p := range s.periods {
		if series[p.key] == nil {
			keys = append(keys, p.key)
		}
		series[p.key] = append(series[p.key], p)
	}
	for _, key := range keys {
		periods := inOrder(series[key])
		reached := math.Inf(-1)
		for i := range periods {
			switch p := s.bound(periods, i); {
			case p.refused:
			case p.end > s.clock.asOf || p.start < s.clock.from:
				s.tallies[s.index].Ignored++
			case !(p.start < p.end) || p.start < reached:
				s.refuse(remark{at: p.at, kind: issueBadPeriod, value: s.clock.format(p.time()),
					message: "the period overlaps another, or its length cannot be told; give both start and time"})
			default:
				reached = p.end
				event := Event{Time: p.end, Kind: kindPeriod, Found: p.failures}
				s.add(row{Event: event, unit: s.fleet.unitID(key, p.at), at: p.at, cost: math.NaN()}, extra{span: p.start})
			}
		}
	}
	s.periods = nil
}

// inOrder sorts a series, and drops each refused row that a sound one repeats.
func inOrder(periods []periodRow) []periodRow {
	sound := map[float64]bool{}
	for _, p := range periods {
		sound[p.time()] = sound[p.time()] || !p.refused
	}
	periods = slices.DeleteFunc(periods, func(p periodRow) bool { return p.refused && sound[p.time()] })
	slices.SortStableFunc(periods, func(a, b periodRow) int { return cmp.Compare(a.time(), b.time()) })
	return periods
}

// bound returns period i with both ends. It meets its neighbour; at the edge of
// the series it is as long as its neighbour, but numbers that do not step evenly
// count from 0.
func (s *source) bound(periods []periodRow, i int) periodRow {
	p, n := periods[i], len(periods)
	switch {
	case math.IsNaN(p.end) && i+1 < n:
		p.end = periods[i+1].start
	case math.IsNaN(p.end) && i > 0:
		p.end = s.clock.step(periods[i-1].start, p.start)
	case !math.IsNaN(p.start):
	case i > 0:
		p.start = periods[i-1].end
	case s.newAt > atFirstRow:
		p.start = s.newAt
	case s.clock.dated && n > 1:
		p.start = s.clock.step(periods[1].end, p.end)
	case s.clock.dated:
	case n > 2 && periods[2].end-periods[1].end == periods[1].end-p.end:
		p.start = s.clock.step(periods[1].end, p.end)
	default:
		p.start = 0
	}
	return p
}

// step returns the time that is as far beyond b as b is from a, in calendar
// months if both are the first of a month.
func (c *clock) step(a, b float64) float64 {
	if c.dated {
		if from, to := c.date(a), c.date(b); from.Day() == 1 && to.Day() == 1 && from.Format("200601") != to.Format("200601") {
			return float64(to.AddDate(to.Year()-from.Year(), int(to.Month()-from.Month()), 0).Unix())
		}
	}
	return b + (b - a)
}
