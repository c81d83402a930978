package lifefit

import (
	"fmt"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// BenchmarkFit times the preparation and one fit with standard errors.
func BenchmarkFit(b *testing.B) {
	for _, n := range []int{200, 2000, 1_000_000} {
		all := lifetest.Watch{Span: 200}.Draw(numeric.Seeded("benchmark"), wearing, n)
		for _, law := range Laws()[:5] {
			b.Run(fmt.Sprintf("%s/%d", law, n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if f := prepare(b, Data{Lives: all}).Fit(law, estimate.Options{Wald: true}); !f.Usable() {
						b.Fatal(f.Note)
					}
				}
			})
		}
	}
}
