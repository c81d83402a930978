package lifefamily

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func public(t *testing.T, file, cohort string) *study {
	t.Helper()
	testenv.Data(t)
	c, err := config.Load("../../../configs/public/" + file + ".yaml")
	s := studies(t, c, err, func(name string) bool { return name == cohort || cohort == "" })
	if len(s) != 1 {
		t.Fatalf("%d cohorts match %q", len(s), cohort)
	}
	for _, only := range s {
		return only
	}
	return nil
}

// The values are from survreg in R, or for truncated lives from R's optim and SciPy.
func TestPublicLives(t *testing.T) {
	for _, c := range []struct {
		file, cohort string
		// Each has two estimates, their standard errors and the log-likelihood.
		weibull, lognormal [5]float64
	}{
		{"genfan", "", [5]float64{1.05845, 26296.8, 0.2683, 12251, -135.1527}, [5]float64{10.1432, 1.67959, 0.5211, 0.3893, -134.5496}},
		{"cracks", "", [5]float64{1.48477, 2182, 0.1465, 162.4, -309.6312}, [5]float64{7.44242, 0.999, 0.09002, 0.08722, -311.8823}},
		{"turbine", "", [5]float64{2.17578, 46.7772, 0.2708, 2.991, -189.2872}, [5]float64{3.69991, 0.719886, 0.07083, 0.08868, -190.7315}},
		{"capacitor", "", [5]float64{1.83658, 1032.87, 0.2646, 103.7, -254.5271}, [5]float64{6.69589, 0.737096, 0.1142, 0.09673, -252.9675}},
		{"ifluid", "34", [5]float64{0.770821, 12.2222, 0.136, 3.847, -68.3860}, [5]float64{1.78639, 1.48453, 0.3406, 0.2408, -68.4082}},
		{"imotor", "170", [5]float64{2.87807, 5066.61, 0.9513, 668.7, -64.4057}, [5]float64{8.37094, 0.466845, 0.1576, 0.1334, -64.2702}},
		{"bearing-cage", "", [5]float64{2.03532, 11792.2, 0.6657, 9848, -76.4369}, [5]float64{10.7541, 1.55427, 1.26, 0.4836, -76.5880}},
		{"power-transformer", "", [5]float64{3.46597, 81.4432, 0.1845, 1.557, -1698.2428}, [5]float64{4.37009, 0.554714, 0.02745, 0.0255, -1746.6495}},
		{"insulator-string", "", [5]float64{1.67848, 107.445, 0.03473, 1.547, -12703.8557}, [5]float64{4.5029, 0.935929, 0.0174, 0.01672, -12747.5163}},
		{"kitchener-first-breaks", "DI", [5]float64{2.53126, 121.334, 0.1704, 7.501, -2172.2085}, [5]float64{5.05686, 0.886294, 0.07379, 0.05175, -2185.0781}},
		{"azure-pdm-simulated", "comp2", [5]float64{1.61995, 118.863, 0.06027, 4.565, -1479.1054}, [5]float64{4.38618, 0.676865, 0.03786, 0.02735, -1431.7584}},
	} {
		t.Run(c.file, func(t *testing.T) {
			s := public(t, c.file, c.cohort)
			for name, want := range map[string][5]float64{"weibull": c.weibull, "lognormal": c.lognormal} {
				f := s.variant(name)
				wantValues(t, f, 1e-4, want[0], want[1])
				testenv.Within(t, name+" log-likelihood", f.LogLikelihood, want[4], 1e-3)
				for i, p := range f.Parameters {
					testenv.Close(t, name+" error of "+p.Name, p.StdError, want[2+i], 2e-3)
				}
			}
			if len(s.explained().Checks) == 0 {
				t.Error("there are no curves")
			}
		})
	}
}

func TestCastIronHasNoMaximum(t *testing.T) {
	s := public(t, "kitchener-first-breaks", "CI")
	// One pipe, watched for 11.59 years, is dated 1900-01-01, which stands for no date.
	testenv.Close(t, "exposure", s.fitted.Exposure, 46688.21-11.59, 1e-6)
	for _, name := range []string{"weibull", "lognormal"} {
		if f := s.variant(name); f.Status != mle.NoMaximum {
			t.Errorf("%s: %s %v", name, f.Status, f.Values())
		}
	}
}

func TestKnownTruth(t *testing.T) {
	for _, kind := range []string{"life", "memoryless", "sparse"} {
		var expected map[string]struct {
			MLE           struct{ Shape, Scale float64 }
			LogLikelihood float64 `json:"log_likelihood"`
		}
		data, err := os.ReadFile(testenv.Data(t, "known-truth", kind, "expected.json"))
		if err == nil {
			err = json.Unmarshal(data, &expected)
		}
		if err != nil {
			t.Fatal(err)
		}
		c, err := config.Load(testenv.Data(t, "known-truth", kind, "pitstop.yaml"))
		fitted := studies(t, c, err, func(string) bool { return true })
		for name, want := range expected {
			f := fitted[name].variant("weibull")
			wantValues(t, f, 1e-4, want.MLE.Shape, want.MLE.Scale)
			testenv.Within(t, name, f.LogLikelihood, want.LogLikelihood, 1e-3)
		}
	}
}

func TestFlexibleLawsNeedSupport(t *testing.T) {
	// One has eight looks. The other has a gap in its records, and few of its units have failed.
	for file, cohort := range map[string]string{"cracks": "", "backblaze-2013": "ST3000DM001"} {
		if s := public(t, file, cohort); s.best() >= basicLaws {
			t.Errorf("%s: %s was selected", file, s.fits[s.best()].Variant)
		}
	}
}
