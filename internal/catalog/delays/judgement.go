package delays

import (
	"cmp"
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type judgedInput struct {
	config.Judgement `yaml:",inline"`
	Detection        *float64 `yaml:"detection" check:"positive,probability" help:"chance that those inspections found a defect; default 1"`
	Distribution     string   `yaml:"distribution" check:"oneof=exponential|weibull|lognormal" help:"the law to fit; default weibull"`
}

type judgedOutput struct {
	Shape   float64 `yaml:"delay_shape" help:"Weibull shape, or lognormal σ; null for the exponential"`
	Scale   float64 `yaml:"delay_scale" help:"scale, or lognormal median, before stretching"`
	Mean    float64 `yaml:"mean_delay" help:"mean delay, before stretching"`
	Stretch float64 `yaml:"stretch" help:"factor on every delay that matches breakdown_share"`
}

func judged(in judgedInput) (out judgedOutput, err error) {
	j, form := in.Answers(), delaymath.FormNamed(cmp.Or(in.Distribution, "weibull"))
	j.Detection = *cmp.Or(in.Detection, new(1.0))
	fit, err := christer.FitJudgement(j, form, estimate.Options{Wald: true})
	if err != nil {
		return out, err
	}
	if !fit.Usable() {
		return out, fmt.Errorf("the answers do not settle the law: %s", fit.Note)
	}
	return judgedOutput{fit.Parameter(form.DelayShapeName()).Estimate, fit.Parameter("delay_scale").Estimate, life.Mean(fit.Delay), fit.Stretch}, nil
}

type revisedInput struct {
	Defects        `yaml:",inline"`
	Interval       float64 `yaml:"interval" check:"required,positive" help:"today's interval"`
	BreakdownShare float64 `yaml:"breakdown_share" check:"required,fraction" help:"share of defects that end as failures today"`
}

type revisedOutput struct {
	Judged    float64 `yaml:"judged_share" help:"share of breakdowns under the delay as given"`
	Stretch   float64 `yaml:"stretch" help:"factor on every delay that matches today's share"`
	Detection float64 `yaml:"detection" help:"or the detection that matches it; null where none does"`
}

func revised(in revisedInput) (revisedOutput, error) {
	p := delaytime.Plant{DefectRate: 1, Delay: in.Delay.Distribution, ZeroDelay: in.ZeroDelay, Detection: in.detection()}
	out := revisedOutput{Judged: christer.BreakdownShare(p, in.Interval), Stretch: christer.Stretch(p, in.Interval, in.BreakdownShare)}
	out.Detection = numeric.Root(func(detection float64) float64 {
		p.Detection = detection
		return christer.BreakdownShare(p, in.Interval) - in.BreakdownShare
	}, 1e-4, 1)
	return out, nil
}
