package markov_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// sparseGenerator has rates that span three orders of magnitude, and some of 0.
func sparseGenerator(rng *rand.Rand, n int) []float64 {
	q := make([]float64, n*n)
	for at := range q {
		if i := at / n; at%n != i && rng.IntN(3) > 0 {
			q[at] = math.Pow(10, 3*rng.Float64()-2)
			q[i*n+i] -= q[at]
		}
	}
	return q
}

func padeExp(q []float64, n int, t float64) []float64 {
	var scaled, p mat.Dense
	scaled.Scale(t, mat.NewDense(n, n, q))
	p.Exp(&scaled)
	return p.RawMatrix().Data
}

func TestFlowAgreesWithPade(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var flow markov.Flow
	for range 200 {
		n, time := 2+rng.IntN(4), math.Pow(10, 4*rng.Float64()-2)
		q := sparseGenerator(rng, n)
		flow.Reset(q, n)
		want, p, stay, row, moved := padeExp(q, n, time), make([]float64, n*n), make([]float64, n*n), make([]float64, n), make([]float64, n)
		flow.Integral(p, stay, time)
		flow.Entries(row, n, time)
		moved[1] = 1
		flow.Advance(moved, time)
		if !floats.EqualApprox(slices.Concat(p, row, moved), slices.Concat(want, want[n:2*n], want[n:2*n]), 1e-10) {
			t.Fatalf("exp(%v × %g) = %v, with rows %v and %v; want %v", q, time, p, row, moved, want)
		}
		clear(row)
		markov.AddProduct(row, stay[:n], q) // the integral times Q is P − I
		testenv.Within(t, "integral", row[1], want[1], 1e-9)
		testenv.Close(t, "time spent", floats.Sum(stay[:n]), time, 1e-11)
	}
}

func TestFlowGradientAgreesWithDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const n, h = 3, 1e-7
	var flow markov.Flow
	for _, time := range []float64{0.01, 1, 40} {
		q, slope, got := sparseGenerator(rng, n), sparseGenerator(rng, n), make([]float64, n*n)
		flow.Reset(q, n)
		flow.Pull(slope, time)
		flow.Entries(got[:n], 2*n, time/2)
		flow.PullEntries(slope[:n], 2*n, time/2)
		flow.Gradient(got)
		objective := func(at int, change float64) float64 {
			moved := slices.Clone(q)
			moved[at] += change
			return floats.Dot(slope, padeExp(moved, n, time)) + floats.Dot(slope[:n], padeExp(moved, n, time/2)[2*n:])
		}
		for at := range q {
			testenv.Within(t, "slope", got[at], (objective(at, h)-objective(at, -h))/(2*h), 1e-5)
		}
	}
}

func TestFlowKeepsTinyChancesAndStiffRates(t *testing.T) {
	var flow markov.Flow
	row := make([]float64, 4)
	flow.Reset([]float64{-1, 1, 0, 0, 0, -1, 1, 0, 0, 0, -1, 1, 0, 0, 0, 0}, 4)
	flow.Entries(row, 0, 1e-9)
	testenv.Close(t, "three quick steps at equal rates", row[3], 1e-27/6, 1e-8)
	flow.Reset([]float64{-1e6, 1e6, 0, 0, -1e-6, 1e-6, 0, 0, 0}, 3)
	flow.Entries(row[:3], 0, 1e6)
	testenv.Close(t, "a slow state after a fast one", row[1], math.Exp(-1), 1e-9)
}

func TestOccupy(t *testing.T) {
	stay := []float64{1, 0}
	markov.Occupy(stay, []float64{0, 2, 1, 0}, []float64{0, 3})
	testenv.Close(t, "first state", stay[0], 2.0/3, 1e-14)
	testenv.Close(t, "second state", stay[1], 1.0/3, 1e-14)
	stay = []float64{1, 0}
	if markov.Occupy(stay, []float64{0, 2, 0, 0}, []float64{1, 0}); stay[1] < markov.Endless {
		t.Errorf("the time in a trap is %g", stay[1])
	}
}
