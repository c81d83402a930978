package lifefamily

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// failuresPerCovariate is the fewest that can support one more coefficient.
const failuresPerCovariate = 3

// chooseCovariates returns those that can be fitted, and says why not of the rest.
func (s *study) chooseCovariates(failures float64) []lifefit.Covariate {
	if s.cohort.Rule.CovariateEffect == "none" || s.cohort.Rule.Distribution == string(lifefit.CompetingModes) {
		return nil
	}
	var chosen []lifefit.Covariate
	for j, name := range s.cohort.Covariates {
		values, missing, varies := s.column(j)
		switch {
		case !varies:
			continue
		case failures < failuresPerCovariate*float64(len(chosen)+1):
			s.note(family.Warning, "covariate_dropped", fmt.Sprintf("There are too few failures to estimate the effect of %s, so it is left out.", name))
			continue
		case missing > 0:
			s.note(family.Assumption, "covariate_missing", fmt.Sprintf("%s is missing from %s; the mean of the others stands in.", name, plain.Count(missing, "record")))
		}
		chosen, s.used = append(chosen, lifefit.Covariate{Name: name, Values: values}), append(s.used, j)
	}
	return chosen
}

// column returns the j-th covariate of every life, with the mean for those missing.
func (s *study) column(j int) (values []float64, missing float64, varies bool) {
	values = make([]float64, len(s.lives))
	var sum, units float64
	least, greatest := math.Inf(1), math.Inf(-1)
	for i, row := range s.covariates {
		if values[i] = cell(row, j); math.IsNaN(values[i]) {
			missing++
			continue
		}
		sum, units = sum+s.lives[i].Count*values[i], units+s.lives[i].Count
		least, greatest = min(least, values[i]), max(greatest, values[i])
	}
	for i, x := range values {
		if math.IsNaN(x) {
			values[i] = sum / units
		}
	}
	return values, missing, greatest-least > 1e-9*math.Abs(greatest)
}

// cell returns the j-th covariate of a row, or NaN if it is missing.
func cell(row []float64, j int) float64 {
	if j >= len(row) || math.IsInf(row[j], 0) {
		return math.NaN()
	}
	return row[j]
}

// pick returns those of an asset's covariates that were fitted.
func (s *study) pick(covariates []float64) []float64 {
	if len(s.used) == len(covariates) {
		return covariates
	}
	picked := make([]float64, len(s.used))
	for i, j := range s.used {
		picked[i] = cell(covariates, j)
	}
	return picked
}
