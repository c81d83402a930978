package repairfamily

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate/repairfit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

const (
	// leastForEffect is how many failures it takes to try a third parameter.
	leastForEffect = 12
	// cheapSample is the most failures for which Kijima's models are fitted unscreened.
	cheapSample = 250
)

// fitCandidates fits what the rule names, or else all that the log supports.
func (s *study) fitCandidates() error {
	if policy := s.cohort.Rule.Policy; processOf(policy) != "" && s.cohort.Costs.Service == 0 && s.cohort.Rule.Costs.Service == nil {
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
		s.fit(repairfit.LogLinear)
	}
	if s.sample.Failures < leastForEffect || s.byClock || s.lateShare() > 0.2 || float64(len(s.sample.Ages)) < 0.9*s.sample.Failures {
		return
	}
	if s.failuresAfter(func(r *repairfit.Record) []float64 { return r.Failures }) >= 5 && s.mayBeImperfect(&minimal) {
		s.fitKijima(repairfit.KijimaI)
		s.fitKijima(repairfit.KijimaII)
	}
	if s.failuresAfter(func(r *repairfit.Record) []float64 { return r.Services }) >= 5 {
		s.fit(repairfit.ServiceAge)
		s.fit(repairfit.ServiceHazard)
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
func (s *study) failuresAfter(jobs func(*repairfit.Record) []float64) (n int) {
	for i := range s.sample.Records {
		r := &s.sample.Records[i]
		if ages := jobs(r); len(ages) > 0 {
			for _, age := range r.Watched() {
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

// fitKijima fits one of Kijima's models. Where the family was not named, a fit that
// cannot be told from perfect repair is the life model again, and stands aside for it.
func (s *study) fitKijima(p repairfit.Process) {
	fit, o := s.fit(p), s.cohort.FitOptions()
	if model := s.cohort.Rule.Model; model != "" && model != "auto" || !(fit.Parameter("repair_effect").Estimate > 0.5) {
		return
	}
	o.Fixed = map[string]float64{"repair_effect": 1}
	maps.Copy(o.Fixed, s.cohort.Rule.Fixed)
	const significant = 3.84 / 2
	if perfect := repairfit.Fit(s.sample.Records, p, o); fit.LogLikelihood-perfect.LogLikelihood < significant {
		last := len(s.models) - 1
		s.fitted.Candidates, s.models = s.fitted.Candidates[:last], s.models[:last]
	}
}

func (s *study) fit(p repairfit.Process) mle.Fit {
	fit := repairfit.Fit(s.sample.Records, p, s.cohort.FitOptions())
	s.add(fit, p.Model)
	return fit
}

func (s *study) add(fit mle.Fit, model func([]float64) repair.Model) {
	s.fitted.Candidates, s.models = append(s.fitted.Candidates, family.Candidate{Fit: fit}), append(s.models, model)
}
