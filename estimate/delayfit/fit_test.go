package delayfit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaycheck"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// world is a simulated truth. Its zero fields have no effect, and an onset scale
// makes it a component.
type world struct {
	rate, growth, surge, surgeScale, onsetShape, onsetScale float64
	delayShape, delayScale, zero, detection                 float64
	opportunistic                                           bool
	demand, fix                                             float64
	interval                                                float64
}

func (w world) delay(rng *rand.Rand) float64 {
	if rng.Float64() < w.zero {
		return 0
	}
	return w.delayScale * math.Pow(rng.ExpFloat64(), 1/w.delayShape)
}

func (w world) simulate(rng *rand.Rand, until float64) []delayfit.Event {
	events := []delayfit.Event{delayfit.RenewalAt(0)}
	var present []float64 // when each defect will fail
	most := w.rate*math.Exp(w.growth*until) + w.surge
	wait := func() float64 {
		if w.onsetScale > 0 {
			return w.onsetScale * math.Pow(rng.ExpFloat64(), 1/w.onsetShape)
		}
		return rng.ExpFloat64() / most
	}
	search := func() int {
		n := len(present)
		present = slices.DeleteFunc(present, func(float64) bool { return rng.Float64() < w.detection })
		return n - len(present)
	}
	arrival, last, next := wait(), math.Inf(-1), w.interval
	for {
		now := min(arrival, next)
		if len(present) > 0 {
			now = min(now, present[0])
		}
		switch {
		case now > until:
			return slices.DeleteFunc(delayfit.Watched(0, 0, events...).Histories[0].Events, func(e delayfit.Event) bool { return e.Time > until })
		case now == next:
			events, last, next = append(events, delayfit.LookAt(now, search())), now, now+math.Round(w.interval*(0.5+rng.Float64()))
		case now == arrival && w.onsetScale > 0:
			present, arrival = append(present, now+w.delay(rng)), math.Inf(1)
		case now == arrival:
			if arrival += wait(); most*rng.Float64() < w.rate*math.Exp(w.growth*now)+w.surge*math.Exp((last-now)/max(w.surgeScale, 1)) {
				present = append(present, now+w.delay(rng))
				slices.Sort(present)
			}
		case w.demand > 0:
			present = present[1:]
			for shown := w.demand * math.Ceil(now/w.demand); shown <= next; shown += w.demand {
				if events = append(events, delayfit.FailureAt(shown)); rng.Float64() < w.fix {
					break
				}
			}
		default:
			if events, present = append(events, delayfit.FailureAt(now)), present[1:]; w.opportunistic {
				search()
			}
		}
		if math.IsInf(arrival, 1) && len(present) == 0 {
			arrival = now + wait()
		}
	}
}

func (w world) log(assets int, until float64) (log delayfit.Log) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range assets {
		log.Histories = append(log.Histories, delayfit.History{End: until, Events: w.simulate(rng, until)})
	}
	return log
}

func (w world) fit(t testing.TB, log delayfit.Log, o delayfit.Options) []delayfit.Candidate {
	t.Helper()
	fit := delayfit.FitPlant
	if o.Wald = true; w.onsetScale > 0 {
		fit = delayfit.FitComponent
	}
	fits, err := fit(log, o)
	if err != nil {
		t.Fatal(err)
	}
	return fits
}

func best(fits []delayfit.Candidate) *delayfit.Candidate { return &fits[delayfit.Best(fits)] }

type values = map[string]float64

func plainPlant() world {
	return world{rate: 0.1, delayShape: 1, delayScale: 20, detection: 0.7, interval: 25}
}

func plainPart() world {
	return world{onsetShape: 2, onsetScale: 200, delayShape: 1, delayScale: 50, detection: 0.7, interval: 50}
}

func toDates(log *delayfit.Log) {
	log.Resolution = 1
	for _, h := range log.Histories {
		for i := range h.Events {
			h.Events[i].Time = math.Round(h.Events[i].Time)
		}
	}
}

func startLate(log *delayfit.Log) {
	for i := range log.Histories {
		h := &log.Histories[i]
		h.Start = 0.8 * h.End
		h.Events = slices.DeleteFunc(h.Events, func(e delayfit.Event) bool { return e.Time <= h.Start })
	}
}

func forgetHalf(log *delayfit.Log) {
	for _, h := range log.Histories {
		for i := 0; i < len(h.Events); i += 2 {
			h.Events[i].Found = delayfit.Unrecorded
		}
	}
}

