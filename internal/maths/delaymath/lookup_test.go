package delaymath

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

func TestALookupIsItsLaw(t *testing.T) {
	rng := numeric.Seeded("lookup")
	for _, form := range []Form{Weibull, Lognormal} {
		for _, shape := range []float64{0.01, 0.2, 0.7, 1, 1.6, 4, 30} {
			law := NewLaw(form, shape, 37)
			lookup := Lookup{Law: law}
			for range 5000 {
				x := 37 * math.Exp(12*rng.Float64()-6)
				check := func(name string, got, want Dual, size float64) {
					if miss := got.plus(-1, want); max(math.Abs(miss.V), math.Abs(miss.Shape)/10, math.Abs(miss.Scale)/10) > 2e-9*size+1e-15 {
						t.Fatalf("form %d, shape %g: the %s at %g is %v, want %v", form, shape, name, x, got, want)
					}
				}
				check("survival", lookup.Survival(x), law.Survival(x), 1-law.Survival(x).V)
				check("area", lookup.Area(x), law.Area(x), law.Area(x).V)
			}
			if shape == 1 && !lookup.survival[stretches/2].good {
				t.Errorf("form %d: no polynomial stands in at the scale", form)
			}
		}
	}
}
