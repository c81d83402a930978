package growthmath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/models/growth"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Poisson is a system whose future does not depend on the failures that it has had.
type Poisson struct{ Curve growth.Curve }

// Path implements [growth.Model].
func (p Poisson) Path(_, _ []float64) repair.Intensity {
	return repair.Minimal{Intensity: p.Curve}.Path(nil, nil)
}

// Ahead implements [growth.Model].
func (p Poisson) Ahead(system repair.Record) growth.Curve {
	return later{p.Curve, system.End, p.Curve.Mean(system.End)}
}

type later struct {
	curve         growth.Curve
	tested, found float64
}

func (l later) Mean(t float64) float64      { return max(l.curve.Mean(l.tested+t)-l.found, 0) }
func (l later) Rate(t float64) float64      { return l.curve.Rate(l.tested + t) }
func (l later) Remaining(t float64) float64 { return l.curve.Remaining(l.tested + t) }

// JelinskiMoranda fails at the rate Detection for each fault in it, and has Remaining
// faults, 0 or more, after its latest failure (Jelinski and Moranda, 1972).
type JelinskiMoranda struct{ Remaining, Detection float64 }

// Path implements [growth.Model].
func (m JelinskiMoranda) Path(failures, _ []float64) repair.Intensity {
	rate := func(found int) repair.Intensity {
		return repairmath.Homogeneous(m.Detection * (m.Remaining + float64(len(failures)-found)))
	}
	fixes := make([]repair.Service, len(failures))
	for i := range fixes {
		fixes[i].Then = rate(i + 1)
	}
	return repair.Minimal{Intensity: rate(0), Services: fixes}.Path(nil, failures)
}

// Ahead implements [growth.Model].
func (m JelinskiMoranda) Ahead(repair.Record) growth.Curve {
	return exponential(m.Remaining, m.Detection)
}

// Moranda fails at the rate Initial, which each fix multiplies by Ratio, at most 1
// (Moranda, 1979).
type Moranda struct{ Initial, Ratio float64 }

// Path implements [growth.Model].
func (m Moranda) Path(failures, _ []float64) repair.Intensity {
	return repair.Minimal{Intensity: repairmath.Homogeneous(m.Initial), Services: []repair.Service{{Factor: m.Ratio}}}.Path(nil, failures)
}

// Ahead implements [growth.Model]. It lets the rate fall with the failures expected, not
// with their random number, which is close where Ratio is near 1.
func (m Moranda) Ahead(system repair.Record) growth.Curve {
	return LogarithmicPoisson{m.Initial * math.Pow(m.Ratio, float64(recurrent.Total(&system))), -math.Log(m.Ratio)}
}
