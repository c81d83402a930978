package empirical

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var inf = math.Inf(1)

// rows makes lives of entry, lower, upper and count.
func rows(values ...[4]float64) (lives []estimate.Life) {
	for _, v := range values {
		lives = append(lives, estimate.Life{Entry: v[0], Lower: v[1], Upper: v[2], Count: v[3]})
	}
	return lives
}

// wantCurve compares as many of X, Y, StdError, Low and High as each row gives.
func wantCurve(t *testing.T, got Curve, tolerance float64, want ...[]float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("the curve is %v, want %v", got, want)
	}
	for i, p := range got {
		for j, x := range want[i] {
			testenv.Within(t, fmt.Sprintf("point %d, field %d", i, j), []float64{p.X, p.Y, p.StdError, p.Low, p.High}[j], x, tolerance)
		}
	}
}

// The values in the next three tests are from survfit in R's survival package.
func TestLateEntryCurvesAgreeWithR(t *testing.T) {
	lives := rows([][4]float64{{0, 3, 3, 1}, {0, 3, 3, 2}, {0, 5, inf, 1}, {2, 5, 5, 1}, {2, 6, 6, 1}, {4, 8, inf, 3},
		{0, 9, 9, 1}, {5, 9, 9, 1}, {0, 11, inf, 2}, {7, 12, 12, 1}, {0, 14, 14, 1}, {1, 15, inf, 1}}...)
	survival := [][]float64{
		{3, 0.727272727, 0.134281627, 0.4375955446, 0.884522441}, {5, 0.661157025, 0.137389986, 0.3886074571, 0.834327670},
		{6, 0.595041322, 0.138649645, 0.3374988544, 0.780277855}, {9, 0.425029516, 0.141883349, 0.1968179815, 0.637400094},
		{12, 0.283353011, 0.149427400, 0.0813660644, 0.530529231}, {14, 0.141676505, 0.124973009, 0.0164736127, 0.394519417}}
	wantCurve(t, NewTable(lives).KaplanMeier(0.9), 1e-8, survival...)
	wantCurve(t, Turnbull(lives, 0.9), 1e-8, survival...)
	wantCurve(t, NewTable(lives).NelsonAalen(0.9), 1e-8, [][]float64{{3, 0.272727273, 0.157459164}, {5, 0.363636364, 0.181818182},
		{6, 0.463636364, 0.207503858}, {9, 0.749350649, 0.289610390}, {12, 1.082683983, 0.441571386}, {14, 1.582683983, 0.667072177}}...)
}

// survfit stops iterating a little short of the maximum; the second value is from optim.
func TestTurnbullAgreesWithR(t *testing.T) {
	lives := rows([][4]float64{{0, 0, 3, 2}, {0, 0, 5, 1}, {0, 2, 6, 3}, {0, 2, 4, 1}, {0, 4, 8, 2}, {0, 5, 5, 1},
		{0, 7, 10, 2}, {0, 3, inf, 2}, {0, 6, inf, 3}, {0, 9, inf, 2}, {0, 8, 12, 1}}...)
	curve := Turnbull(lives, 0.9)
	for age, want := range map[float64][2]float64{3: {0.760557748, 0.76100794}, 5: {0.464536701, 0.46289126}, 8: {0.454015553, 0.45660477}, 10: {}} {
		p, _ := curve.at(age)
		testenv.Within(t, fmt.Sprint("survival at ", age), p.Y, want[0], 3e-3)
		testenv.Within(t, fmt.Sprint("survival at ", age), p.Y, want[1], 1e-7)
	}
}

func TestMeanCumulativeAgreesWithR(t *testing.T) {
	curve := MeanCumulative([]Record{{0, 9, []float64{2, 5}}, {0, 6, []float64{5}}, {1, 10, []float64{3, 3.5, 8}}, {0, 7, nil}, {4, 12, []float64{2, 7}}}, 0.9)
	wantCurve(t, curve, 1e-8, [][]float64{{2, 0.25, 0.216506351}, {3, 0.5, 0.25}, {3.5, 0.75, 0.414578099},
		{5, 1.15, 0.412158950}, {7, 1.4, 0.410259064}, {8, 1.73333333, 0.517094357}}...)
}

func TestOneUnitHasAPoissonBand(t *testing.T) {
	wantCurve(t, MeanCumulative([]Record{{0, 9, []float64{2, 5, 5, 8}}}, 0.9), 1e-12, []float64{2, 1, 1}, []float64{5, 3, math.Sqrt(3)}, []float64{8, 4, 2})
}

// Units that are each looked at once give the shares failed, pooled where those fall,
// with binomial errors.
func TestTurnbullOfSingleLooks(t *testing.T) {
	lives := rows([][4]float64{{0, 0, 1, 2}, {0, 1, inf, 8}, {0, 0, 2, 6}, {0, 2, inf, 4}, {0, 0, 3, 4}, {0, 3, inf, 6}, {0, 0, 4, 9}, {0, 4, inf, 1}}...)
	wantCurve(t, Turnbull(lives, 0.9), 1e-6, []float64{1, 0.8, math.Sqrt(0.16 / 10)}, []float64{2, 0.5, math.Sqrt(0.25 / 20)}, []float64{4, 0.1, math.Sqrt(0.09 / 10)})
}

