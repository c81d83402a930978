// Package arrangements holds the catalogue's models of systems that are not
// repaired: structures, switches, shared loads, shocks and spares.
package arrangements

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
)

const book = "Epstein and Weissman 2008, "

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{
		{Title: "Structures and switches", Entries: []catalog.Entry{
			catalog.Define(catalog.Info{
				Name: "k_of_n", Source: book + "3.1",
				Answers: "Reliability and mean life of a system that needs k of n like parts; series and parallel are its ends",
				Example: "{need: 2, units: 4, life: {weibull: {shape: 2, scale: 1000}}, time: 700}",
			}, kOfN),
			catalog.Define(catalog.Info{
				Name: "structure", Source: book + "3.1 and 3.2; Birnbaum 1969",
				Answers: "Reliability of any network of unlike parts, from its paths, and the importance of each part",
				Example: "{paths: [[1, 2], [1, 3]], reliabilities: [0.99, 0.9, 0.8]}",
			}, structure),
			catalog.Define(catalog.Info{
				Name: "series_parallel", Source: book + "3.2",
				Answers: "Whether to duplicate each stage of a chain, or the whole chain",
				Example: "{reliabilities: [0.95, 0.9], copies: 2}",
			}, seriesParallel),
			catalog.Define(catalog.Info{
				Name: "switches", Source: book + "3.3",
				Answers: "Reliability of arrays of switches that can fail open or short, and the best number in series or parallel",
				Example: "{open: 0.1, short: 0.05, in_series: 2, in_parallel: 2}",
			}, switches),
			catalog.Define(catalog.Info{
				Name: "switch_network", Source: book + "3.3.6",
				Answers: "The chances that a network of switches, such as a bridge, fails open and fails short",
				Example: "{paths: [[1, 2], [4, 5], [1, 3, 5], [4, 3, 2]], open: 0.1, short: 0.05}",
			}, switchNetwork),
		}},
		{Title: "Shocks, shared loads and spares", Entries: []catalog.Entry{
			catalog.Define(catalog.Info{
				Name: "common_shock", Source: book + "problems of 3.1",
				Answers: "Life of k out of n parts when each shock may kill any of them",
				Example: "{need: 2, units: 3, shock_rate: 0.01, kill_probability: 0.2, time: 100}",
			}, commonShock),
			catalog.Define(catalog.Info{
				Name: "marshall_olkin", Source: "Marshall and Olkin 1967; " + book + "problems of 3.1",
				Answers: "Reliability of two units that fail separately and also together",
				Example: "{rate_1: 0.01, rate_2: 0.02, common_rate: 0.005, time: 30}",
			}, marshallOlkin),
			catalog.Define(catalog.Info{
				Name: "load_sharing", Source: "Freund 1961; " + book + "problems of 3.1",
				Answers: "Life of two parallel units when the survivor fails at a new rate",
				Example: "{rate_1: 0.01, rate_2: 0.02, rate_1_alone: 0.03, rate_2_alone: 0.05, time: 40}",
			}, loadSharing),
			catalog.Define(catalog.Info{
				Name: "cold_standby", Source: book + "3.4",
				Answers: "Life of n units of any law that are used one after another",
				Example: "{units: 3, life: {weibull: {shape: 2, scale: 500}}, time: 1000}",
			}, coldStandby),
			catalog.Define(catalog.Info{
				Name: "pure_death", Source: book + "3.4 and 6.4",
				Answers: "Life of a system that passes through stages: warm spares, a shared load, pooled spares, a bundle of fibres",
				Example: "{rates: [0.014, 0.012, 0.01], time: 100}",
			}, pureDeath),
			catalog.Define(catalog.Info{
				Name: "standby_branches", Source: book + "problems of 3.4",
				Answers: "Life of a unit in series with standby branches, each a unit in series with standby units of its own",
				Example: "{common_rate: 0.001, branch_rate: 0.004, unit_rate: 0.01, time: 100}",
			}, standbyBranches),
		}},
	}
}

type mission struct {
	Time float64 `yaml:"time" check:"required,nonnegative" help:"length of the mission"`
}

type quorum struct {
	Need  int `yaml:"need" check:"required,positive" help:"parts that must work"`
	Units int `yaml:"units" check:"required,positive,max=100000" help:"parts in all"`
}

func (q quorum) check() error {
	if q.Need > q.Units {
		return fmt.Errorf("need is %d, but there are only %d units", q.Need, q.Units)
	}
	return nil
}

type odds struct {
	Works float64 `yaml:"reliability" help:"chance that the system works"`
	Fails float64 `yaml:"unreliability" help:"chance that it fails, accurate even when tiny"`
}

type lifetime struct {
	Odds     odds    `yaml:",inline"`
	Mean     float64 `yaml:"mean" help:"mean time to system failure"`
	Variance float64 `yaml:"variance" help:"variance of that time"`
}

func newLifetime(c coherent.Chance, mean, variance float64) lifetime {
	return lifetime{odds(c), mean, variance}
}
