package delayfit

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type values = map[string]float64

type fitter = func(Log, Options) ([]Candidate, error)

func look(time float64, found int) Event { return Event{Time: time, Kind: Inspection, Found: found} }
func failure(time float64) Event         { return Event{Time: time, Kind: Failure} }
func renewal(time float64) Event         { return Event{Time: time, Kind: Renewal} }

func watched(start, end float64, events ...Event) Log {
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	return Log{Histories: []History{{Start: start, End: end, Events: events}}}
}

// at returns the candidate that has just these parameters.
func at(t *testing.T, fit fitter, log Log, fixed values) *Candidate {
	t.Helper()
	fits, err := fit(log, Options{Options: estimate.Options{Fixed: fixed, Wald: true}})
	if err != nil || fits[0].Free != 0 || !fits[0].Usable() {
		t.Fatalf("%v: %+v", err, fits)
	}
	return &fits[0]
}

func press() Log {
	return watched(0, 35, renewal(0), look(10, 2), look(18, 0), look(30, 1), failure(7.5), failure(12), failure(27), failure(33))
}

func seal() Log {
	return watched(0, 700, renewal(0), look(100, 0), look(200, 0), look(300, 1), look(400, 0), look(500, 0), failure(545), look(600, 0))
}

func TestKnownLogLikelihoods(t *testing.T) {
	for _, c := range []struct {
		fit          fitter
		log          Log
		at           values
		want, within float64
	}{
		{FitPlant, press(), values{"defect_rate": 0.2, "delay_scale": 20}, -18.24950575, 1e-8},
		{FitPlant, press(), values{"defect_rate": 0.2, "delay_scale": 20, "detection": 0.7}, -17.07444651, 1e-8},
		{FitPlant, press(), values{"defect_rate": 0.2, "delay_shape": 1, "delay_scale": 20, "detection": 0.7}, -17.07444651, 1e-8},
		{FitPlant, press(), values{"defect_rate": 0.2, "delay_shape": 2, "delay_scale": 20, "zero_delay": 0.1, "detection": 0.7}, -17.50771016, 1e-8},
		{FitComponent, seal(), values{"onset_scale": 300, "delay_scale": 60}, -10.133131, 1e-6},
		{FitComponent, seal(), values{"onset_shape": 1, "onset_scale": 300, "delay_shape": 1, "delay_scale": 60}, -10.133131, 1e-6},
		{FitComponent, seal(), values{"onset_shape": 2, "onset_scale": 400, "delay_shape": 1.5, "delay_scale": 60, "detection": 0.7}, -9.338397, 1e-6},
		{FitComponent, seal(), values{"onset_shape": 0.8, "onset_scale": 400, "delay_shape": 0.7, "delay_scale": 60, "detection": 0.7}, -10.644554, 1e-6},
	} {
		fit := at(t, c.fit, c.log, c.at)
		testenv.Within(t, fit.Variant, fit.LogLikelihood, c.want, c.within)
	}
}

// awkward has an old start, a late entry, unrecorded findings, ties and a renewal.
func awkward(resolution float64) Log {
	events := []Event{look(5, 0), failure(9), look(12, Unrecorded), look(20, 0), look(31, 1), failure(40), look(40, 0), failure(42),
		look(47, Unrecorded), look(55, Unrecorded), failure(58), failure(58), renewal(70), look(77, 0), failure(80), look(90, 1)}
	log := watched(0, 95, events...)
	log.Histories = append(log.Histories, watched(0, 95, append(slices.Clone(events), renewal(-15), look(-6, 0))...).Histories...)
	log.Resolution = resolution
	return log
}

func TestGradientsMatchDifferences(t *testing.T) {
	x := point{onsetShape: 1.6, onsetScale: 25, delayShape: 0.8, delayScale: 9, detection: 0.7, zeroDelay: 0.15, backlog: 0.4,
		defectRate: 0.2, defectGrowth: 0.01, surgeRate: 0.1, surgeScale: 3, fixChance: 0.6}
	for _, resolution := range []float64{0, 1} {
		log := awkward(resolution)
		n, _ := log.census()
		for _, v := range []variant{{delay: Exponential}, {delay: Weibull}, {delay: Lognormal}, {delay: Exponential, arrivals: Ageing},
			{delay: Exponential, arrivals: AfterMaintenance, repeats: true},
			{onset: Exponential, delay: Exponential}, {onset: Weibull, delay: Exponential}, {onset: Weibull, delay: Weibull}, {onset: Weibull, delay: Lognormal}} {
			v.imperfect, v.sudden, v.old = true, true, true
			var l likelihood = newComponent(&log, &n)
			if v.repeats {
				l = newPlant(&log, &Options{DemandInterval: 2})
			} else if v.onset == "" {
				l = newPlant(&log, &Options{})
			}
			places := v.has()
			var values []float64
			for _, place := range places {
				values = append(values, x[place])
			}
			var s score
			centre := spread(places, values)
			l.evaluate(v, &centre, &s)
			for _, place := range places {
				up, down, h := centre, centre, 1e-4*x[place]
				up[place], down[place] = up[place]+h, down[place]-h
				want := (l.evaluate(v, &up, nil) - l.evaluate(v, &down, nil)) / (2 * h)
				testenv.Within(t, v.String()+" "+v.describe(place).Name, s.gradient[place]*x[place], want*x[place], 2e-4)
			}
		}
	}
}

