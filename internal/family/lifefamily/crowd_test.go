package lifefamily

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestACrowdOfNamelessUnitsIsGroupedByAge(t *testing.T) {
	risk := func(age float64) float64 { return -math.Expm1((age*age*age - (age+90)*(age+90)*(age+90)) / 1e9) }
	rng, c := numeric.Seeded("crowd"), &ingest.Cohort{}
	want := 0.0
	for i := range 3 * crowd {
		l := ingest.Lifetime{Lower: 1500 * rng.Float64(), Upper: math.Inf(1), Count: float64(1 + i%3)}
		if i%1000 == 0 {
			l.Asset = "named"
		}
		c.Lifetimes, want = append(c.Lifetimes, l), want+l.Count*risk(l.Lower)
	}
	s := &study{cohort: &family.Cohort{Cohort: c}}
	s.findUnits()
	got, named := 0.0, 0
	for _, u := range s.fitted.Units {
		if got += u.Count * risk(u.Age); u.Asset != "" && u.Count <= 3 {
			named++
		}
	}
	testenv.Close(t, "units expected to fail", got, want, 1e-7)
	if n := len(s.fitted.Units); n > crowd/2 || named != 3*crowd/1000 {
		t.Errorf("there are %d units, and %d have names", n, named)
	}
}
