package gradefit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var (
	threeGrades = Structure{Grades: []int{1, 2, 3}, Moves: []Move{{1, 2}, {1, Failed}, {2, 1}, {2, 3}, {2, Failed}, {3, Failed}}}
	trueRates   = []float64{0.5, 0.05, 0.1, 0.4, 0.1, 0.6}
)

// draw simulates lives under the true rates, with times in some unit.
func draw(rng *rand.Rand, lives int, misgrading, unit float64) []History {
	histories := make([]History, lives)
	for i := range histories {
		h, grade := &histories[i], 1
		h.Grade, h.New = 1, true
		for !h.Failed && len(h.Looks) < 8 {
			gap := 0.2 + rng.ExpFloat64()
			for now := 0.0; now < gap && !h.Failed; {
				wait, to := math.Inf(1), 0
				for m, move := range threeGrades.Moves {
					if t := rng.ExpFloat64() / trueRates[m]; move.From == grade && t < wait {
						wait, to = t, move.To
					}
				}
				if now += wait; now < gap {
					grade, h.Failed, h.Tail = to, to == Failed, now*unit
				}
			}
			if seen := grade; !h.Failed {
				if rng.Float64() < misgrading {
					seen = min(max(grade+2*rng.IntN(2)-1, 1), 3)
				}
				h.Looks, h.Tail = append(h.Looks, Look{gap * unit, seen}), 0
			}
		}
	}
	return histories
}

// plainLikelihood takes a matrix exponential for every step.
func plainLikelihood(histories []History, values []float64) (sum float64) {
	chain := threeGrades.Chain(values)
	for _, st := range threeGrades.steps(histories) {
		var scaled, p mat.Dense
		scaled.Scale(st.gap, mat.NewDense(4, 4, grademath.Chain(chain).Generator()))
		p.Exp(&scaled)
		switch st.to {
		case 3:
			sum += math.Log(mat.Dot(p.RowView(st.from), mat.NewVecDense(4, append(slices.Clone(chain.Failure), 0))))
		case 4:
			sum += math.Log(1 - p.At(st.from, 3))
		default:
			sum += math.Log(p.At(st.from, st.to))
		}
	}
	return sum
}

func TestCondensingGapsKeepsTheLikelihood(t *testing.T) {
	histories := draw(rand.New(rand.NewPCG(1, 1)), 600, 0, 1)
	histories = append(histories, History{Grade: 2, Tail: 0.7}, History{Grade: 1, Looks: []Look{{30, 2}}})
	exact, blurry := newPanel(threeGrades, threeGrades.steps(histories)), threeGrades
	blurry.Misgrading = true
	for _, values := range [][]float64{trueRates, {0.5, 0, 0.25, 0.25, 0, 0.5}, {5, 1e-4, 3, 0.01, 0.2, 4}} {
		want := plainLikelihood(histories, values)
		testenv.Within(t, "log-likelihood", exact.evaluate(values, nil, nil), want, 1e-5)
		testenv.Within(t, "with no misgrading", newBlurred(blurry, histories).evaluate(append(values[:6:6], 0), nil, nil), want, 1e-5)
	}
}

func TestGradientsAgreeWithDifferences(t *testing.T) {
	histories := append(draw(rand.New(rand.NewPCG(2, 2)), 40, 0, 1), History{Grade: 2, Looks: []Look{{40, 3}}, Tail: 1})
	blurry := threeGrades
	blurry.Misgrading = true
	for _, c := range []struct {
		evaluate func(values, gradient, _ []float64) float64
		values   []float64
	}{
		{newPanel(threeGrades, threeGrades.steps(histories)).evaluate, slices.Clone(trueRates)},
		{newBlurred(blurry, histories).evaluate, append(slices.Clone(trueRates), 0.2)},
	} {
		gradient := make([]float64, len(c.values))
		c.evaluate(c.values, gradient, nil)
		for i, x := range c.values {
			c.values[i] = x + 1e-6
			up := c.evaluate(c.values, nil, nil)
			c.values[i] = x - 1e-6
			testenv.Within(t, fmt.Sprint("slope ", i), gradient[i], (up-c.evaluate(c.values, nil, nil))/2e-6, 1e-5)
			c.values[i] = x
		}
	}
}

func TestFitFindsTheTruth(t *testing.T) {
	for _, misgrading := range []float64{0, 0.15} {
		s := threeGrades
		s.Misgrading = misgrading > 0
		fit := Fit(draw(rand.New(rand.NewPCG(3, 3)), 1500, misgrading, 1), s, estimate.Options{Wald: true})
		if fit.Status != estimate.OK {
			t.Fatal(fit.Status, fit.Note)
		}
		for i, p := range fit.Parameters {
			testenv.Within(t, p.Name, p.Estimate, append(slices.Clone(trueRates), misgrading)[i], 3.5*p.StdError)
		}
	}
}

func TestAnyTimeUnitGivesTheSameFit(t *testing.T) {
	fit := func(unit float64) estimate.Fit {
		return Fit(draw(rand.New(rand.NewPCG(4, 4)), 200, 0, unit), threeGrades, estimate.Options{Wald: true})
	}
	want := fit(1)
	for _, unit := range []float64{1e-9, 1e9} {
		for i, p := range fit(unit).Parameters {
			testenv.Close(t, p.Name, p.Estimate*unit, want.Parameters[i].Estimate, 1e-6)
		}
	}
}

func TestRefusals(t *testing.T) {
	wear := Structure{Grades: []int{1, 2}, Moves: []Move{{1, 2}}}
	for _, c := range []struct {
		History
		Structure
		status estimate.Status
		note   string
	}{
		{History{Grade: 1, Tail: 3}, wear, estimate.TooFewEvents, "must follow"},
		{History{Grade: 3}, wear, estimate.Failed, "history 1"},
		{History{Grade: 1, Looks: []Look{{math.NaN(), 2}}}, wear, estimate.Failed, "history 1"},
		{History{Grade: 2, Looks: []Look{{1, 1}}}, wear, estimate.Failed, "impossible"},
		{History{Grade: 1, Looks: []Look{{1, 2}}}, wear, estimate.NoMaximum, "rate_1_2"},
		{History{Grade: 1}, Structure{Grades: []int{1, 2}, Moves: []Move{{1, 5}}}, estimate.Failed, "from 1 to 5"},
	} {
		if fit := Fit([]History{c.History}, c.Structure, estimate.Options{}); fit.Status != c.status || !strings.Contains(fit.Note, c.note) {
			t.Errorf("%+v: %s, %q", c.History, fit.Status, fit.Note)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	for _, lives := range []int{600, 6000} {
		histories := draw(rand.New(rand.NewPCG(5, 5)), lives, 0, 1)
		b.Run(fmt.Sprint(len(threeGrades.steps(histories)), " steps"), func(b *testing.B) {
			for b.Loop() {
				Fit(histories, threeGrades, estimate.Options{Wald: true})
			}
		})
	}
}
