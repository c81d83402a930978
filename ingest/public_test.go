package ingest_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func publicOptions(t *testing.T, name string) ingest.Options {
	t.Helper()
	testenv.Data(t)
	c, err := config.Load(filepath.Join("..", "configs", "public", name+".yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return c.Options
}

type totals struct{ lives, failed, exposure float64 }

func (s *totals) add(count, length float64, failed bool) {
	s.lives, s.exposure = s.lives+count, s.exposure+count*length
	if failed {
		s.failed += count
	}
}

// addRenewals counts the lives of known age that were watched for some time,
// where each failure or replacement renews.
func (s *totals) addRenewals(h ingest.History, sinceStart bool) {
	born, known := h.Start, false
	for _, e := range h.Events {
		if e.Kind != ingest.Install && e.Kind != ingest.Failure && e.Kind != ingest.Replacement || sinceStart && e.Time < h.Start {
			continue
		}
		if from := max(born, h.Start); known && e.Time > from {
			s.add(1, e.Time-from, e.Kind == ingest.Failure)
		}
		born, known = e.Time, true
	}
	if from := max(born, h.Start); known && h.End > from {
		s.add(1, h.End-from, false)
	}
}

// The expected totals were derived from the same files in R.
func TestPublicLogsGiveTheReferenceLifetimes(t *testing.T) {
	gaps := func(o *ingest.Options) {
		o.RetireAfter, o.Sources[0].Where = 0.5, map[string][]string{"PMType": {"PM01"}}
	}
	for _, c := range []struct {
		config, cohort string
		want           totals // an exposure of 0 is not compared
		change         func(*ingest.Options)
	}{
		{"excavator-work-orders", "excavator", totals{2997, 2997, 11786}, gaps},
		{"mta-lift-outages", "lift", totals{2838, 2564, 492057.55}, nil},
		{"kitchener-first-breaks", "DI", totals{4976, 320, 123011.82}, nil},
		{"backblaze-2013", "", totals{29072, 724, 6417636}, nil},
		{"backblaze-2013", "ST3000DM001", totals{4658, 254, 1181248}, nil},
		{"azure-pdm-simulated", "comp1", totals{807, 192, 36600}, nil},
		{"azure-pdm-simulated", "comp2", totals{862, 259, 36600}, nil},
		{"azure-pdm-simulated", "comp3", totals{808, 131, 36600}, nil},
		{"azure-pdm-simulated", "comp4", totals{811, 179, 36600}, nil},
		{"power-transformer", "", totals{1650, 318, 39989.8}, nil},
		{"insulator-string", "", totals{12000, 2196, 295150.2}, nil},
		{"genfan", "", totals{70, 12, 344440}, nil},
		{"cracks", "", totals{167, 94, 0}, nil},
		{"turbine", "", totals{432, 106, 0}, nil},
		{"capacitor", "", totals{64, 32, 41443}, nil},
		{"ifluid", "34", totals{19, 19, 272.82}, nil},
		{"imotor", "170", totals{10, 7, 41702}, nil},
		{"bearing-cage", "", totals{1703, 6, 1014146}, nil},
	} {
		t.Run(c.config+"/"+c.cohort, func(t *testing.T) {
			o := publicOptions(t, c.config)
			if c.change != nil {
				c.change(&o)
			}
			var got totals
			for _, cohort := range mustRead(t, o).Cohorts {
				if c.cohort != "" && cohort.Name != c.cohort {
					continue
				}
				for _, h := range cohort.Histories {
					got.addRenewals(h, c.cohort == "lift")
				}
				for _, l := range cohort.Lifetimes {
					got.add(l.Count, l.Lower-l.Entry, l.Upper < 1e300)
				}
			}
			if got.lives != c.want.lives || got.failed != c.want.failed {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
			if c.want.exposure > 0 {
				testenv.Within(t, "exposure", got.exposure, c.want.exposure, 0.006)
			}
		})
	}
}

func TestPublicLogsGiveTheReferenceFailureCounts(t *testing.T) {
	for _, c := range []struct {
		config, cohort  string
		units, failures int
	}{
		{"excavator-work-orders", "excavator", 5, 2998},
		{"kitchener-water-mains", "DI", 4976, 508},
		{"valve-seat", "engine", 41, 48},
		{"grampus", "engine", 1, 56},
		{"off-road-engines", "engine", 141, 208},
	} {
		cohorts := mustRead(t, publicOptions(t, c.config)).Cohorts
		units, failures := 0, 0
		for _, h := range cohorts[slices.IndexFunc(cohorts, func(x ingest.Cohort) bool { return x.Name == c.cohort })].Histories {
			if len(h.Events) == 0 || h.Events[0].Kind != ingest.Install {
				continue
			}
			units++
			for _, e := range h.Events {
				if e.Kind == ingest.Failure && e.Time > h.Start {
					failures++
				}
			}
		}
		if units != c.units || failures != c.failures {
			t.Errorf("%s: %d units with %d failures, want %d with %d", c.config, units, failures, c.units, c.failures)
		}
	}
}