func TestPlantMethodsAgreeOnAnExponentialDelay(t *testing.T) {
	for _, resolution := range []float64{0, 1} {
		given := values{"defect_rate": 0.2, "delay_scale": 9, "detection": 0.6, "zero_delay": 0.1, "backlog": 0.4}
		recursed := at(t, FitPlant, awkward(resolution), given).LogLikelihood
		given["delay_shape"] = 1
		testenv.Close(t, "log-likelihood", at(t, FitPlant, awkward(resolution), given).LogLikelihood, recursed, 1e-8)
	}
}

func TestAFailureOnTheDayOfAnInspection(t *testing.T) {
	const rate, delay = 0.2, 20.0
	failures := func(x float64) float64 { return rate * (x - delay*(1-math.Exp(-x/delay))) }
	log := watched(0, 15, renewal(0), look(10, Unrecorded), failure(10), failure(10))
	log.Resolution = 1
	day := failures(10) - failures(9.5) + failures(0.5)
	given := values{"defect_rate": rate, "delay_scale": delay}
	testenv.Close(t, "by date", at(t, FitPlant, log, given).LogLikelihood, math.Log(day*day/2)-failures(10)-failures(5), 1e-10)

	log = watched(0, 15, renewal(0), look(10, Unrecorded))
	log.Histories[0].Counts = []Count{{0, 9.5, 0}, {9.5, 10.5, 2}, {10.5, 15, 0}}
	testenv.Close(t, "by period", at(t, FitPlant, log, given).LogLikelihood, math.Log(day*day/2)-failures(10)-failures(5), 1e-10)
}

func TestAnUnrecordedFindingIsEitherFinding(t *testing.T) {
	for _, given := range []values{
		{"onset_shape": 2, "onset_scale": 200, "delay_scale": 60, "detection": 0.7, "zero_delay": 0.1},
		{"onset_shape": 0.8, "onset_scale": 200, "delay_sigma": 0.9, "delay_scale": 60, "detection": 0.7},
	} {
		chance := func(first, second int) float64 {
			log := watched(0, 400, renewal(0), look(90, 0), look(150, first), look(220, second), look(300, 0), failure(340))
			return math.Exp(at(t, FitComponent, log, given).LogLikelihood)
		}
		testenv.Close(t, "chance", chance(Unrecorded, Unrecorded), chance(0, 0)+chance(0, 1)+chance(1, 0)+chance(1, 1), 1e-6)
	}
}

func TestLateEntryIsConditionedOn(t *testing.T) {
	given := values{"onset_shape": 2, "onset_scale": 400, "delay_shape": 1.5, "delay_scale": 60, "detection": 0.7}
	late, early := seal(), watched(0, 250, seal().Histories[0].Events[:3]...)
	late.Histories[0].Start = 250
	testenv.Close(t, "log-likelihood", at(t, FitComponent, late, given).LogLikelihood,
		at(t, FitComponent, seal(), given).LogLikelihood-at(t, FitComponent, early, given).LogLikelihood, 1e-8)
}

func TestAPartOfUnknownAge(t *testing.T) {
	onset, delay := life.Weibull{Shape: 2, Scale: 400}, life.Weibull{Shape: 0.7, Scale: 60}
	const backlog, detection = 0.2, 0.7
	arose := func(u float64) float64 {
		return life.Survival(onset, u) / life.Mean(onset) * life.Survival(delay, 80-u)
	}
	want := detection * ((1-backlog)*((1-detection)*numeric.Integrate(arose, 0, 30)+numeric.Integrate(arose, 30, 80)) +
		backlog*(1-detection)*(1-delay.LimitedMean(80)/life.Mean(delay)))
	given := values{"onset_shape": 2, "onset_scale": 400, "delay_shape": 0.7, "delay_scale": 60, "detection": detection, "backlog": backlog}
	testenv.Close(t, "chance", math.Exp(at(t, FitComponent, watched(0, 80, look(30, 0), look(80, 1)), given).LogLikelihood), want, 1e-6)
}