func TestTurnbullIsKaplanMeierForExactLives(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		lives := rapid.SliceOfN(rapid.Custom(func(r *rapid.T) estimate.Life {
			l := estimate.Failure(float64(rapid.IntRange(1, 12).Draw(r, "age")))
			if l.Entry = float64(rapid.IntRange(0, int(l.Lower)).Draw(r, "entry")); rapid.Bool().Draw(r, "running") {
				l.Upper = inf
			}
			return l
		}), 0, 30).Draw(r, "lives")
		turnbull := Turnbull(lives, 0.9)
		for _, want := range NewTable(lives).KaplanMeier(0.9) {
			if got, _ := turnbull.at(want.X); !(math.Abs(got.Y-want.Y) < 1e-7) {
				r.Fatalf("at %g: %g, want %g", want.X, got.Y, want.Y)
			}
		}
	})
}

func TestTotalTimeOnTest(t *testing.T) {
	lives := []estimate.Life{estimate.Failure(1), estimate.Survivor(2), estimate.Failure(3), estimate.Failure(6)}
	wantCurve(t, NewTable(lives).TotalTimeOnTest(0.9), 1e-12, []float64{1.0 / 3, 4.0 / 12}, []float64{2.0 / 3, 9.0 / 12}, []float64{1, 1})
}

func simulated(name string, d life.Distribution, n int) (lives []estimate.Life) {
	rng := numeric.Seeded(name)
	for range n {
		age, end := d.Quantile(rng.Float64()), 600*rng.Float64()
		if lives = append(lives, estimate.Failure(age)); age > end {
			lives[len(lives)-1] = estimate.Survivor(end)
		}
	}
	return lives
}

func TestAgeingClasses(t *testing.T) {
	for want, d := range map[Ageing]life.Distribution{
		Increasing: life.Weibull{Shape: 2, Scale: 100}, Decreasing: life.Weibull{Shape: 0.6, Scale: 100},
		Bathtub: lifelaw.Competing{life.Weibull{Shape: 0.5, Scale: 500}, life.Weibull{Shape: 5, Scale: 100}},
		Hump:    life.LogLogistic{Shape: 2.5, Scale: 30},
	} {
		if got, _ := NewTable(simulated(string(want), d, 1000)).Ageing(); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
	wrong := 0.0
	for i := range 1000 {
		if got, _ := NewTable(simulated(fmt.Sprint(i), life.Exponential{Rate: 0.005}, 60)).Ageing(); got != Constant {
			wrong++
		}
	}
	testenv.Within(t, "share of constant hazards misread", wrong/1000, 0.05, 0.021)
}

func TestThinTablesKeepTheirValues(t *testing.T) {
	table := NewTable(simulated("thin", life.Weibull{Shape: 2, Scale: 300}, 3000))
	whole := table.NelsonAalen(0.9)
	if thin := table.Thin(40).NelsonAalen(0.9); len(thin) != 40 || !slices.Equal(thin, whole.Thin(40)) || thin[0] != whole[0] || thin[39] != whole[len(whole)-1] {
		t.Errorf("the thin curve is %v", thin)
	}
}

func TestManyAgesAreSorted(t *testing.T) {
	rng := numeric.Seeded("sort")
	items := []weighted{{0, 1}, {1e300, 1}}
	for range 5000 {
		items = append(items, weighted{math.Round(rng.ExpFloat64()*1000) / 8, 1})
	}
	byAge := func(a, b weighted) int { return cmp.Compare(a.age, b.age) }
	if want := slices.SortedFunc(slices.Values(items), byAge); !slices.Equal(sortByAge(items), want) {
		t.Error("the ages are out of order")
	}
}

func TestNothingToEstimate(t *testing.T) {
	for _, lives := range [][]estimate.Life{nil, {estimate.Survivor(3)}, {estimate.Failure(math.NaN()), estimate.Failure(-1)}} {
		table := NewTable(lives)
		if n := len(table.KaplanMeier(0.9)) + len(table.TotalTimeOnTest(0.9)) + len(Turnbull(lives, 0.9)) + len(MeanCumulative(nil, 0.9)); n > 0 {
			t.Errorf("%v gives %d points", lives, n)
		}
	}
}

func BenchmarkMillionLives(b *testing.B) {
	lives := simulated("benchmark", life.Weibull{Shape: 2, Scale: 300}, 1_000_000)
	for b.Loop() {
		NewTable(lives).Thin(40).KaplanMeier(0.9)
	}
}

// at returns the last point at or before x, and false if there is none.
func (c Curve) at(x float64) (Point, bool) {
	if i := sort.Search(len(c), func(i int) bool { return c[i].X > x }); i > 0 {
		return c[i-1], true
	}
	return Point{}, false
}