func TestTheTruthIsRecovered(t *testing.T) {
	with := func(w world, change func(*world)) world { change(&w); return w }
	for name, c := range map[string]struct {
		world
		assets  int
		spoil   func(*delayfit.Log)
		options delayfit.Options
		want    values
	}{
		"plant by dates":  {world: plainPlant(), spoil: toDates},
		"old plant":       {world: plainPlant(), assets: 150, spoil: startLate},
		"half unrecorded": {world: plainPlant(), spoil: forgetHalf},
		"weibull delay":   {world: with(plainPlant(), func(w *world) { w.delayShape, w.detection = 2.5, 0.9 }), want: values{"delay_shape": 2.5}},
		"ageing":          {world: with(plainPlant(), func(w *world) { w.growth = 0.001 }), want: values{"defect_growth": 0.001}},
		"surge": {world: with(plainPlant(), func(w *world) { w.surge, w.surgeScale, w.delayScale = 0.5, 3, 8 }),
			want: values{"surge_rate": 0.5, "surge_scale": 3}},
		"opportunistic": {world: with(plainPlant(), func(w *world) { w.opportunistic = true }), options: delayfit.Options{Opportunistic: true}},
		"temporary fixes": {world: with(plainPlant(), func(w *world) { w.demand, w.fix = 1, 0.6 }),
			options: delayfit.Options{DemandInterval: 1}, want: values{"fix_chance": 0.6}},
		"part by dates":         {world: plainPart(), assets: 100, spoil: toDates},
		"old parts":             {world: plainPart(), assets: 500, spoil: startLate},
		"parts half unrecorded": {world: plainPart(), assets: 100, spoil: forgetHalf},
		"part with no warning":  {world: with(plainPart(), func(w *world) { w.zero, w.delayScale, w.detection = 0.3, 80, 0.95 }), assets: 400, want: values{"zero_delay": 0.3}},
	} {
		t.Run(name, func(t *testing.T) {
			log := c.log(max(c.assets, 30), 1000)
			if c.spoil != nil {
				c.spoil(&log)
			}
			want := values{"delay_scale": c.delayScale, "defect_rate": c.rate}
			if c.onsetScale > 0 {
				want = values{"delay_scale": c.delayScale, "onset_shape": c.onsetShape, "onset_scale": c.onsetScale}
			}
			for name, value := range c.want {
				want[name] = value
			}
			// The variant with the truth's parts must be offered, and be about the best.
			fits := c.fit(t, log, c.options)
			i := slices.IndexFunc(fits, func(f delayfit.Candidate) bool {
				for name, value := range want {
					if p := f.Parameter(name); !(math.Abs(p.Estimate-value) < 3.5*p.StdError && p.StdError < value/3) {
						return false
					}
				}
				return f.AICc < best(fits).AICc+6
			})
			if i < 0 {
				t.Fatalf("no variant recovers %v; the best is %+v", want, best(fits).Parameters)
			}
			if check := delaycheck.Of(log, &fits[i], fits[i].Values()); !(check.PValue > 0.001) {
				t.Errorf("the check rejects the truth: %+v", check)
			}
		})
	}
}

func TestTheCheckRejectsAWrongModel(t *testing.T) {
	w := plainPlant()
	w.zero = 0.5
	log := w.log(20, 1000)
	fit := &w.fit(t, log, delayfit.Options{})[0]
	if check := delaycheck.Of(log, fit, fit.Values()); !(check.PValue < 1e-6 && check.RisePValue < 0.05) {
		t.Errorf("p = %g for the model and %g for the rise", check.PValue, check.RisePValue)
	}
}

func TestTheTimeUnitDoesNotMatter(t *testing.T) {
	for _, w := range []world{plainPlant(), plainPart()} {
		log := w.log(15, 1000)
		before := best(w.fit(t, log, delayfit.Options{}))
		for i := range log.Histories {
			h := &log.Histories[i]
			for j := range h.Events {
				h.Events[j].Time *= 1e9
			}
			h.End *= 1e9
		}
		after := best(w.fit(t, log, delayfit.Options{}))
		testenv.Close(t, after.Variant, after.Parameter("delay_scale").Estimate, 1e9*before.Parameter("delay_scale").Estimate, 1e-4)
	}
}

func TestEveryVariantHasWhatIsRequired(t *testing.T) {
	for _, w := range []world{plainPlant(), plainPart()} {
		o := delayfit.Options{Required: []string{"zero_delay"}, Options: estimate.Options{Fixed: values{"delay_shape": 1.2}}}
		for _, fit := range w.fit(t, w.log(5, 1000), o) {
			if !strings.Contains(fit.Variant, "weibull_delay") || !strings.Contains(fit.Variant, "zero_delay") {
				t.Errorf("%s is offered", fit.Variant)
			}
		}
	}
}

// BenchmarkFit shows that ten times one asset's history costs about ten times as much.
func BenchmarkFit(b *testing.B) {
	for name, w := range map[string]world{"plant": plainPlant(), "component": plainPart()} {
		for _, inspections := range []float64{1000, 10000} {
			log := w.log(1, inspections*w.interval)
			b.Run(fmt.Sprintf("%s/%d events", name, len(log.Histories[0].Events)), func(b *testing.B) {
				for b.Loop() {
					w.fit(b, log, delayfit.Options{})
				}
			})
		}
	}
}
