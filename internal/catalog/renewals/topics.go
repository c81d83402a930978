// Package renewals holds the catalogue's renewal functions, their approximations
// and bounds, and its comparisons of lives and policies.
package renewals

import "github.com/pitstop-reliability/pitstop/internal/catalog"

const (
	wearing = "life: {weibull: {shape: 2, scale: 1}}, time: 2"
	staged  = "life: {gamma: {shape: 2.5, rate: 1}}, time: 3"
)

func info(name, answers, source, example string) catalog.Info {
	return catalog.Info{Name: name, Answers: answers, Source: source, Example: "{" + example + "}"}
}

func osaki(section string) string { return "Osaki (2002), §" + section }

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{
		{Title: "Renewal processes", Entries: processes()},
		{Title: "Approximations and bounds of the renewal function", Entries: approximations()},
		{Title: "Comparing lives and policies", Entries: comparisons()},
	}
}

func processes() []catalog.Entry {
	const epstein = "Epstein and Weissman (2008), §9.2"
	return []catalog.Entry{
		catalog.Define(info("renewal_function", "Expected failures by a time when each is replaced, with their variance and rate",
			osaki("1.2"), wearing), function),
		catalog.Define(info("renewal_count_distribution", "The chance of each number of failures by a time, and the spares that cover them",
			osaki("1.2"), wearing+", service_level: 0.95"), counts),
		catalog.Define(info("delayed_renewal", "Failures by a time when the first unit has a life of its own, or is already old",
			epstein, "first_life: {exponential: {rate: 0.5}}, life: {gamma: {shape: 2, rate: 1}}, time: 4"), delayed),
		catalog.Define(info("renewal_unit_in_use", "The age, remaining life and whole life of the unit in use at a time",
			epstein, wearing+", span: 0.5"), inUse),
		catalog.Define(info("renewal_superposition", "The chance that many long-renewed parts all pass a span without failure",
			epstein, "parts: 100, life: {uniform: {low: 0, high: 2000}}, span: 10"), superposition),
		catalog.Define(info("discrete_renewal", "The renewal function of a life counted in whole periods",
			osaki("1.2.2"), "chances: [0.2, 0.5, 0.3], periods: 5"), discrete),
		catalog.Define(info("phase_type_renewal", "The renewal function of a life made of exponential phases",
			osaki("1.4.1"), "start: [0.6, 0.4], generator: [[-3, 2], [0.5, -1]], time: 2"), phaseType),
		catalog.Define(info("coxian_renewal", "The renewal function of a life of one or two exponential phases, in closed form",
			osaki("1.4.2"), "first_rate: 2, second_rate: 0.5, early_end: 0.7, time: 3"), coxian),
		catalog.Define(info("rational_transform_renewal", "The renewal function of a life whose Laplace transform is a ratio of polynomials",
			osaki("1.6.4"), "numerator: [1], denominator: [1, 3, 3, 1], time: 4"), rational),
	}
}

func approximations() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(info("renewal_asymptote", "The straight line that it nears, and Carlsson's refinement",
			osaki("1.3.2"), wearing), asymptote),
		catalog.Define(info("renewal_gamma_approximation", "Exact first terms, and the rest from a gamma life with the same two moments",
			osaki("1.4.2"), wearing+", exact_terms: 2"), gammaDummy),
		catalog.Define(info("renewal_erlang_approximation", "Exact first terms, and the rest from a mixture of two Erlang lives",
			osaki("1.4.2"), wearing), erlangDummy),
		catalog.Define(info("renewal_ross_approximation", "Ross's recursion for the failures by a gamma time",
			osaki("1.4.2"), wearing+", order: 20"), ross),
		catalog.Define(info("renewal_equilibrium_approximations", "Those of Bartholomew, Ozbaykal and Deligönül",
			osaki("1.4.3"), staged), equilibrium),
		catalog.Define(info("renewal_laplace_inversion", "The renewal density from its transform, by the trapezoid rule",
			osaki("1.6.1"), staged+", terms: 20000"), laplace),
		catalog.Define(info("renewal_post_widder", "The renewal density from the derivatives of its transform",
			osaki("1.6.1"), staged+", order: 10"), postWidder),
		catalog.Define(info("renewal_spline_convolution", "Repeated convolution of cubic splines",
			osaki("1.6.2"), wearing+", panels: 20"), spline),
		catalog.Define(info("renewal_xie_discretization", "Xie's midpoint recursion, with a chosen number of steps",
			osaki("1.6.3"), wearing+", steps: 200"), xie),
		catalog.Define(info("renewal_pade_approximation", "A ratio of polynomials that matches its power series",
			osaki("1.6.4"), "life: {gamma: {shape: 2, rate: 1}}, time: 2, numerator_degree: 4, denominator_degree: 3"), pade),
		catalog.Define(info("renewal_elementary_bounds", "Bounds for any life, and for one that wears out",
			osaki("1.5"), wearing), elementary),
		catalog.Define(info("renewal_marshall_bounds", "The best linear bounds, tightened by iteration",
			osaki("1.5"), staged+", iterations: 2"), marshall),
		catalog.Define(info("renewal_brown_bounds", "Bounds for a life whose mean remaining life rises with age",
			osaki("1.5"), "life: {gamma: {shape: 0.5, rate: 1}}, time: 2, order: 3, exponent: 0.5"), brown),
	}
}

func comparisons() []catalog.Entry {
	return []catalog.Entry{
		catalog.Define(info("stochastic_orders", "The senses in which one life is greater than another, tested on a grid",
			osaki("2.2"), "life: {gamma: {shape: 3, rate: 1}}, other: {gamma: {shape: 2, rate: 1}}"), orders),
		catalog.Define(info("higher_stochastic_orders", "Whether one life is greater than another in the orders of a given degree, tested on a grid",
			osaki("2.2.1, 2.2.2"), "life: {gamma: {shape: 3, rate: 1}}, other: {gamma: {shape: 2, rate: 1}}, degree: 3"), higherOrders),
		catalog.Define(info("total_positivity", "Whether a matrix is totally positive of order 2, or a sequence or density is a Pólya frequency function",
			osaki("2.A"), "matrix: [[0.9, 0.08, 0.02], [0, 0.8, 0.2], [0, 0, 1]]"), totalPositivity),
		catalog.Define(info("ageing_classes", "A life's hazard and mean remaining life at an age, and the ways in which it ages",
			osaki("2.3.1"), "life: {weibull: {shape: 2, scale: 1}}, age: 1"), ageing),
		catalog.Define(info("spare_allocation", "The life of a k-out-of-n system of unlike parts, and where a hot or cold spare adds most",
			osaki("2.3.3, 2.3.4"), "needed: 2, lives: [{weibull: {shape: 2, scale: 1}}, {exponential: {rate: 2}}], spare: {exponential: {rate: 1.5}}, time: 1"), allocation),
		catalog.Define(info("renewal_count_bounds", "Poisson bounds on the chance of at most some number of failures",
			osaki("2.3.5"), wearing+", count: 2"), countBounds),
		catalog.Define(info("policy_counts", "Expected failures and removals by a time under age, block and minimal-repair policies",
			osaki("2.3.5")+"; Flehinger (1962)", wearing+", interval: 0.5"), policyCounts),
	}
}

// Until is the input that most models here take.
type Until struct {
	Life catalog.Law `yaml:"life" check:"required" help:"the life of a new unit"`
	Time float64     `yaml:"time" check:"required,positive" help:"the time from the first unit's start"`
}
