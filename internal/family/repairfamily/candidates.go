package repairfamily

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate/repairfit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	// leastForEffect is how many failures it takes to try a third parameter.
	leastForEffect = 12
	// cheapSample is the most failures for which Kijima's models are fitted unscreened.
	cheapSample = 250
	// significantGain is the gain in log-likelihood that one parameter needs, at 1%.
	significantGain = 6.63 / 2
)

// fitCandidates fits what the rule names, or else all that the log supports.
func (s *study) fitCandidates() error {
	if policy := s.cohort.Rule.Policy; servicing(policy) && s.cohort.Costs.Service == 0 && s.cohort.Rule.Costs.Service == nil {
		return fmt.Errorf("policy %s needs the cost of a service: give costs.service", policy)
	}
	if services := s.knownServices(); services != nil {
		if p := s.cohort.Rule.Process; p != "" && p != "auto" && p != string(repairfit.PowerLaw) || s.cohort.Rule.Policy == shock {
			return fmt.Errorf("service_effects and service_factors apply to a power law: leave out process, and do not choose policy %s", shock)
		}
		s.add(repairfit.FitServiced(s.sample.Records, services, s.cohort.FitOptions()), func(v []float64) repair.Model {
			return repair.Minimal{Intensity: repair.PowerLaw{Shape: v[0], Scale: v[1]}, Services: services}
		})
		return nil
	}
	named, err := s.namedProcesses()
	if err != nil {
		return err
	}
	for _, p := range named {
		s.fit(p)
	}
	if named == nil {
		s.fitSupported()
	}
	if slices.ContainsFunc(s.fitted.Candidates, func(c family.Candidate) bool { return c.Parameter("repair_effect").Estimate > 0 }) && s.lateShare() > 0 {
		s.note(family.Assumption, "unseen_repairs", "Kijima's models take an asset to have had no repairs before its watch but those in the log.")
	}
	return nil
}

// knownServices returns the services that the rule lists, or nil.
func (s *study) knownServices() []repair.Service {
	effects, factors := s.cohort.Rule.ServiceEffects, s.cohort.Rule.ServiceFactors
	var services []repair.Service
	for k := range max(len(effects), len(factors)) {
		service := repair.Service{Effect: 1}
		if len(effects) > 0 {
			service.Effect = effects[min(k, len(effects)-1)]
		}
		if len(factors) > 0 {
			service.Factor = factors[min(k, len(factors)-1)]
		}
		services = append(services, service)
	}
	return services
}

// namedProcesses returns the processes that the rule's process, policy or fixed
// values call for, or nil if it leaves the choice open.
func (s *study) namedProcesses() ([]repairfit.Process, error) {
	rule := &s.cohort.Rule
	process := repairfit.Process(rule.Process)
	if process == "auto" {
		process = ""
	}
	if needed := processOf(rule.Policy); needed != "" {
		if process != "" && process != needed {
			return nil, fmt.Errorf("policy %s needs process %s, not %s", rule.Policy, needed, process)
		}
		process = needed
	}
	if name := serviceParameter(process); name != "" && !s.fixed(name) && math.IsInf(s.serviceEvery, 1) {
		return nil, fmt.Errorf("the log has no service from which to fit %s: give it under fixed", name)
	}
	switch {
	case process != "":
		return []repairfit.Process{process}, nil
	case s.fixed("repair_effect"):
		return []repairfit.Process{repairfit.KijimaI, repairfit.KijimaII}, nil
	case s.fixed("service_effect"):
		return []repairfit.Process{repairfit.ServiceAge}, nil
	case s.fixed("service_factor"):
		return []repairfit.Process{repairfit.ServiceHazard}, nil
	}
	return nil, nil
}

// servicing reports whether a policy plans services.
func servicing(policy string) bool { return policy == periodicService || processOf(policy) != "" }

func processOf(policy string) repairfit.Process {
	switch policy {
	case sequentialAge:
		return repairfit.ServiceAge
	case sequentialHazard:
		return repairfit.ServiceHazard
	case shock:
		return repairfit.Shock
	}
	return ""
}

func serviceParameter(p repairfit.Process) string {
	switch p {
	case repairfit.ServiceAge, repairfit.Shock:
		return "service_effect"
	case repairfit.ServiceHazard:
		return "service_factor"
	default:
		return ""
	}
}

func (s *study) fixed(name string) bool {
	_, ok := s.cohort.Rule.Fixed[name]
	return ok
}

