package software

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/growth"
)

type releaseIn struct {
	faultsIn    `yaml:",inline"`
	FixedCost   float64     `yaml:"fixed_cost" check:"nonnegative" help:"of the testing that must be done anyway"`
	TestingCost float64     `yaml:"testing_cost" check:"required,positive" help:"for each time unit"`
	FailureCost float64     `yaml:"failure_cost" check:"required,positive" help:"of each failure under warranty"`
	Warranty    catalog.Law `yaml:"warranty" check:"required" help:"its length: constant, or random"`
	Discount    float64     `yaml:"discount_rate" check:"nonnegative" help:"continuous, for each time unit"`
	Fixes       *bool       `yaml:"fixes_after_release" help:"false if the failure rate stays what it was at release; default true"`
	Reliability float64     `yaml:"min_reliability" check:"fraction" help:"least chance of no failure in the mission after release, reckoned as if fixes went on"`
	Mission     float64     `yaml:"mission" check:"positive" help:"the time that min_reliability is for"`
}

type releaseOut struct {
	Time         float64  `yaml:"release_time" help:"best length of testing"`
	Cost         float64  `yaml:"cost" help:"present value of all costs, at that time"`
	CheapestTime float64  `yaml:"cheapest_time" help:"best length with no reliability target"`
	ReliableTime *float64 `yaml:"reliable_time" help:"least length that meets the target"`
	Remaining    float64  `yaml:"remaining_faults" help:"at release"`
}

func release(in releaseIn) (out releaseOut, err error) {
	if (in.Reliability > 0) != (in.Mission > 0) {
		return out, errors.New("give min_reliability and mission together")
	}
	curve := growth.GoelOkumoto(in.faultsIn)
	annuity := func(rate, t float64) float64 {
		if rate == 0 {
			return t
		}
		return -math.Expm1(-rate*t) / rate
	}
	fading := in.Discount + in.Detection
	inField := fading
	if in.Fixes != nil && !*in.Fixes {
		inField = in.Discount
	}
	// field is the cost of the warranty with no testing. It falls at the rate fading.
	field := in.FailureCost * curve.Rate(0) *
		numeric.Integrate(func(p float64) float64 { return annuity(inField, in.Warranty.Distribution.Quantile(p)) }, 0, 0.5, 1)
	out.CheapestTime = max(0, math.Log(field*fading/in.TestingCost)/in.Detection)
	out.Time = out.CheapestTime
	if in.Reliability > 0 {
		failures := curve.Mean(in.Mission)
		reliable := max(0, math.Log(failures/-math.Log(in.Reliability))/in.Detection)
		out.ReliableTime, out.Time = &reliable, max(out.Time, reliable)
	}
	out.Cost = in.FixedCost + in.TestingCost*annuity(in.Discount, out.Time) + field*math.Exp(-fading*out.Time)
	out.Remaining = curve.Remaining(out.Time)
	return out, nil
}

type chartIn struct {
	Curve      string    `yaml:"curve" check:"required,oneof=delayed_s|goel_okumoto|logarithmic_poisson|power_law" help:"the model that makes the chart a straight line"`
	Times      []float64 `yaml:"times" check:"required,positive" help:"of each reading; for logarithmic_poisson, the failures so far"`
	Rates      []float64 `yaml:"rates" check:"required,positive" help:"faults found for each time unit, at each reading"`
	At         float64   `yaml:"at" check:"required,positive" help:"the time of a new reading"`
	Confidence float64   `yaml:"confidence" check:"fraction" help:"of the limits; default 0.95"`
}

type chartOut struct {
	Intercept float64  `yaml:"intercept" help:"of the line. The chart shows ln rate, or ln(rate/time) for delayed_s, against time, or ln time for power_law"`
	Slope     float64  `yaml:"slope" help:"of the line"`
	Faults    *float64 `yaml:"faults" help:"at the start, for delayed_s and goel_okumoto; null unless the line falls"`
	Variance  float64  `yaml:"residual_variance" help:"about the line"`
	F         float64  `yaml:"f_statistic" help:"tests the slope"`
	PValue    float64  `yaml:"p_value" help:"of that test"`
	Centre    float64  `yaml:"centre" help:"the line at the new reading"`
	Low       float64  `yaml:"low" help:"lower control limit there"`
	High      float64  `yaml:"high" help:"upper control limit there"`
}

