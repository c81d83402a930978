package delayfit

import (
	"math"
	"slices"
	"sort"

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
	Low, High, Mean float64
	// Exposure is the time watched, or for finds the number of inspections.
	Exposure           float64
	Observed, Expected float64
	// Flat is the failures expected at each asset's own constant rate.
	Flat float64
}

// edges returns where the bins begin. In a log of dates they are between days.
func (s *study) edges() []float64 {
	edges, step := []float64{0}, s.log.Resolution
	for _, share := range [...]float64{0.08, 0.2, 0.4, 0.65, 0.9, 1.15, 1.6} {
		edge := share * s.census.gap
		if step > 0 {
			edge = step * (math.Round(edge/step) + 0.5)
		}
		if edge > max(edges[len(edges)-1], step) {
			edges = append(edges, edge)
		}
	}
	return edges
}

// Check compares the failures and finds with those that the model expects.
func (c *Candidate) Check(values []float64) Check {
	x, edges := spread(c.places, values), c.study.edges()
	k := Check{Failures: make([]Bin, len(edges))}
	for i, low := range edges {
		if k.Failures[i] = (Bin{Low: low, High: math.Inf(1)}); i > 0 {
			k.Failures[i-1].High = low
		}
	}
	k.Finds = slices.Clone(k.Failures)
	var rise trend
	var pieces []piece
	var times []float64
	for i := range c.study.log.Histories {
		h := &c.study.log.Histories[i]
		resets := h.resets()
		pieces, times = cut(pieces[:0], h, resets, edges, c.study.log.Resolution/2), times[:0]
		for j, p := range pieces {
			if j == 0 { // each later piece begins where the last one ended
				times = append(times, p.from)
			}
			times = append(times, p.to)
		}
		failures, finds := c.study.expect(c.variant, &x, i, times)
		k.addFailures(h, pieces, failures, &rise)
		for _, f := range finds {
			if j := sort.SearchFloat64s(resets, f.time-1e-6*c.study.census.gap); j > 0 {
				gap := f.time - resets[j-1]
				k.Finds[sort.SearchFloat64s(edges, gap)-1].add(Bin{Mean: gap, Exposure: 1, Observed: f.found, Expected: f.expected})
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

// resets returns the times from which the time since inspection is measured.
func (h *History) resets() (times []float64) {
	for events := h.Events; len(events) > 0; {
		var m moment
		if m, events = nextMoment(events); m.time >= h.Start && (m.inspected || m.renewed && m.failures == 0) {
			times = append(times, m.time)
		}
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
func cut(pieces []piece, h *History, resets, edges []float64, lag float64) []piece {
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

func (k *Check) addFailures(h *History, pieces []piece, expected []float64, rise *trend) {
	own, events, counts := make([]Bin, len(k.Failures)), h.Events, h.Counts
	var all Bin
	for i, p := range pieces {
		b := Bin{Mean: (p.from+p.to)/2 - p.reset, Exposure: p.to - p.from, Expected: expected[i+1] - expected[i]}
		for ; len(events) > 0 && events[0].Time <= p.to; events = events[1:] {
			if events[0].Kind == Failure && events[0].Time > p.from {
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
	join := func(b Bin) {
		last := &merged[len(merged)-1]
		last.add(b)
		last.High = b.High
	}
	for _, b := range bins {
		switch n := len(merged); {
		case b.Exposure == 0:
		case n > 0 && thin(&merged[n-1]):
			join(b)
		default:
			merged = append(merged, b)
		}
	}
	if n := len(merged); n > 1 && thin(&merged[n-1]) {
		last := merged[n-1]
		merged = merged[:n-1]
		join(last)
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
