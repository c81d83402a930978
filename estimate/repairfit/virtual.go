package repairfit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// step is a stretch of a record that ends in something: failures, a job that has
// an effect, the start of the watch or its end.
type step struct {
	length, failures float64
	// first marks a record's first step, and job one that ends in a job.
	first, watched, job bool
}

// virtualSample is the likelihood of a power law at a virtual age, which one kind
// of job sets back by the third parameter.
type virtualSample struct {
	process Process
	steps   []step
	// counted holds the counts, which need whole paths.
	counted *recurrent.Sample
}

func virtualAgeProblem(s *recurrent.Sample, p Process) mle.Problem {
	v := &virtualSample{process: p}
	var counted []repair.Record
	for i := range s.Records {
		if r := &s.Records[i]; len(r.Counts) > 0 {
			counted = append(counted, *r)
		} else {
			v.add(r)
		}
	}
	v.counted = recurrent.Pool(counted)

	effect := mle.Param{Name: "repair_effect", Domain: mle.Probability, Start: 0.3}
	switch p {
	case ServiceAge:
		effect.Name = "service_effect"
	case ServiceHazard:
		effect = mle.Param{Name: "service_factor", Start: 1, Likely: mle.Range{Low: 0.9, High: 2}}
	}
	problem := withGradient(v.derivatives, append(powerLawProblem(s).Params, effect)...)
	// Jobs that all but renew make a second peak, where the minimal-repair fit sees
	// no ageing at all.
	if shape := problem.Params[0].Start; p != ServiceHazard && (shape < 1.3 || s.Failures < 100) {
		problem.Restarts = [][]float64{{1.5, 1 / s.MeanRate(), 0.95}}
	}
	if len(counted) > 0 {
		exact := problem.LogLikelihood
		problem.Derivatives = nil
		problem.LogLikelihood = func(values []float64) float64 {
			return exact(values) + v.counted.PathLogLikelihood(p.Model(values))
		}
	}
	return problem
}

// add cuts a record into steps.
func (v *virtualSample) add(r *repair.Record) {
	failures, jobs := recurrent.Watched(r), r.Failures
	if v.process == ServiceAge || v.process == ServiceHazard {
		jobs = r.Services
	}
	for now, first := 0.0, true; now < r.End; first = false {
		next := r.End
		if now < r.Entry {
			next = r.Entry
		}
		if len(failures) > 0 {
			next = min(next, failures[0])
		}
		if len(jobs) > 0 {
			next = min(next, jobs[0])
		}
		s := step{length: next - now, first: first, watched: next > r.Entry}
		for ; len(failures) > 0 && failures[0] == next; failures = failures[1:] {
			s.failures++
		}
		for ; len(jobs) > 0 && jobs[0] == next; jobs = jobs[1:] {
			s.job = true
		}
		v.steps, now = append(v.steps, s), next
	}
}

// state is a unit on its way through a record. Each by field is a derivative with
// respect to the effect.
type state struct {
	age, ageBy, sinceJob float64
	// jobs is how many have multiplied the rate, and factor is by how much in all.
	jobs, factor float64
}

func (u *state) work(p Process, effect float64) {
	switch p {
	case KijimaI:
		u.age, u.ageBy = max(u.age-effect*u.sinceJob, 0), u.ageBy-u.sinceJob
	case ServiceHazard:
		u.age, u.jobs, u.factor = 0, u.jobs+1, u.factor*effect
	default:
		u.age, u.ageBy = (1-effect)*u.age, (1-effect)*u.ageBy-u.age
	}
	u.sinceJob = 0
}

func (v *virtualSample) derivatives(values, gradient []float64) float64 {
	shape, scale, effect := values[0], values[1], values[2]
	logScale := math.Log(scale)
	var failures, logAges, jobsAtFailures, expected, byShape, byEffect float64
	var u state
	for _, s := range v.steps {
		if s.first {
			u = state{factor: 1}
		}
		start := u.age
		u.age, u.sinceJob = u.age+s.length, u.sinceJob+s.length
		if s.watched {
			from, to := newPower(start, shape, logScale), newPower(u.age, shape, logScale)
			mean, rise := u.factor*(to.mean-from.mean), to.mean/u.age
			if start > 0 {
				rise -= from.mean / start
			}
			failures, logAges, jobsAtFailures = failures+s.failures, logAges+s.failures*to.log, jobsAtFailures+s.failures*u.jobs
			expected += mean
			byShape -= u.factor * (to.mean*to.log - from.mean*from.log)
			if u.jobs > 0 {
				byEffect += u.jobs * (s.failures - mean) / effect
			} else {
				byEffect += u.ageBy * (s.failures*(shape-1)/u.age - shape*rise)
			}
		}
		if s.job {
			u.work(v.process, effect)
		}
	}
	gradient[0], gradient[1], gradient[2] = byShape+failures/shape+logAges, shape/scale*(expected-failures), byEffect
	sum := failures*(math.Log(shape)-logScale) + (shape-1)*logAges - expected
	if jobsAtFailures > 0 {
		sum += jobsAtFailures * math.Log(effect)
	}
	return sum
}
