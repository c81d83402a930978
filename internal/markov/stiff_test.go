package markov

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// A slow counter beside a fast switch never settles, and would take 1e12 ticks.
func TestLargeStiffChainThatKeepsMoving(t *testing.T) {
	const counts, slow, fast, span = 300, 1e-6, 1e4, 1e8
	var all []Transition
	for n := range counts {
		all = append(all, Transition{2 * n, 2*n + 1, fast}, Transition{2*n + 1, 2 * n, fast})
		if n < counts-1 {
			all = append(all, Transition{2 * n, 2*n + 2, slow}, Transition{2*n + 1, 2*n + 3, slow})
		}
	}
	c := must(New(2*counts, all))
	p := must(c.At(c.Start(0), span)).At
	for _, n := range []int{70, 100, 150} {
		logFactorial, _ := math.Lgamma(float64(n + 1))
		testenv.Close(t, "Poisson mass", p[2*n]+p[2*n+1], math.Exp(float64(n)*math.Log(slow*span)-slow*span-logFactorial), 1e-7)
	}
}
