package delayfit

import (
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
)

// Law names a family of laws.
type Law string

// The laws.
const (
	Exponential Law = "exponential"
	Weibull     Law = "weibull"
	Lognormal   Law = "lognormal" // for the delay only
)

func (l Law) form() delaymath.Form { return delaymath.FormNamed(string(l)) }

// Arrivals names a way in which a plant's defect rate varies. Any but Steady
// needs an exponential delay.
type Arrivals string

// The ways.
const (
	Steady           Arrivals = "steady"
	Ageing           Arrivals = "ageing"            // by a constant factor in each time unit
	AfterMaintenance Arrivals = "after_maintenance" // raised just after each inspection
)

// The parameters, by their places in a point. A component's are in the same
// places as in a delaymath.Vec, less one.
const (
	onsetShape = iota
	onsetScale
	delayShape
	delayScale
	detection
	zeroDelay
	backlog
	defectRate
	defectGrowth
	surgeRate
	surgeScale
	fixChance
	parameters
)

// point holds a value, or a derivative, for every parameter.
type point [parameters]float64

// variant is one candidate model. A plant has no onset, and a component no arrivals.
type variant struct {
	onset, delay      Law
	arrivals          Arrivals
	imperfect, sudden bool
	// old reports that some asset was first seen in an unknown state, and repeats
	// that a failure may be fixed only for a time.
	old, repeats bool
}

func (v variant) String() string {
	var words []string
	add := func(has bool, word string) {
		if has {
			words = append(words, word)
		}
	}
	add(v.onset != "", string(v.onset)+"_onset")
	add(true, string(v.delay)+"_delay")
	add(v.imperfect, "imperfect")
	add(v.sudden, "zero_delay")
	add(v.arrivals == Ageing || v.arrivals == AfterMaintenance, string(v.arrivals))
	return strings.Join(words, "+")
}

// has lists the variant's parameters.
func (v variant) has() (places []int) {
	add := func(has bool, more ...int) {
		if has {
			places = append(places, more...)
		}
	}
	add(v.onset == "", defectRate)
	add(v.onset == Weibull, onsetShape)
	add(v.onset != "", onsetScale)
	add(v.delay != Exponential, delayShape)
	add(true, delayScale)
	add(v.sudden, zeroDelay)
	add(v.imperfect, detection)
	add(v.arrivals == Ageing, defectGrowth)
	add(v.arrivals == AfterMaintenance, surgeRate, surgeScale)
	add(v.repeats, fixChance)
	add(v.old, backlog)
	return places
}

// describe returns a parameter's name and range.
func (v variant) describe(place int) mle.Param {
	if place == delayShape && v.delay == Lognormal {
		return mle.Param{Name: "delay_sigma", Likely: mle.Range{Low: 0.4, High: 1.8}}
	}
	return [parameters]mle.Param{
		onsetShape:   {Name: "onset_shape", Likely: mle.Range{Low: 0.8, High: 4}},
		onsetScale:   {Name: "onset_scale"},
		delayShape:   {Name: "delay_shape", Likely: mle.Range{Low: 0.6, High: 2.5}},
		delayScale:   {Name: "delay_scale"},
		detection:    {Name: "detection", Domain: mle.Probability, Likely: mle.Range{Low: 0.45, High: 0.95}},
		zeroDelay:    {Name: "zero_delay", Domain: mle.Probability, Likely: mle.Range{Low: 0.04, High: 0.5}},
		backlog:      {Name: "backlog", Domain: mle.Probability},
		defectRate:   {Name: "defect_rate"},
		defectGrowth: {Name: "defect_growth", Domain: mle.Real},
		surgeRate:    {Name: "surge_rate", Domain: mle.NonNegative},
		surgeScale:   {Name: "surge_scale"},
		fixChance:    {Name: "fix_chance", Domain: mle.Probability},
	}[place]
}

// spread puts values in their places. The other parameters take the values at
// which they have no effect.
func spread(places []int, values []float64) point {
	x := point{onsetShape: 1, delayShape: 1, detection: 1, surgeScale: 1, fixChance: 1}
	for i, place := range places {
		x[place] = values[i]
	}
	return x
}

// likelihood is a log prepared for one kind of model. One goroutine uses it at a time.
type likelihood interface {
	// evaluate returns the log-likelihood, and adds to a score unless that is nil.
	evaluate(v variant, x *point, s *score) float64
	// expect returns the failures expected of a history from its start to each of
	// some rising times, and the finds at its inspections that record them.
	expect(v variant, x *point, history int, times []float64) (failures []float64, finds []Finding)
	// expectSince returns the failures expected from a time in its watch to its end.
	expectSince(v variant, x *point, history int, since float64) float64
}

// score is a gradient, and if outer is set, the sum of the outer products of its
// terms, which estimates the information.
type score struct {
	gradient point
	outer    *[parameters]point
}

func (s *score) addOuter(weight float64, term *point) {
	for i, a := range term {
		if a != 0 {
			for j, b := range term {
				s.outer[i][j] += weight * a * b
			}
		}
	}
}
