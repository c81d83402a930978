package numeric

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var inf = math.Inf(1)

func TestIntegrate(t *testing.T) {
	for name, c := range map[string]struct {
		f      func(float64) float64
		points []float64
		want   float64
	}{
		"smooth":     {math.Sin, []float64{0, math.Pi}, 2},
		"singular":   {func(x float64) float64 { return math.Pow(x, -0.6) }, []float64{0, 1}, 2.5},
		"kink":       {func(x float64) float64 { return math.Abs(x - 0.3) }, []float64{0, 1}, 0.29},
		"light tail": {func(x float64) float64 { return math.Exp(-x / 1e9) }, []float64{0, 1e9, inf}, 1e9},
		"heavy tail": {func(x float64) float64 { return math.Pow(1+x, -1.5) }, []float64{0, 1, inf}, 2},
	} {
		testenv.Close(t, name, Integrate(c.f, c.points...), c.want, 1e-9)
	}
}

func TestRootAndMinimumAtAnyScale(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		want := math.Exp(rapid.Float64Range(-20, 20).Draw(r, "log root"))
		testenv.Close(t, "root", RisingRoot(func(x float64) float64 { return x*x*x - want*want*want }, 1), want, 1e-13)
		x, _ := Minimize(func(x float64) float64 { return x/want + want/x }, want/3, want*9)
		testenv.Close(t, "minimum", x, want, 1e-7)
	})
	if x := Root(math.Exp, 0, 1); !math.IsNaN(x) {
		t.Errorf("found the root %g where there is none", x)
	}
}

func TestBestInterval(t *testing.T) {
	bowl := func(at float64) func(float64) float64 { return func(t float64) float64 { return t/at + at/t } }
	for name, c := range map[string]struct {
		cost   func(float64) float64
		search Search
		want   float64
	}{
		"inside":      {bowl(5), Search{Lo: 1, Hi: 100, Never: inf}, 5},
		"below":       {bowl(0.01), Search{Lo: 1, Hi: 100, Never: inf}, 0.01},
		"above":       {bowl(1e5), Search{Lo: 1, Hi: 100, Never: 3}, 1e5},
		"whole steps": {bowl(54.4), Search{Lo: 1, Hi: 1000, Never: inf, Step: 1}, 54},
		"two minima":  {func(t float64) float64 { return min(bowl(2)(t)+0.01, bowl(50)(t)) }, Search{Lo: 1, Hi: 100, Never: inf}, 50},
		"never":       {func(t float64) float64 { return 1 + 1/t }, Search{Lo: 1, Hi: 100, Never: 1}, inf},
		"never wins":  {bowl(5), Search{Lo: 1, Hi: 100, Never: 1.9}, inf},
		"free work":   {func(t float64) float64 { return t / (1 + t) }, Search{Lo: 1, Hi: 100, Never: 1}, 0},
	} {
		got, _ := BestInterval(c.cost, c.search)
		testenv.Close(t, name, got, c.want, 1e-7)
	}
}

func TestTails(t *testing.T) {
	testenv.Close(t, "Q(1, 2000)", LogGammaQ(1, 2000), -2000, 1e-13)
	testenv.Close(t, "Q(3, 900)", LogGammaQ(3, 900), -900+math.Log(1+900+900*900/2), 1e-13)
	testenv.Close(t, "Q(2, 1e-8)", LogGammaQ(2, 1e-8), -5e-17, 1e-7)
	testenv.Close(t, "normal tail", LogNormalTail(35), math.Log(math.Erfc(35/math.Sqrt2)/2), 1e-13)
}

func TestCount(t *testing.T) {
	testenv.Close(t, "Poisson", Count{2, 2}.CDF(3), 0.8571235, 1e-6)
	testenv.Close(t, "binomial(4, 0.5)", Count{2, 1}.CDF(1), 5.0/16, 1e-12)
	testenv.Close(t, "geometric", Count{1, 2}.CDF(2), 7.0/8, 1e-12)
	testenv.Within(t, "quantile", Count{100, 100}.Quantile(0.999), 132, 0)
	testenv.Within(t, "certain", Count{3, 0}.Quantile(0.05), 3, 0)
}