func progressChart(in chartIn) (out chartOut, err error) {
	if len(in.Times) != len(in.Rates) || len(in.Times) < 3 || slices.Min(in.Times) == slices.Max(in.Times) {
		return out, errors.New("give a rate for each of three or more times, not all the same")
	}
	x, y, at := slices.Clone(in.Times), make([]float64, len(in.Times)), in.At
	for i, t := range in.Times {
		switch y[i] = math.Log(in.Rates[i]); in.Curve {
		case "delayed_s":
			y[i] -= math.Log(t)
		case "power_law":
			x[i], at = math.Log(t), math.Log(in.At)
		}
	}
	out.Intercept, out.Slope = stat.LinearRegression(x, y, nil, false)
	n := float64(len(x))
	for i := range x {
		residual := y[i] - out.Intercept - out.Slope*x[i]
		out.Variance += residual * residual / (n - 2)
	}
	mean, variance := stat.MeanVariance(x, nil)
	squares, student := variance*(n-1), distuv.StudentsT{Sigma: 1, Nu: n - 2}
	out.F = out.Slope * out.Slope * squares / out.Variance
	if out.PValue = math.NaN(); !math.IsNaN(out.F) {
		out.PValue = 2 * student.CDF(-math.Sqrt(out.F))
	}
	width := student.Quantile((1+cmp.Or(in.Confidence, 0.95))/2) * math.Sqrt(out.Variance*(1+1/n+(at-mean)*(at-mean)/squares))
	out.Centre = out.Intercept + out.Slope*at
	out.Low, out.High = out.Centre-width, out.Centre+width
	if stages := slices.Index([]string{"goel_okumoto", "delayed_s"}, in.Curve) + 1; stages > 0 {
		faults := math.Exp(out.Intercept) / math.Pow(max(-out.Slope, 0), float64(stages))
		out.Faults = &faults
	}
	return out, nil
}

type moduleIn struct {
	faultsIn `yaml:",inline"`
	Weight   float64 `yaml:"weight" check:"positive"`
}

type allocationIn struct {
	Effort  float64    `yaml:"effort" check:"required,positive" help:"to share out"`
	Modules []moduleIn `yaml:"modules" check:"required" help:"each with faults, detection_rate for each unit of effort, and any weight (default 1)"`
}

type allocationOut struct {
	Efforts   []float64 `yaml:"efforts" help:"for each module"`
	Remaining float64   `yaml:"remaining_faults" help:"weighted, over all modules"`
	Marginal  float64   `yaml:"marginal_gain" help:"weighted faults that one more unit of effort would remove"`
}

// allocate tests each module until it yields no faster than the rest.
func allocate(in allocationIn) (out allocationOut, err error) {
	if len(in.Modules) == 0 {
		return out, errors.New("give at least one module")
	}
	logYield := func(m moduleIn) float64 { return math.Log(cmp.Or(m.Weight, 1) * m.Faults * m.Detection) }
	level, sum, slowness := math.Inf(-1), -in.Effort, 0.0
	for _, m := range slices.SortedFunc(slices.Values(in.Modules), func(a, b moduleIn) int { return cmp.Compare(logYield(b), logYield(a)) }) {
		if logYield(m) <= level {
			break
		}
		sum, slowness = sum+logYield(m)/m.Detection, slowness+1/m.Detection
		level = sum / slowness
	}
	for _, m := range in.Modules {
		effort := max(0, (logYield(m)-level)/m.Detection)
		out.Efforts = append(out.Efforts, effort)
		out.Remaining += cmp.Or(m.Weight, 1) * growth.GoelOkumoto(m.faultsIn).Remaining(effort)
	}
	out.Marginal = math.Exp(level)
	return out, nil
}