func (s *study) fitSupported() {
	// A known shape or scale says that the process is a power law.
	open := !s.fixed("shape") && !s.fixed("scale")
	if open {
		s.fit(repairfit.Homogeneous)
	}
	if open && s.sample.Failures < 3 {
		return
	}
	minimal := s.fit(repairfit.PowerLaw)
	if open {
		s.add(repairfit.Fit(s.sample.Records, repairfit.LogLinear, s.cohort.FitOptions()), func(v []float64) repair.Model {
			return repair.Minimal{Intensity: tangent{repairmath.LogLinear{Initial: v[0], Growth: v[1]}, s.sample.Oldest}}
		})
	}
	if s.sample.Failures < leastForEffect || s.byClock || s.lateShare() > 0.2 || float64(len(s.sample.Ages)) < 0.9*s.sample.Failures {
		return
	}
	if s.failuresAfter(func(r *repair.Record) []float64 { return r.Failures }) >= 5 && s.mayBeImperfect(&minimal) {
		s.tryEffect("repair_effect", &minimal, repairfit.KijimaI, repairfit.KijimaII)
	}
	if s.failuresAfter(func(r *repair.Record) []float64 { return r.Services }) >= 5 {
		s.tryEffect("service_effect", &minimal, repairfit.ServiceAge, repairfit.ServiceHazard)
	}
}

// lateShare returns the share of the time watched that is of units whose earlier
// work was not.
func (s *study) lateShare() float64 {
	late := 0.0
	for _, r := range s.sample.Records {
		if r.Entry > 0 {
			late += r.End - r.Entry
		}
	}
	return late / s.sample.Exposure
}

// failuresAfter counts the failures that came after the first of a unit's jobs.
func (s *study) failuresAfter(jobs func(*repair.Record) []float64) (n int) {
	for i := range s.sample.Records {
		r := &s.sample.Records[i]
		if ages := jobs(r); len(ages) > 0 {
			for _, age := range recurrent.Watched(r) {
				if age > ages[0] {
					n++
				}
			}
		}
	}
	return n
}

// mayBeImperfect screens a large sample for repairs that have an effect. Those
// change how often one failure closely follows another, so this is the score test
// of a Weibull shape of 1 in the gaps as rescaled by the minimal-repair fit.
func (s *study) mayBeImperfect(minimal *mle.Fit) bool {
	if s.sample.Failures <= cheapSample || !minimal.Usable() {
		return true
	}
	score, n := 0.0, 0.0
	for _, gap := range s.sample.Gaps(s.sample.Paths(repairfit.PowerLaw.Model(minimal.Values()))) {
		if gap > 0 {
			score, n = score+1+(1-gap)*math.Log(gap), n+1
		}
	}
	return math.Abs(score) > 1.5*math.Pi*math.Sqrt(n/6)
}

// tryEffect fits the two forms that an effect may take. They become candidates only
// if one is significantly better than no effect: otherwise chance would often choose
// one, and change the advice.
func (s *study) tryEffect(name string, minimal *mle.Fit, forms ...repairfit.Process) {
	fits, gain := make([]mle.Fit, len(forms)), 0.0
	for i, p := range forms {
		if fits[i] = repairfit.Fit(s.sample.Records, p, s.cohort.FitOptions()); fits[i].Usable() {
			gain = max(gain, fits[i].LogLikelihood-minimal.LogLikelihood)
		}
	}
	if minimal.Usable() {
		s.tests = append(s.tests, store.Measure{Name: name + "_p_value", Value: store.Finite(numeric.ChiSquareTail(2*gain, 1))})
	}
	_, believed := s.cohort.Rule.Priors[name]
	if gain < significantGain && !believed {
		return
	}
	for i, p := range forms {
		if !s.leftToLife(p, &fits[i]) {
			s.add(fits[i], p.Model)
		}
	}
}

// leftToLife reports whether a fit stands aside for the life family. Where no family
// is named, one that cannot be told from perfect repair does: it is that model again.
func (s *study) leftToLife(p repairfit.Process, fit *mle.Fit) bool {
	rule, o := &s.cohort.Rule, s.cohort.FitOptions()
	if rule.Model != "" && rule.Model != "auto" || rule.Policy == overhaul || !(fit.Parameter("repair_effect").Estimate > 0.5) {
		return false
	}
	o.Fixed = map[string]float64{"repair_effect": 1}
	maps.Copy(o.Fixed, rule.Fixed)
	return fit.LogLikelihood-repairfit.Fit(s.sample.Records, p, o).LogLikelihood < significantGain
}

func (s *study) fit(p repairfit.Process) mle.Fit {
	fit := repairfit.Fit(s.sample.Records, p, s.cohort.FitOptions())
	s.add(fit, p.Model)
	return fit
}

func (s *study) add(fit mle.Fit, model func([]float64) repair.Model) {
	s.fitted.Candidates, s.models = append(s.fitted.Candidates, family.Candidate{Fit: fit}), append(s.models, model)
}
