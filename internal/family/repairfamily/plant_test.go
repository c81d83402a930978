package repairfamily_test

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/pitstop-reliability/pitstop/ingest"
)

// plant is simulated equipment with a power-law hazard. It is serviced and overhauled
// at the given intervals, or never where they are 0.
type plant struct {
	shape, scale, repairEffect   float64
	wholeAge                     bool
	serviceEffect, serviceFactor float64
	service, overhaul            float64
}

// unit is one machine's state. Born and serviced are times; age and repaired are virtual.
type unit struct{ now, born, serviced, age, repaired, factor float64 }

// run takes a unit on to a time, and returns what happened to it.
func (p plant) run(rng *rand.Rand, u *unit, until float64) (events []ingest.Event) {
	for {
		service, overhaul := u.serviced+cmp.Or(p.service, math.Inf(1)), u.born+cmp.Or(p.overhaul, math.Inf(1))
		failure := u.now - u.age + p.scale*math.Pow(math.Pow(u.age/p.scale, p.shape)+rng.ExpFloat64()/u.factor, 1/p.shape)
		next := min(failure, service, overhaul, until)
		switch u.age, u.now = u.age+next-u.now, next; next {
		case until:
			return events
		case overhaul:
			events, *u = append(events, at(next, ingest.Replacement)), unit{now: next, born: next, serviced: next, factor: 1}
		case service:
			events = append(events, at(next, ingest.Service))
			u.serviced, u.age, u.factor = next, u.age*(1-p.serviceEffect), u.factor*cmp.Or(p.serviceFactor, 1)
		default:
			if events = append(events, at(next, ingest.Failure)); p.wholeAge {
				u.repaired = 0
			}
			u.age -= p.repairEffect * (u.age - u.repaired)
			u.repaired = u.age
		}
	}
}

func (p plant) fleet(seed uint64, assets int, days float64) *ingest.Cohort {
	rng, c := rand.New(rand.NewPCG(seed, 0)), cohort()
	for range assets {
		events := append([]ingest.Event{at(0, ingest.Install)}, p.run(rng, &unit{factor: 1}, days)...)
		c.Histories = append(c.Histories, history(days, events...))
	}
	return c
}

func failures(events []ingest.Event) (n float64) {
	for _, e := range events {
		if e.Kind == ingest.Failure {
			n++
		}
	}
	return n
}
