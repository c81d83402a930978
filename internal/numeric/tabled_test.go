package numeric

import (
	"math"
	"testing"
)

func TestExpIsTheLibrarys(t *testing.T) {
	rng := Seeded("exp")
	for range 200_000 {
		x := (2*rng.Float64() - 1) * math.Pow(10, 2.87-6*rng.Float64())
		if got, want := Exp(x), math.Exp(x); got != want && !(math.Abs(got-want) <= 7e-16*want) {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
	}
	for _, x := range []float64{0, -745, -800, 710, math.Inf(1), math.Inf(-1)} {
		if Exp(x) != math.Exp(x) {
			t.Errorf("Exp(%v) = %v", x, Exp(x))
		}
	}
	if !math.IsNaN(Exp(math.NaN())) {
		t.Error("Exp(NaN) is a number")
	}
}

func TestLogIsTheLibrarys(t *testing.T) {
	rng := Seeded("log")
	for range 200_000 {
		x := math.Exp((2*rng.Float64() - 1) * math.Pow(10, 2.87-8*rng.Float64()))
		if got, want := Log(x), math.Log(x); got != want && !(math.Abs(got-want) <= 9e-16*math.Abs(want)) {
			t.Fatalf("Log(%v) = %v, want %v", x, got, want)
		}
	}
	if Log(1) != 0 || !math.IsInf(Log(0), -1) || !math.IsInf(Log(math.Inf(1)), 1) || !math.IsNaN(Log(-1)) {
		t.Error("Log differs at 1, 0, infinity or -1")
	}
}
