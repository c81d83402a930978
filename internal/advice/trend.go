package advice

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// trend is how much of the model's rise or fall in failures the same assets have
// shown over time.
//
// A model may learn its ageing from old assets failing more than young ones, though
// they differ by make or vintage. Only the course of failures through the calendar
// tells the two apart. So each spell's failures are held against
//
//	scale · steady^(1−share) · modelled^share,
//
// where steady has every asset go on at its own mean rate.
type trend struct {
	// courses is empty where there were too few failures to tell.
	courses []course
	// support is the log-likelihood of each share, from 0 to 1.
	support [shareSteps + 1]float64
}

const shareSteps = 10

// course is a cohort's failures in one spell, beside the two views of them.
type course struct{ seen, steady, modelled float64 }

// ownRate is an asset's mean failure rate over its record, or NaN if it has none.
func (r *residuals) ownRate(history int) float64 {
	if history < 0 {
		return math.NaN()
	}
	factor, _ := r.factor(history)
	return factor * r.assets[history].expected / r.watched[history]
}

func (r *residuals) testTrend(records [][blocks]spell) trend {
	courses, seen := make([]course, blocks), 0.0
	for i := range records {
		if r.watched[i] == 0 {
			continue
		}
		factor, _ := r.factor(i)
		rate := r.ownRate(i)
		for b, s := range records[i] {
			c := &courses[b]
			c.seen, c.steady, c.modelled = c.seen+s.seen, c.steady+rate*s.watched, c.modelled+factor*s.expected
		}
		seen += r.assets[i].seen
	}
	courses = slices.DeleteFunc(courses, func(c course) bool { return !(c.steady > 0 && c.modelled > 0) })
	if seen < 2*fewEvents || len(courses) < 4 {
		return trend{}
	}
	t := trend{courses: courses}
	for i := range t.support {
		spells, _ := blend(courses, float64(i)/shareSteps)
		t.support[i] = quasiLikelihood(spells)
	}
	return t
}

// refuted reports whether the whole of the trend is rejected, at about 1%.
func (t *trend) refuted() bool { return 2*(slices.Max(t.support[:])-t.support[shareSteps]) > 5.4 }

// share returns the mean and standard deviation of the share's posterior.
//
// Beforehand, a trend is as likely to be wholly real as wholly false; a doubtful one
// is false nine times in ten.
func (t *trend) share(doubtful bool) (mean, spread float64) {
	none, whole := 0.25, 0.25
	if doubtful {
		none, whole = 0.9, 0.05
	}
	var shares, weights []float64
	for i, support := range t.support {
		prior := (1 - none - whole) / (shareSteps - 1)
		switch i {
		case 0:
			prior = none
		case shareSteps:
			prior = whole
		}
		shares, weights = append(shares, float64(i)/shareSteps), append(weights, support+math.Log(prior))
	}
	softmax(weights)
	return stat.PopMeanStdDev(shares, weights)
}

// blend returns what each spell should bring at one share, scaled to the failures seen.
func blend(courses []course, share float64) (spells []tally, scale float64) {
	var whole tally
	for _, c := range courses {
		s := tally{c.seen, c.steady * math.Pow(c.modelled/c.steady, share)}
		spells = append(spells, s)
		whole.add(s)
	}
	scale = whole.seen / whole.expected
	for i := range spells {
		spells[i].expected *= scale
	}
	return spells, scale
}

// quasiLikelihood is the log-likelihood of counts that may scatter more than
// Poisson ones, by a factor that is fitted with it.
func quasiLikelihood(spells []tally) float64 {
	deviance, freedom := 0.0, float64(len(spells)-1)
	for _, s := range spells {
		if deviance += 2 * (s.expected - s.seen); s.seen > 0 {
			deviance += 2 * s.seen * math.Log(s.seen/s.expected)
		}
	}
	scatter := max(deviance/freedom, 1)
	return -(deviance/scatter + freedom*math.Log(scatter)) / 2
}
