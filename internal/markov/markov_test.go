package markov

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func randomChain(t *rapid.T) (*Chain, *mat.Dense) {
	n := rapid.IntRange(2, 9).Draw(t, "states")
	var all []Transition
	q := mat.NewDense(n, n, nil)
	for i := range n {
		for _, j := range []int{(i + 1) % n, rapid.IntRange(0, n-1).Draw(t, "to")} {
			rate := rapid.Float64Range(0.01, 5).Draw(t, "rate")
			all = append(all, Transition{i, j, rate})
			q.Set(i, j, q.At(i, j)+rate)
			q.Set(i, i, q.At(i, i)-rate)
		}
	}
	return must(New(n, all)), q
}

func TestEveryMethodMatchesTheMatrixExponential(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		c, q := randomChain(t)
		span, clock := rapid.Float64Range(0.01, 300).Draw(t, "time"), slices.Max(c.exit)
		var want mat.Dense
		q.Scale(span, q)
		want.Exp(q)
		spent := must(c.At(c.Start(0), span)).Spent
		for name, method := range map[string]func(Moment){
			"uniformize": func(m Moment) { c.uniformize(m, clock, span, 1e9) },
			"square":     func(m Moment) { c.square(m, clock, span) },
			"implicit":   func(m Moment) { c.implicit(m, span) },
		} {
			m := Moment{c.Start(0), make([]float64, c.States())}
			method(m)
			if !floats.EqualApprox(m.At, want.RawRowView(0), 1e-8) || !floats.EqualApprox(m.Spent, spent, 1e-8) ||
				math.Abs(floats.Sum(m.Spent)/span-1) > 1e-9 {
				t.Fatalf("%s gives %v, want %v and %v", name, m, want.RawRowView(0), spent)
			}
		}
	})
}

