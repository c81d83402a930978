package delaytime

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// PlantState is what is known of one plant now. The zero value is a new one.
type PlantState struct {
	// Age sets the defect rate, where that has a growth.
	Age float64
	// Watched is the time since its record began. It then held Backlog times the
	// defects of a plant that is never inspected: 0 if it was new.
	Watched, Backlog float64
	// Inspected says how long ago each inspection since then was, oldest first.
	Inspected []float64
	// Due is the time until the next inspection: +Inf for none, and at once if it
	// is not positive.
	Due float64
}

func (s *PlantState) valid() bool {
	ago := s.Watched
	for _, later := range s.Inspected {
		if !(later <= ago) {
			return false
		}
		ago = later
	}
	return ago >= 0 && numeric.Finite(s.Age+s.Watched) && s.Backlog >= 0 && !math.IsNaN(s.Due)
}

// DefectProbability returns the chance that the plant has at least one defect now.
// Their number is Poisson, and does not depend on what the inspections found.
func (p Plant) DefectProbability(s PlantState) float64 {
	if !p.valid() || !s.valid() {
		return math.NaN()
	}
	return -math.Expm1(-p.stockOf(s).present(0))
}

// Forecast returns an outlook for each plant and each rising horizon, if inspections
// after the one that is due follow at an interval, which is +Inf for none (4.8 and
// 4.9). An inspection that falls on a horizon is counted. An outlook that would hold
// more than 100,000 inspections is NaN.
func (p Plant) Forecast(states []PlantState, interval float64, horizons []float64) [][]Outlook {
	table := unknownOutlooks(len(states), len(horizons))
	if !p.valid() || !(interval > 0) || !rising(horizons) {
		return table
	}
	showings := p.showings(interval)
	for i, s := range states {
		if s.valid() {
			p.forecast(s, interval, showings, horizons, table[i])
		}
	}
	return table
}

func (p *Plant) forecast(s PlantState, interval, showings float64, horizons []float64, outlooks []Outlook) {
	k := p.stockOf(s)
	began := k.present(0)
	var sofar Outlook
	arrived, due := -p.arrivals(span{k.open.from, 0, k.open.raised}, s.Age), max(s.Due, 0)
	next := due
	for i, h := range horizons {
		reach := h * (1 + 1e-12) // takes in an inspection on the horizon
		if reach-due >= maxInspections*interval {
			outlooks, horizons = outlooks[:i], horizons[:i]
			break
		}
		for next <= reach {
			arrived += p.arrivals(span{k.open.from, next, k.open.raised}, s.Age)
			sofar.Finds += p.Detection * k.present(next)
			k.inspect(next)
			sofar.Inspections++
			next = due + sofar.Inspections*interval
		}
		fresh := arrived + p.arrivals(span{k.open.from, h, k.open.raised}, s.Age) + began - k.present(h) - sofar.Finds
		fresh = max(fresh, 0)
		sofar.Failures, sofar.FailureProbability = fresh*showings, -math.Expm1(-fresh)
		sofar.Variance = sofar.Failures * (2*showings - 1) // geometric clusters
		outlooks[i] = sofar
	}
	if p.Opportunistic {
		p.At(s.Age).opportunisticForecast(began, due, interval, horizons, outlooks)
	}
}

// stock follows the defects expected in a plant. Time 0 is now.
type stock struct {
	plant *Plant
	age   float64
	// open is the span since the last inspection. The closed ones before it keep
	// the share of their defects that inspections have missed.
	open   span
	closed []span
	missed []float64
	// lump is a number of defects at a time, with the ages that they have in a
	// plant never inspected. With an exponential delay it takes in every span.
	lump, lumpAt float64
}

func (p *Plant) stockOf(s PlantState) *stock {
	k := &stock{plant: p, age: s.Age, open: span{from: -s.Watched}, lumpAt: -s.Watched}
	if s.Backlog > 0 {
		k.lump = s.Backlog * (1 - p.ZeroDelay) * p.At(s.Age-s.Watched).DefectRate * life.Mean(p.Delay)
	}
	// Inspections are passed over if those since would miss hardly any defect.
	first := len(s.Inspected)
	for missed := 1.0; first > 0 && missed > 1e-14; missed *= 1 - p.Detection {
		first--
	}
	for _, ago := range s.Inspected[first:] {
		k.inspect(-ago)
	}
	return k
}

func (k *stock) present(at float64) float64 {
	p := k.plant
	total := p.survivors(span{k.open.from, at, k.open.raised}, k.age, at)
	if k.lump > 0 {
		total += k.lump * max(1-p.Delay.LimitedMean(at-k.lumpAt)/life.Mean(p.Delay), 0)
	}
	for i, s := range k.closed {
		total += k.missed[i] * p.survivors(s, k.age, at)
	}
	return total
}

func (k *stock) inspect(at float64) {
	p := k.plant
	if _, memoryless := p.Delay.(life.Exponential); memoryless {
		k.lump, k.lumpAt = k.present(at), at
	} else {
		k.closed, k.missed = append(k.closed, span{k.open.from, at, k.open.raised}), append(k.missed, 1)
	}
	k.open = span{from: at, raised: true}
	k.lump *= 1 - p.Detection
	for i := range k.missed {
		k.missed[i] *= 1 - p.Detection
	}
	for len(k.closed) > 0 && k.missed[0]*life.Survival(p.Delay, at-k.closed[0].to) < 1e-9 {
		k.closed, k.missed = k.closed[1:], k.missed[1:]
	}
}