func TestRivalsAreInTheSameUnits(t *testing.T) {
	// With no delay, both are one Poisson process of failures.
	for _, resolution := range []float64{0, 1} {
		log := watched(0, 300, renewal(0), look(50, 0), failure(80), look(100, 0), failure(100), failure(210))
		log.Resolution = resolution
		plant := at(t, FitPlant, log, values{"defect_rate": 0.01, "delay_scale": 5, "zero_delay": 1})
		part := at(t, FitComponent, log, values{"onset_scale": 100, "delay_scale": 5, "zero_delay": 1})
		testenv.Within(t, "log-likelihood", part.LogLikelihood, plant.LogLikelihood, 1e-5)
		testenv.Close(t, "plant's failures", plant.ExpectedFailures(plant.Values(), 0, 90), 2.1, 1e-9)
		testenv.Close(t, "part's failures", part.ExpectedFailures(part.Values(), 0, 90), 2.1, 1e-9)
	}
}

func TestAPlantLooksBackABoundedWay(t *testing.T) {
	looks := make([]float64, 100_000)
	for i := range looks {
		if looks[i] = float64(i); i < len(looks)-window {
			looks[i] = math.NaN() // any use of it would show
		}
	}
	delay := delaymath.NewLaw(delaymath.Lognormal, 3, 1000)
	for _, flow := range []bool{false, true} {
		if got := lookBack(&delaymath.Lookup{Law: delay}, 0.01, looks, float64(len(looks)), flow); !(got.v > 0) {
			t.Errorf("the sum is %g", got.v)
		}
	}
}

func TestSenselessInputIsRefused(t *testing.T) {
	backward := press()
	slices.Reverse(backward.Histories[0].Events)
	counted := press()
	counted.Histories[0].Counts = []Count{{0, 5, 1}}
	for name, c := range map[string]struct {
		fit fitter
		log Log
		o   Options
	}{
		"events out of order":    {FitPlant, backward, Options{}},
		"an event of no kind":    {FitPlant, watched(0, 9, Event{Time: 3}), Options{}},
		"an endless watch":       {FitPlant, watched(0, math.Inf(1)), Options{}},
		"an unknown law":         {FitPlant, press(), Options{Delay: "gamma"}},
		"a shape that it lacks":  {FitPlant, press(), Options{Delay: Exponential, Required: []string{"delay_shape"}}},
		"ageing with a shape":    {FitPlant, press(), Options{Delay: Weibull, Arrivals: Ageing}},
		"repeats with no demand": {FitPlant, press(), Options{Required: []string{"fix_chance"}}},
		"a lognormal onset":      {FitComponent, seal(), Options{Onset: Lognormal}},
		"counts for a component": {FitComponent, counted, Options{}},
	} {
		if _, err := c.fit(c.log, c.o); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	for _, fit := range []fitter{FitPlant, FitComponent} {
		if fits, err := fit(Log{}, Options{}); err != nil || fits[0].Status != estimate.TooFewEvents {
			t.Errorf("an empty log: %v, %+v", err, fits)
		}
	}
}

func TestAQuestionThatDoesNotFitGivesNaN(t *testing.T) {
	plant := at(t, FitPlant, press(), values{"defect_rate": 0.2, "delay_scale": 20})
	part := at(t, FitComponent, seal(), values{"onset_scale": 300, "delay_scale": 60})
	backward, _ := plant.Expect(plant.Values(), 0, []float64{9, 3})
	for name, got := range map[string]float64{
		"too few values":     plant.Plant(nil).Rates(10).Failures,
		"a part as a plant":  part.Plant(part.Values()).Rates(10).Failures,
		"a plant as a part":  plant.Component(plant.Values()).DefectProbability(delaytime.ComponentState{}),
		"no such plant":      plant.Plant(plant.Values()).DefectProbability(plant.PlantState(plant.Values(), 1)),
		"no such part":       part.Component(part.Values()).DefectProbability(part.ComponentState(part.Values(), -1)),
		"no fit":             new(Candidate).ExpectedFailures(nil, 0, 0),
		"times out of order": backward[0],
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s gives %g", name, got)
		}
	}
}