func TestSteadyStateAndPassageSolveTheirEquations(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		c, q := randomChain(t)
		n := c.States()
		var balance, mean, half mat.VecDense
		balance.MulVec(q.T(), mat.NewVecDense(n, must(c.Steady())))
		ones, target := slices.Repeat([]float64{1}, n), c.Where(func(i int) bool { return i == n-1 })
		q.Scale(-1, q)
		live := q.Slice(0, n-1, 0, n-1)
		if errors.Join(mean.SolveVec(live, mat.NewVecDense(n-1, ones[1:])), half.SolveVec(live, &mean)) != nil || mean.AtVec(0) > 1e6 {
			return // the dense solver is the less accurate here
		}
		p, m := must(c.Passage(c.Start(0), target)), mean.AtVec(0)
		got := []float64{mat.Norm(&balance, 1), p.Mean, must(c.Reward(ones, target))[0], p.Variance, p.Entry[n-1]}
		if want := []float64{0, m, m, 2*half.AtVec(0) - m*m, 1}; !floats.EqualApprox(got, want, 1e-7) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestStiffPairKeepsItsSmallProbabilities(t *testing.T) {
	const fail, mend = 1e-9, 1.0
	c := must(FromMatrix([][]float64{{0, 2 * fail, 0}, {mend, 0, fail}, {0, mend, 0}}))
	down, mean := Set{false, false, true}, (3*fail+mend)/(2*fail*fail)
	testenv.Close(t, "unavailability", must(c.Steady())[2], 2*fail*fail/(1+2*fail), 1e-13)
	testenv.Close(t, "mean", must(c.Passage(c.Start(0), down)).Mean, mean, 1e-13)
	for _, span := range []float64{1e12, mean, 30 * mean} {
		squared, coasted := must(c.absorbing(down).At(c.Start(0), span)), Moment{c.Start(0), make([]float64, 3)}
		c.absorbing(down).uniformize(coasted, mend+fail, span, 1e5)
		for _, m := range []Moment{squared, coasted} {
			testenv.Close(t, "failed", m.At[2], -math.Expm1(-span/mean), 1e-9)
			testenv.Close(t, "working", m.At[0]+m.At[1], math.Exp(-span/mean), 1e-9)
			testenv.Close(t, "time working", m.Spent[0]+m.Spent[1], -mean*math.Expm1(-span/mean), 1e-9)
		}
	}
}

// fleet is n like units, each with its own crew; a state is the number down.
func fleet(n int, fail, mend float64) *Chain {
	var all []Transition
	for j := range n {
		all = append(all, Transition{j, j + 1, float64(n-j) * fail}, Transition{j + 1, j, float64(j+1) * mend})
	}
	return must(New(n+1, all))
}

func meanState(p []float64) (mean float64) {
	for j, x := range p {
		mean += float64(j) * x
	}
	return mean
}

func TestLongBirthDeathChain(t *testing.T) {
	const n, fail, mend = 100_000, 1e-4, 1.0
	c, share := fleet(n, fail, mend), fail/(fail+mend)
	p := must(c.Steady())
	testenv.Close(t, "mean down", meanState(p), n*share, 1e-11)
	testenv.Close(t, "none down", p[0], math.Exp(n*math.Log1p(-share)), 1e-11)
	testenv.Close(t, "mean down at a time", meanState(must(c.At(c.Start(0), 2)).At), -n*share*math.Expm1(-2*(fail+mend)), 1e-8)

	want, below := 0.0, 0.0
	for j := range 100 {
		below += p[j]
		want += below / (p[j] * float64(n-j) * fail)
	}
	testenv.Close(t, "time to 100 down", must(c.Passage(c.Start(0), c.Where(func(j int) bool { return j >= 100 }))).Mean, want, 1e-11)
}

// product is independent units whose rates span many decades; a state's bits are
// the units that are down.
func product(units int) (c *Chain, fail, mend []float64) {
	for u := range units {
		mend = append(mend, math.Pow(10, -float64(u%5)*1.5))
		fail = append(fail, mend[u]*math.Pow(10, -float64(1+u%3)))
	}
	return productOf(fail, mend), fail, mend
}

func productOf(fail, mend []float64) *Chain {
	all := make([]Transition, 0, len(fail)<<len(fail))
	for s := range 1 << len(fail) {
		for u := range fail {
			all = append(all, Transition{s, s ^ 1<<u, [2]float64{fail[u], mend[u]}[s>>u&1]})
		}
	}
	return must(New(1<<len(fail), all))
}

func TestProductOfManyUnits(t *testing.T) {
	c, fail, mend := product(17)
	steady, early := must(c.Steady()), must(c.At(c.Start(0), 0.5)).At
	for _, s := range []int{0, 1, 0x155, 0x1f0f0, c.States() - 1} {
		long, soon := 1.0, 1.0
		for u := range fail {
			share := fail[u] / (fail[u] + mend[u])
			down := -share * math.Expm1(-0.5*(fail[u]+mend[u]))
			if s>>u&1 == 0 {
				share, down = 1-share, 1-down
			}
			long, soon = long*share, soon*down
		}
		testenv.Close(t, fmt.Sprintf("steady state %x", s), steady[s], long, 1e-8)
		testenv.Close(t, fmt.Sprintf("early state %x", s), early[s], soon, 1e-8)
	}
}

func TestPassageInAProductMatchesItsLumpedChain(t *testing.T) {
	const units, fail, mend = 14, 1e-4, 1.0
	c, lumped := productOf(slices.Repeat([]float64{fail}, units), slices.Repeat([]float64{mend}, units)), fleet(units, fail, mend)
	down, last := c.Where(func(s int) bool { return s == c.States()-1 }), lumped.Where(func(j int) bool { return j == units })
	got, want := must(c.Passage(c.Start(0), down)), must(lumped.Passage(lumped.Start(0), last))
	testenv.Close(t, "mean", got.Mean, want.Mean, 1e-8)
	testenv.Close(t, "variance", got.Variance, want.Variance, 1e-8)
	testenv.Close(t, "failed by 1e9", down.Sum(must(c.absorbing(down).At(c.Start(0), 1e9)).At),
		last.Sum(must(lumped.absorbing(last).At(lumped.Start(0), 1e9)).At), 1e-8)
}

func TestStarWithManyLeaves(t *testing.T) {
	const n = 50_000
	var all []Transition
	for i := 1; i <= n; i++ {
		all = append(all, Transition{0, i, 1e-6}, Transition{i, 0, 2})
	}
	testenv.Close(t, "centre", must(must(New(n+1, all)).Steady())[0], 1/(1+n*1e-6/2), 1e-11)
}

func TestChainsThatMayNeverArrive(t *testing.T) {
	c := must(New(3, []Transition{{0, 1, 1}, {0, 2, 3}}))
	if _, err := c.Steady(); !errors.Is(err, ErrReducible) {
		t.Errorf("two absorbing states give %v", err)
	}
	target := Set{false, true, false}
	p := must(c.Passage(c.Start(0), target))
	if times := must(c.Reward([]float64{1, 1, 1}, target)); !math.IsInf(p.Mean, 1) || p.Entry[1] != 0.25 || !math.IsInf(times[0], 1) || times[1] != 0 {
		t.Errorf("passage %+v and times %v", p, times)
	}
	if p := must(must(New(3, []Transition{{0, 1, 1}, {1, 2, 1}, {2, 1, 3}})).Steady()); !floats.EqualApprox(p, []float64{0, 0.75, 0.25}, 1e-15) {
		t.Errorf("with a state that is left for good: %v", p)
	}
}

func TestRefusals(t *testing.T) {
	if _, err := New(MaxStates+1, nil); !errors.Is(err, ErrTooLarge) {
		t.Errorf("too many states give %v", err)
	}
	if _, _, err := Explore(0, 100, func(s int, jump func(int, float64)) { jump(s+1, 1) }); !errors.Is(err, ErrTooLarge) {
		t.Errorf("an endless chain gives %v", err)
	}
	for _, bad := range []Transition{{0, 2, 1}, {0, 1, -1}, {0, 1, math.NaN()}} {
		if _, err := New(2, []Transition{bad}); err == nil {
			t.Errorf("%v is accepted", bad)
		}
	}
}

func TestDiscreteGeometricWait(t *testing.T) {
	d := must(FromProbabilities([][]float64{{0.8, 0.2}, {0, 1}}))
	p := must(d.Passage([]float64{1, 0}, Set{false, true}))
	testenv.Close(t, "mean", p.Mean, 5, 1e-14)
	testenv.Close(t, "variance", p.Variance, 20, 1e-14)
	testenv.Close(t, "after 3", must(d.After([]float64{1, 0}, 3)).At[0], 0.512, 1e-14)
}

func TestEstimatesFromAPath(t *testing.T) {
	e := must(must(Tally(3, []Stay{{0, 2}, {1, 1}, {0, 3}, {0, 3}, {1, 1}})).Estimate())
	if e.Rates[0][1] != 0.25 || e.Rates[1][0] != 0.5 || e.Exit[0] != 0.125 || !math.IsNaN(e.Exit[1]) || !math.IsNaN(e.Rates[2][0]) {
		t.Errorf("%+v", e)
	}
}
