package repair

import (
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
)

// Service is planned work that leaves a unit better, but not new. Nakagawa's
// (1988) model A has an Effect of 1 − a; his model B has an Effect of 1 and a
// Factor of b.
type Service struct {
	// Effect is the share of the unit's whole virtual age that is removed, from 0
	// to 1.
	Effect float64
	// Factor multiplies the rate of failures from then on. 0 stands for 1.
	Factor float64
	// Then, if set, takes the place of the unit's intensity from then on.
	Then Intensity
}

// Minimal is a unit whose repairs change nothing, and whose services may.
type Minimal struct {
	Intensity Intensity
	// Services are the first, second and later services after an overhaul. The last
	// stands for all that follow it. With none, a service changes nothing.
	Services []Service
}

// valid reports whether the fields are within their ranges, as far as can be told.
func (m Minimal) valid() bool {
	if p, ok := m.Intensity.(PowerLaw); ok && !(p.Shape > 0 && p.Scale > 0) {
		return false
	}
	return m.Intensity != nil && !slices.ContainsFunc(m.Services, func(s Service) bool {
		return !(s.Effect >= 0 && s.Effect <= 1 && s.Factor >= 0)
	})
}

// service returns the service that has k others before it.
func (m Minimal) service(k int) Service {
	if len(m.Services) == 0 {
		return Service{}
	}
	return m.Services[min(k, len(m.Services)-1)]
}

// after returns the piece that follows p once this service is done at an age.
func (s Service) after(p piece, age float64) piece {
	p.virtual, p.start = (1-s.Effect)*p.ageAt(age), age
	if s.Factor > 0 {
		p.factor *= s.Factor
	}
	if s.Then != nil {
		p.intensity = s.Then
	}
	return p
}

// Path implements [Model].
func (m Minimal) Path(_, services []float64) Intensity {
	if m.Intensity == nil {
		return undefined
	}
	if len(m.Services) == 0 {
		services = nil
	}
	path := newPath(m.Intensity, len(services))
	shocks, shocked := m.Intensity.(repairmath.Shocks)
	for k, age := range services {
		next := m.service(k).after(path.last(), age)
		if shocked {
			next.virtual = shocks.VirtualAge(services[:k+1], func(k int) float64 { return m.service(k).Effect })
		}
		path.add(next)
	}
	return path
}

// Forecast implements [Model].
func (m Minimal) Forecast(unit Record, horizons []float64) []Outlook {
	if !m.valid() || unit.Validate() != nil {
		return poissonOutlooks(undefined, 0, horizons)
	}
	return poissonOutlooks(m.Path(nil, unit.Services), unit.End, horizons)
}
