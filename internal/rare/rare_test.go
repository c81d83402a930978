package rare_test

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/rare"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// groups is two types of three units, each type with its own repairer. The system is
// down when all of one type are.
func groups(first, second float64) rare.System[[2]int] {
	return rare.System[[2]int]{
		Next: func(from [2]int, jump func([2]int, float64, bool)) {
			for i, rate := range [2]float64{first, second} {
				worse, better := from, from
				worse[i]++
				better[i]--
				jump(worse, float64(3-from[i])*rate, true)
				jump(better, float64(min(from[i], 1)), false)
			}
		},
		Down:     func(s [2]int) bool { return max(s[0], s[1]) == 3 },
		Distance: func(s [2]int) int { return 3 - max(s[0], s[1]) },
		Repeats:  func(from, to [2]int) bool { return from[0] > 0 && to[0] > from[0] || from[1] > 0 && to[1] > from[1] },
	}
}

// unavailability is that of groups, from each type's birth-death law.
func unavailability(first, second float64) float64 {
	down := func(r float64) float64 { return 6 * r * r * r / (1 + 3*r + 6*r*r + 6*r*r*r) }
	return down(first) + down(second) - down(first)*down(second)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, e rare.Estimate, want float64) {
	t.Helper()
	if !e.Sound() || !(math.Abs(e.Value-want) <= 4*e.RelativeError*e.Value) || e.RelativeError > 0.05 {
		t.Errorf("%s = %+v, want %g", what, e, want)
	}
}

func TestUnavailabilityNearOneInABillion(t *testing.T) {
	want := unavailability(5.5e-4, 1e-4)
	testenv.Close(t, "the exact value", want, 1e-9, 0.01)
	got := must(groups(5.5e-4, 1e-4).LongRun(rare.Options{})).Unavailability
	testenv.Close(t, "unavailability", got.Value, want, 0.05)
	if low, high := got.Interval(0.95); low > want || high < want || high > 1.1*low {
		t.Errorf("the interval is %g to %g, for %g", low, high, want)
	}
}

func TestIntervalsHoldTheTruthAsOftenAsTheySay(t *testing.T) {
	const runs = 200
	want, held := unavailability(5.5e-4, 1e-4), 0.0
	for i := range runs {
		got := must(groups(5.5e-4, 1e-4).LongRun(rare.Options{Seed: fmt.Sprint(i), Cycles: 4000}))
		if low, high := got.Unavailability.Interval(0.95); low <= want && want <= high {
			held++
		}
	}
	testenv.Within(t, "coverage", held/runs, 0.95, 3*math.Sqrt(0.95*0.05/runs))
}

func TestEverySchemeAgreesWithTheChain(t *testing.T) {
	for _, rate := range []float64{1e-3, 0.5} {
		s := groups(rate, rate/4)
		chain, down, _ := s.Chain(100)
		for scheme := rare.Balanced; scheme < rare.Crude; scheme++ {
			t.Run(fmt.Sprint(rate, "/", scheme), func(t *testing.T) {
				const cycles = 40_000
				b := rare.Biasing{Scheme: scheme}
				got := must(s.LongRun(rare.Options{Biasing: b, Cycles: cycles}))
				near(t, "unavailability", got.Unavailability, unavailability(rate, rate/4))
				near(t, "outages", got.Outages, chain.Flow(must(chain.Steady()), down))
				near(t, "mean time", got.MeanTimeToFailure, must(chain.Passage(chain.Start(0), down)).Mean)
				hit, deviation, _ := s.Deviation(b, 100)
				near(t, "hit", got.Hit, hit)
				if rate < 0.01 {
					testenv.Close(t, "relative error", got.Hit.RelativeError, deviation/math.Sqrt(cycles), 0.1)
				}
			})
		}
	}
}

func TestUnreliabilityAgreesWithTheChain(t *testing.T) {
	s := groups(0.01, 0.002)
	chain, down, _ := s.Chain(100)
	for _, c := range []struct {
		mission float64
		timing  rare.Timing
	}{{0.01, rare.Conditioning}, {10, rare.Conditioning}, {10, rare.Forcing}, {500, rare.Forcing}, {100, rare.Natural}} {
		got := must(s.Unreliability(c.mission, c.timing, rare.Options{Cycles: 40_000}))
		near(t, fmt.Sprint(c), got, must(chain.Lifetime(chain.Start(0), down, c.mission)).Arrived)
	}
}

func TestResultsDoNotDependOnCores(t *testing.T) {
	run := func(cores int) rare.LongRun {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return must(groups(0.01, 0.02).LongRun(rare.Options{Cycles: 5000}))
	}
	if one, many := run(1), run(7); one != many {
		t.Errorf("%+v on one core, %+v on seven", one, many)
	}
}

func TestNoHitIsNoEvidence(t *testing.T) {
	got := must(groups(1e-6, 1e-6).LongRun(rare.Options{Biasing: rare.Biasing{Scheme: rare.Crude}, Cycles: 1000})).Unavailability
	if _, high := got.Interval(0.95); got.Sound() || !math.IsInf(high, 1) {
		t.Errorf("%+v passes for an estimate", got)
	}
}

func TestEndlessCyclesAreRefused(t *testing.T) {
	if _, err := groups(1e6, 1e6).LongRun(rare.Options{Work: 100_000}); !errors.Is(err, rare.ErrEndless) {
		t.Errorf("error %v", err)
	}
}
