// Package delaycheck holds a fitted delay-time model against its log.
package delaycheck

import (
	"math"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Check holds a model against its log (Christer, 2002, 4.15, step 7).
type Check struct {
	// Failures are grouped by the time since the last inspection or planned
	// renewal, and Finds by that time at the inspection that made them.
	Failures, Finds []Bin
	// PValue is that of Pearson's test over both, or NaN with too few events.
	PValue float64
	// RisePValue is the chance that failures would rise so much with the time since
	// inspection if each asset failed at a constant rate of its own.
	RisePValue float64
}

// Bin is what happened over one range of the time since inspection.
type Bin struct {
	// Mean is the average of that time within the range.
	Mean float64
	// Exposure is the time watched, or for finds the number of inspections.
	Exposure           float64
	Observed, Expected float64
	// Flat is the failures expected at each asset's own constant rate.
	Flat float64
}

// spacing returns the median time between inspections, or with none the longest watch.
func spacing(log delayfit.Log) float64 {
	var gaps []float64
	longest := 0.0
	for _, h := range log.Histories {
		last := h.Start
		for _, e := range h.Events {
			if e.Kind == delayfit.Inspection && e.Time > last {
				gaps, last = append(gaps, e.Time-last), e.Time
			}
		}
		longest = max(longest, h.End-h.Start)
	}
	if len(gaps) == 0 {
		return longest
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// edgesFor returns where the bins begin. In a log of dates, whose step is above 0,
// they are between days.
func edgesFor(spacing, step float64) []float64 {
	edges := []float64{0}
	for _, share := range [...]float64{0.08, 0.2, 0.4, 0.65, 0.9, 1.15, 1.6} {
		edge := share * spacing
		if step > 0 {
			edge = step * (math.Round(edge/step) + 0.5)
		}
		if edge > max(edges[len(edges)-1], step) {
			edges = append(edges, edge)
		}
	}
	return edges
}

// Of compares the failures and finds in a log with those that a candidate fitted to
// it expects, at some values of its parameters.
func Of(log delayfit.Log, c *delayfit.Candidate, values []float64) Check {
	usual := spacing(log)
	edges := edgesFor(usual, log.Resolution)
	k := Check{Failures: make([]Bin, len(edges)), Finds: make([]Bin, len(edges))}
	var rise trend
	var pieces []piece
	var times []float64
	for i := range log.Histories {
		h := &log.Histories[i]
		resets := resetsOf(h)
		pieces, times = cut(pieces[:0], h, resets, edges, log.Resolution/2), times[:0]
		for j, p := range pieces {
			if j == 0 { // each later piece begins where the last one ended
				times = append(times, p.from)
			}
			times = append(times, p.to)
		}
		failures, finds := c.Expect(values, i, times)
		k.addFailures(h, pieces, failures, &rise)
		for _, f := range finds {
			if j := sort.SearchFloat64s(resets, f.Time-1e-6*usual); j > 0 {
				gap := f.Time - resets[j-1]
				k.Finds[sort.SearchFloat64s(edges, gap)-1].add(Bin{Mean: gap, Exposure: 1, Observed: f.Found, Expected: f.Expected})
			}
		}
	}
	if k.RisePValue = 1; rise.variance > 0 {
		k.RisePValue = numeric.NormalCDF(-rise.excess / math.Sqrt(rise.variance))
	}
	k.Failures, k.Finds = merge(k.Failures), merge(k.Finds)
	k.PValue = k.pearson(c.Free)
	return k
}

// resetsOf returns the times from which the time since inspection is measured: those
// of inspections, and of renewals that no failure called for.
func resetsOf(h *delayfit.History) (times []float64) {
	var inspected, renewed, failed bool
	for i, e := range h.Events {
		inspected, renewed, failed = inspected || e.Kind == delayfit.Inspection, renewed || e.Kind == delayfit.Renewal, failed || e.Kind == delayfit.Failure
		if i+1 < len(h.Events) && h.Events[i+1].Time == e.Time {
			continue
		}
		if e.Time >= h.Start && (inspected || renewed && !failed) {
			times = append(times, e.Time)
		}
		inspected, renewed, failed = false, false, false
	}
	return times
}

// piece is a part of a history that lies in one bin, counted from a reset.
type piece struct {
	from, to, reset float64
	bin             int
}

// cut appends a history's pieces. A failure dated on the day of an inspection
// may have come before it, so the rest of that day, the lag, is left with the gap
// before.
func cut(pieces []piece, h *delayfit.History, resets, edges []float64, lag float64) []piece {
	for i, reset := range resets {
		end := h.End
		if i+1 < len(resets) {
			end = min(resets[i+1]+lag, end)
		}
		for bin, from := 0, reset+lag; from < end; bin++ {
			to := end
			if bin+1 < len(edges) {
				to = min(max(reset+edges[bin+1], from), end)
			}
			pieces, from = append(pieces, piece{from, to, reset, bin}), to
		}
	}
	return pieces
}

// trend is Armitage's test over the bins' ranks, with each asset a stratum.
type trend struct{ excess, variance float64 }

func (k *Check) addFailures(h *delayfit.History, pieces []piece, expected []float64, rise *trend) {
	own, events, counts := make([]Bin, len(k.Failures)), h.Events, h.Counts
	var all Bin
	for i, p := range pieces {
		b := Bin{Mean: (p.from+p.to)/2 - p.reset, Exposure: p.to - p.from, Expected: expected[i+1] - expected[i]}
		for ; len(events) > 0 && events[0].Time <= p.to; events = events[1:] {
			if events[0].Kind == delayfit.Failure && events[0].Time > p.from {
				b.Observed++
			}
		}
		for len(counts) > 0 && counts[0].End <= p.from {
			counts = counts[1:]
		}
		for _, c := range counts { // a period's failures are spread evenly over it
			if c.Start >= p.to {
				break
			}
			b.Observed += float64(c.Failures) * max(min(c.End, p.to)-max(c.Start, p.from), 0) / (c.End - c.Start)
		}
		own[p.bin].add(b)
		b.Mean = float64(p.bin)
		all.add(b)
	}
	if all.Exposure == 0 {
		return
	}
	for rank, b := range own {
		b.Flat = all.Observed * b.Exposure / all.Exposure
		offset := float64(rank) - all.Mean
		rise.excess, rise.variance = rise.excess+b.Observed*offset, rise.variance+b.Flat*offset*offset
		k.Failures[rank].add(b)
	}
}

func (b *Bin) add(more Bin) {
	if b.Exposure += more.Exposure; more.Exposure > 0 {
		b.Mean += (more.Mean - b.Mean) * more.Exposure / b.Exposure
	}
	b.Observed, b.Expected, b.Flat = b.Observed+more.Observed, b.Expected+more.Expected, b.Flat+more.Flat
}

// merge joins neighbours until each bin has the few events that Pearson's test needs.
func merge(bins []Bin) (merged []Bin) {
	thin := func(b *Bin) bool { return max(b.Expected, b.Flat) < 4 }
	for _, b := range bins {
		switch n := len(merged); {
		case b.Exposure == 0:
		case n > 0 && thin(&merged[n-1]):
			merged[n-1].add(b)
		default:
			merged = append(merged, b)
		}
	}
	if n := len(merged); n > 1 && thin(&merged[n-1]) {
		merged[n-2].add(merged[n-1])
		merged = merged[:n-1]
	}
	return merged
}

// pearson takes off a degree of freedom for each total that the fit matches, and
// half of one for each further parameter, since these are fitted to the records
// and not to the bins.
func (k *Check) pearson(free int) float64 {
	statistic, bins := 0.0, 0
	for _, b := range slices.Concat(k.Failures, k.Finds) {
		statistic += (b.Observed - b.Expected) * (b.Observed - b.Expected) / max(b.Expected, 1)
		bins++
	}
	totals := min(free, 1+min(len(k.Finds), 1))
	if freedom := float64(bins-totals) - float64(free-totals)/2; freedom >= 1 && !math.IsNaN(statistic) {
		return numeric.ChiSquareTail(statistic, freedom)
	}
	return math.NaN()
}
