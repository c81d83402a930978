package catalog

import (
	"errors"
	"fmt"
	"math"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Law is an input that is a distribution, written as its name with its
// parameters: {weibull: {shape: 2, scale: 1000}}. Distribution is nil where an
// optional one was not given. Pass that field on, not the Law.
type Law struct{ Distribution life.Distribution }

type shapeScale struct {
	Shape float64 `yaml:"shape" check:"required,positive"`
	Scale float64 `yaml:"scale" check:"required,positive"`
}

type muSigma struct {
	Mu    float64 `yaml:"mu" check:"required"`
	Sigma float64 `yaml:"sigma" check:"required,positive"`
}

// LawForms lists the ways to write a [Law].
type LawForms struct {
	Exponential *struct {
		Rate float64 `yaml:"rate" check:"required,positive"`
	} `yaml:"exponential"`
	Weibull *shapeScale `yaml:"weibull"`
	Gamma   *struct {
		Shape float64 `yaml:"shape" check:"required,positive"`
		Scale float64 `yaml:"scale" check:"positive"`
		Rate  float64 `yaml:"rate" check:"positive"`
	} `yaml:"gamma" help:"with scale or rate"`
	Lognormal       *muSigma    `yaml:"lognormal"`
	LogLogistic     *shapeScale `yaml:"loglogistic"`
	Normal          *muSigma    `yaml:"normal"`
	Gumbel          *muSigma    `yaml:"gumbel" help:"the smallest extreme value"`
	TruncatedNormal *muSigma    `yaml:"truncated_normal" help:"a normal cut off at 0"`
	Pareto          *shapeScale `yaml:"pareto"`
	Makeham         *struct {
		Base   float64 `yaml:"base_rate" check:"nonnegative"`
		Rate   float64 `yaml:"rate" check:"required,positive"`
		Growth float64 `yaml:"growth" check:"required,positive"`
	} `yaml:"gompertz_makeham" help:"hazard base_rate + rate·exp(growth·t)"`
	GeneralisedGamma *struct {
		Mu    float64 `yaml:"mu" check:"required"`
		Sigma float64 `yaml:"sigma" check:"required,positive"`
		Skew  float64 `yaml:"skew" check:"required"`
	} `yaml:"generalised_gamma" help:"lognormal at a skew of 0, Weibull at 1"`
	Uniform *struct {
		Low  float64 `yaml:"low" check:"nonnegative"`
		High float64 `yaml:"high" check:"required,positive"`
	} `yaml:"uniform"`
	Constant *float64 `yaml:"constant" check:"positive" help:"a fixed time"`
	Shifted  *struct {
		Shift float64 `yaml:"shift" check:"required,nonnegative"`
		Of    Law     `yaml:"of" check:"required"`
	} `yaml:"shifted" help:"another law, starting at an age"`
	Competing []Law `yaml:"competing" help:"a list of laws, the first of which to end ends the life"`
	Mixture   []struct {
		Share float64 `yaml:"share" check:"required,positive"`
		Of    Law     `yaml:"of" check:"required"`
	} `yaml:"mixture" help:"a list of laws with shares that sum to 1"`
}

// UnmarshalYAML implements [yaml.Unmarshaler].
func (l *Law) UnmarshalYAML(n *yaml.Node) error {
	if n.Kind != yaml.MappingNode || len(n.Content) != 2 {
		return fmt.Errorf("line %d: write a distribution as one name with its parameters, such as {weibull: {shape: 2, scale: 1000}}", n.Line)
	}
	var forms LawForms
	if err := strictyaml.Decode(n, &forms); err != nil {
		return err
	}
	var err error
	if l.Distribution, err = forms.distribution(); err != nil {
		return fmt.Errorf("line %d: %w", n.Line, err)
	}
	return nil
}

func (f *LawForms) distribution() (life.Distribution, error) {
	switch {
	case f.Exponential != nil:
		return life.Exponential(*f.Exponential), nil
	case f.Weibull != nil:
		return life.Weibull(*f.Weibull), nil
	case f.Gamma != nil:
		g := *f.Gamma
		if (g.Rate > 0) == (g.Scale > 0) {
			return nil, errors.New("gamma needs either scale or rate")
		}
		if g.Rate > 0 {
			g.Scale = 1 / g.Rate
		}
		return life.Gamma{Shape: g.Shape, Scale: g.Scale}, nil
	case f.Lognormal != nil:
		return life.Lognormal(*f.Lognormal), nil
	case f.LogLogistic != nil:
		return life.LogLogistic(*f.LogLogistic), nil
	case f.Normal != nil:
		return lifelaw.Normal(*f.Normal), nil
	case f.Gumbel != nil:
		return lifelaw.Gumbel(*f.Gumbel), nil
	case f.GeneralisedGamma != nil:
		return lifelaw.GeneralisedGamma(*f.GeneralisedGamma), nil
	case len(f.Competing) > 0:
		return Competing(f.Competing), nil
	case f.TruncatedNormal != nil:
		return life.Residual{Of: lifelaw.Normal(*f.TruncatedNormal)}, nil
	case f.Pareto != nil:
		return lifelaw.Pareto(*f.Pareto), nil
	case f.Makeham != nil:
		return lifelaw.Makeham(*f.Makeham), nil
	case f.Uniform != nil:
		if f.Uniform.Low >= f.Uniform.High {
			return nil, errors.New("uniform needs low below high")
		}
		return lifelaw.Uniform(*f.Uniform), nil
	case f.Constant != nil:
		return lifelaw.Uniform{Low: *f.Constant, High: *f.Constant}, nil
	case f.Shifted != nil:
		return lifelaw.Shifted{Of: f.Shifted.Of.Distribution, Shift: f.Shifted.Shift}, nil
	case f.Mixture != nil:
		return f.mixture()
	}
	return nil, errors.New("the distribution has no parameters")
}

// Competing returns the life that the first of several laws ends.
func Competing(laws []Law) lifelaw.Competing {
	causes := make(lifelaw.Competing, len(laws))
	for i, law := range laws {
		causes[i] = law.Distribution
	}
	return causes
}

func (f *LawForms) mixture() (life.Distribution, error) {
	var mixture lifelaw.Mixture
	total := 0.0
	for _, part := range f.Mixture {
		mixture = append(mixture, lifelaw.Population{Share: part.Share, Life: part.Of.Distribution})
		total += part.Share
	}
	if math.Abs(total-1) > 1e-9 {
		return nil, fmt.Errorf("the shares of a mixture must sum to 1, not %g", total)
	}
	return mixture, nil
}
