package software

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type geometricIn struct {
	Rate  float64 `yaml:"rate" check:"required,positive" help:"failure rate before any fix"`
	Ratio float64 `yaml:"ratio" check:"required,positive,max=1" help:"what each good fix multiplies the failure rate by"`
}

func (g geometricIn) after(fixes int) float64 { return g.Rate * math.Pow(g.Ratio, float64(fixes)) }

type gapIn struct {
	Failure int     `yaml:"failure" check:"required,min=1,max=1000000" help:"the number of the failure that ends the gap"`
	Mission float64 `yaml:"mission" check:"required,nonnegative" help:"time from the start of the gap, for the reliability"`
}

type gapOut struct {
	Reliability float64 `yaml:"reliability" help:"chance that the gap outlasts the mission"`
	MeanGap     float64 `yaml:"mean_gap" help:"mean length of the gap"`
}

type hazardIn struct {
	JelinskiMoranda *faultsIn `yaml:"jelinski_moranda" help:"faults, and the detection_rate of each"`
	Wagoner         *struct {
		faultsIn `yaml:",inline"`
		Shape    float64 `yaml:"shape" check:"required,positive"`
	} `yaml:"wagoner" help:"the same, with each fault's hazard detection_rate·x^(shape − 1) at x into the gap"`
	Moranda *geometricIn `yaml:"moranda" help:"the first rate, and the ratio that each fix multiplies it by"`
	gapIn   `yaml:",inline"`
}

func hazard(in hazardIn) (gapOut, error) {
	var gaps []life.Distribution
	rate := func(f faultsIn) float64 { return f.Detection * (f.Faults - float64(in.Failure-1)) }
	if m := in.JelinskiMoranda; m != nil {
		gaps = append(gaps, life.Exponential{Rate: rate(*m)})
	}
	if m := in.Wagoner; m != nil {
		gaps = append(gaps, life.Weibull{Shape: m.Shape, Scale: math.Pow(m.Shape/rate(m.faultsIn), 1/m.Shape)})
	}
	if m := in.Moranda; m != nil {
		gaps = append(gaps, life.Exponential{Rate: m.after(in.Failure - 1)})
	}
	switch {
	case len(gaps) != 1:
		return gapOut{}, errors.New("give exactly one of jelinski_moranda, wagoner and moranda")
	case in.JelinskiMoranda != nil && rate(*in.JelinskiMoranda) <= 0, in.Wagoner != nil && rate(in.Wagoner.faultsIn) <= 0:
		return gapOut{}, errors.New("no fault is left to cause that failure")
	}
	return gapOut{life.Survival(gaps[0], in.Mission), life.Mean(gaps[0])}, nil
}

type debuggingIn struct {
	geometricIn `yaml:",inline"`
	Fixed       float64 `yaml:"fix_probability" check:"required,positive,max=1" help:"chance that a fix removes its fault"`
	gapIn       `yaml:",inline"`
	Faults      int     `yaml:"faults" check:"min=1,max=10000" help:"faults at the start, for the counts of fixes"`
	Time        float64 `yaml:"time" check:"positive" help:"of testing, for the counts of fixes"`
}

type debuggingOut struct {
	gapOut      `yaml:",inline"`
	Removed     *float64 `yaml:"faults_removed" help:"expected by the time"`
	FailedFixes *float64 `yaml:"failed_fixes" help:"expected by the time"`
}

func imperfectDebugging(in debuggingIn) (out debuggingOut, err error) {
	if (in.Faults > 0) != (in.Time > 0) {
		return out, errors.New("give faults and time together")
	}
	before := in.Failure - 1
	out.MeanGap = math.Pow(in.Fixed/in.Ratio+1-in.Fixed, float64(before)) / in.Rate
	out.Reliability = math.Exp(-in.after(before) * in.Mission)
	if in.Fixed < 1 && before > 0 {
		out.Reliability = 0
		for good := range before + 1 {
			out.Reliability += distuv.Binomial{N: float64(before), P: in.Fixed}.Prob(float64(good)) * math.Exp(-in.after(good)*in.Mission)
		}
	}
	if in.Faults == 0 {
		return out, nil
	}
	// The closed form cancels catastrophically, so solve the chain of faults removed.
	steps := make([]markov.Transition, in.Faults)
	for n := range steps {
		steps[n] = markov.Transition{From: n, To: n + 1, Rate: in.Fixed * in.after(n)}
	}
	then, err := solve(in.Faults+1, steps, in.Time)
	removed := 0.0
	for n, p := range then.At {
		removed += float64(n) * p
	}
	failed := removed * (1 - in.Fixed) / in.Fixed
	out.Removed, out.FailedFixes = &removed, &failed
	return out, err
}

// solve returns a chain at a time, from state 0.
func solve(states int, steps []markov.Transition, time float64) (markov.Moment, error) {
	chain, err := markov.New(states, steps)
	if err != nil {
		return markov.Moment{}, err
	}
	return chain.At(chain.Start(0), time)
}

type availabilityIn struct {
	geometricIn  `yaml:",inline"`
	Fixed        float64 `yaml:"fix_probability" check:"required,positive,max=1" help:"chance that a fix removes its fault"`
	RestoreRate  float64 `yaml:"restore_rate" check:"required,positive" help:"1 over the mean time to restore, before any fix"`
	RestoreRatio float64 `yaml:"restore_ratio" check:"required,positive,max=1" help:"what each good fix multiplies that rate by"`
	Time         float64 `yaml:"time" check:"required,positive" help:"since the start"`
}

type availabilityOut struct {
	Availability float64 `yaml:"availability" help:"chance of working at the time"`
	Average      float64 `yaml:"average_availability" help:"share of the time so far spent working"`
	Removed      float64 `yaml:"faults_removed" help:"expected by the time"`
}

// availability solves the chain in which state 2n is working after n good fixes and
// 2n + 1 is being restored, cut where no more fixes are likely.
func availability(in availabilityIn) (out availabilityOut, err error) {
	for most := 32; most <= 8192; most *= 4 {
		var steps []markov.Transition
		for n := range most {
			restore := in.RestoreRate * math.Pow(in.RestoreRatio, float64(n))
			steps = append(steps,
				markov.Transition{From: 2 * n, To: 2*n + 1, Rate: in.after(n)},
				markov.Transition{From: 2*n + 1, To: 2 * n, Rate: restore * (1 - in.Fixed)},
				markov.Transition{From: 2*n + 1, To: 2*n + 2, Rate: restore * in.Fixed})
		}
		then, err := solve(2*most+1, steps, in.Time)
		if err != nil {
			return out, err
		}
		if then.At[2*most] > 1e-12 {
			continue
		}
		for n := range most {
			out.Availability += then.At[2*n]
			out.Average += then.Spent[2*n] / in.Time
			out.Removed += float64(n) * (then.At[2*n] + then.At[2*n+1])
		}
		return out, nil
	}
	return out, errors.New("more than 8,192 faults may be fixed by that time: ask for a shorter one")
}
