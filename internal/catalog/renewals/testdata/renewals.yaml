- model: renewal_function
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  want: {expected_failures: 1.894039, density: 1.125185}
- model: renewal_function
  in: {life: {weibull: {shape: 0.5, scale: 1}}, time: 2}
  want: {expected_failures: 2.047614, density: 0.6847953}
- model: renewal_function
  in: {life: {gamma: {shape: 2.5, rate: 1}}, time: 3}
  want: {expected_failures: 0.8999075, density: 0.3990497}
- model: renewal_function
  in: {life: {lognormal: {mu: 0, sigma: 0.5}}, time: 3}
  want: {expected_failures: 2.289271, density: 0.8827555}
- model: renewal_function
  in: {life: {gamma: {shape: 2, rate: 1}}, time: 1.5}
  want: {expected_failures: 0.5124468, density: 0.4751065, asymptote: 0.5}
- model: renewal_function
  in: {life: {weibull: {shape: 2, scale: 1000}}, time: 1500}
  want: {expected_failures: 1.329491, density: 0.001138824, asymptote: 1.329189}
- model: renewal_function
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 1.143847}
  want: {density: 1.157963}
- model: renewal_function
  in: {life: {gamma: {shape: 3, rate: 1}}, time: 3.627599}
  want: {density: 0.3347778}
- model: renewal_function
  in: {life: {exponential: {rate: 2}}, time: 1000000000.0}
  want: {expected_failures: 2e9, variance: 2e9, density: 2}
- model: renewal_count_distribution
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  want: {chances: [0.01831564, 0.3238000, 0.4439199, 0.1774539], spares: 3}
- model: renewal_count_distribution
  in: {life: {constant: 2}, time: 5}
  want: {chances: [0, 0, 1], spares: 2}
- model: renewal_count_distribution
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 1000}
  error: more than 200 failures
- model: delayed_renewal
  in: {first_life: {exponential: {rate: 0.5}}, life: {gamma: {shape: 2, rate: 1}}, time: 4}
  want: {expected_failures: 1.795084, chances: [0.1353353, 0.2777964, 0.3297183]}
- model: delayed_renewal
  in: {life: {weibull: {shape: 2, scale: 100}}, time: 20, age: 80}
  want: {chances: [0.697676]}
- model: renewal_unit_in_use
  in: {life: {gamma: {shape: 2, rate: 1}}, time: 1.5, span: 0.5}
  want: {interval_reliability: 0.7657127, age_within_span: 0.2213154, life_within_span: 0.01332428, interval_reliability_limit: 0.7581633, mean_remaining_life_limit: 1.5}
- model: renewal_unit_in_use
  in: {life: {weibull: {shape: 2, scale: 1000}}, time: 1500, span: 300}
  want: {interval_reliability: 0.6704958, age_within_span: 0.3344984, life_within_span: 0.01955396, interval_reliability_limit: 0.6713732, mean_remaining_life_limit: 564.1896}
- model: renewal_unit_in_use
  in: {life: {constant: 2}, time: 5.5, span: 1}
  want: {interval_reliability: 0, age_within_span: 0, life_within_span: 0}
- model: renewal_superposition
  in: {parts: 100, life: {uniform: {low: 0, high: 2000}}, span: 10}
  want: {reliability: 0.3669578, poisson_reliability: 0.3678794}
- model: discrete_renewal
  in: {chances: [0.2, 0.5, 0.3], periods: 5}
  want: {expected_failures: 2.18192, renewal_chance: 0.50232, offset: -0.2063492}
- model: discrete_renewal
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, periods: 20}
  want: {expected_failures: 1.818314, renewal_chance: 0.1066662, offset: -0.3236064}
- model: renewal_asymptote
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  want: {linear: 1.893378, carlsson: 1.927930}
- model: phase_type_renewal
  in: {start: [0.6, 0.4], generator: [[-3, 2], [0.5, -1]], time: 2}
  want: {expected_failures: 1.304597, density: 0.6252908}
- model: renewal_gamma_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  want: {approximation: 1.899936}
- model: renewal_gamma_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, exact_terms: 2}
  want: {approximation: 1.882079}
- model: coxian_renewal
  in: {first_rate: 2, second_rate: 0.5, early_end: 0.7, time: 3}
  want: {expected_failures: 3.157093}
- model: renewal_erlang_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  want: {stages: 4, fewer_chance: 0.1914542, rate: 4.297484, approximation: 1.899521}
- model: renewal_ross_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, order: 1}
  want: {approximation: 1.929537}
- model: renewal_ross_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, order: 3}
  want: {approximation: 1.895557}
- model: renewal_ross_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, order: 20}
  want: {approximation: 1.893487}
- model: renewal_equilibrium_approximations
  in: {life: {gamma: {shape: 2.5, rate: 1}}, time: 3}
  want: {bartholomew: 0.9487923, ozbaykal: 0.9815654, deligonul: 0.9325016}
- model: renewal_elementary_bounds
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  want: {nbue: {lower: 1.256758, upper: 2.256758}, ifr: {lower: 1.267364, upper: 2.225836}}
- model: renewal_marshall_bounds
  in: {life: {gamma: {shape: 2.5, rate: 1}}, time: 3, iterations: 2}
  want: {offsets: {lower: -0.6, upper: 0}, lower: 0.8215240, upper: 0.9323661, lower_any_life: 0.7476293}
- model: renewal_brown_bounds
  in: {life: {mixture: [{share: 0.5, of: {exponential: {rate: 1}}}, {share: 0.5, of: {exponential: {rate: 3}}}]}, time: 2, order: 3, exponent: 0.5}
  want: {constants: [0.25, 0.125, 0.125, 0.1875], upper: 3.25, lower_moment: 3.226563, lower_exponential: 3.201502, exact: 3.245421}
- model: renewal_brown_bounds
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2}
  error: mean remaining life rises
- model: renewal_laplace_inversion
  in: {life: {gamma: {shape: 2.5, rate: 1}}, time: 3, abscissa: 3, step: 0.5235987755982988, terms: 20000}
  want: {density: 0.3990497}
- model: renewal_post_widder
  in: {life: {gamma: {shape: 2.5, rate: 1}}, time: 3, order: 10}
  want: {density: 0.3937291}
- model: renewal_spline_convolution
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, panels: 20}
  want: {second_failure_chance: 0.6578840, approximation: 1.894039}
- model: renewal_spline_convolution
  in: {life: {weibull: {shape: 0.5, scale: 1}}, time: 2, panels: 20}
  error: finite at age 0
- model: renewal_xie_discretization
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, steps: 20}
  want: {approximation: 1.894576}
- model: renewal_xie_discretization
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, steps: 200}
  want: {approximation: 1.894045}
- model: renewal_xie_discretization
  in: {life: {weibull: {shape: 0.5, scale: 1}}, time: 2, steps: 200}
  want: {approximation: 2.047627}
- model: renewal_xie_discretization
  in: {life: {weibull: {shape: 0.5, scale: 1}}, time: 50, steps: 20}
  want: {approximation: 28.89468, exact: 26.97372}
- model: rational_transform_renewal
  in: {numerator: [1], denominator: [1, 3, 3, 1], time: 4}
  want: {expected_failures: 0.9990652, offset: -0.3333333}
- model: renewal_pade_approximation
  in: {life: {gamma: {shape: 2, rate: 1}}, time: 2, numerator_degree: 4, denominator_degree: 3}
  want: {approximation: 0.7551487, exact: 0.7545789}
- model: renewal_pade_approximation
  in: {life: {gamma: {shape: 2, rate: 1}}, time: 20, numerator_degree: 4, denominator_degree: 3}
  want: {approximation: 10.91384, exact: 9.75}
- model: renewal_pade_approximation
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, numerator_degree: 14, denominator_degree: 12}
  want: {approximation: 1.894039}
- model: stochastic_orders
  in: {life: {gamma: {shape: 3, rate: 1}}, other: {gamma: {shape: 2, rate: 1}}}
  want: {likelihood_ratio: true, hazard_rate: true, reversed_hazard_rate: true, stochastic: true, mean_residual_life: true, increasing_convex: true, increasing_concave: true, convex: false, concave: false}
- model: stochastic_orders
  in: {life: {gamma: {shape: 1, rate: 0.5}}, other: {gamma: {shape: 2, rate: 1}}}
  want: {likelihood_ratio: false, hazard_rate: false, reversed_hazard_rate: false, stochastic: false, mean_residual_life: true, increasing_convex: true, increasing_concave: false, convex: true, concave: false}
- model: stochastic_orders
  in: {life: {weibull: {shape: 3, scale: 1.2}}, other: {weibull: {shape: 2, scale: 1}}}
  want: {likelihood_ratio: false, hazard_rate: false, reversed_hazard_rate: false, stochastic: false, mean_residual_life: false, increasing_convex: false, increasing_concave: true, convex: false, concave: false}
- model: ageing_classes
  in: {life: {weibull: {shape: 2, scale: 1}}, age: 1}
  want: {hazard: 2, reversed_hazard: 1.163953, mean_remaining_life: 0.3789361, classes: {ilr: true, ifr: true, dfr: false, drhr: true, dmrl: true, imrl: false, nbu: true, nwu: false, nbue: true, nwue: false}}
- model: ageing_classes
  in: {life: {weibull: {shape: 0.5, scale: 1}}, age: 1}
  want: {hazard: 0.5, reversed_hazard: 0.2909884, mean_remaining_life: 4, classes: {ilr: false, ifr: false, dfr: true, drhr: true, dmrl: false, imrl: true, nbu: false, nwu: true, nbue: false, nwue: true}}
- model: ageing_classes
  in: {life: {lognormal: {mu: 0, sigma: 0.5}}, age: 1}
  want: {hazard: 1.595769, reversed_hazard: 1.595769, mean_remaining_life: 0.5670592, classes: {ilr: false, ifr: false, dfr: false, drhr: true, dmrl: false, imrl: false, nbu: false, nwu: false, nbue: false, nwue: false}}
- model: ageing_classes
  in: {life: {exponential: {rate: 3}}}
  want: {classes: {ilr: true, ifr: true, dfr: true, drhr: true, dmrl: true, imrl: true, nbu: true, nwu: true, nbue: true, nwue: true}}
- model: ageing_classes
  in: {life: {uniform: {low: 1, high: 2}}}
  want: {classes: {ilr: true, ifr: true, dfr: false, drhr: true, dmrl: true, imrl: false, nbu: true, nwu: false, nbue: true, nwue: false}}
- model: spare_allocation
  in: {needed: 2, lives: [{weibull: {shape: 2, scale: 1}}, {weibull: {shape: 2, scale: 2}}, {weibull: {shape: 2, scale: 3}}], time: 1}
  want: {reliability: 0.7998478, mean_life: 1.588939}
- model: spare_allocation
  in: {needed: 3, lives: [{exponential: {rate: 1}}, {exponential: {rate: 2}}, {exponential: {rate: 3}}], spare: {exponential: {rate: 1.5}}}
  want: {hot_spare: [0.1871795, 0.2151515, 0.2555556], cold_spare: [0.1923077, 0.2272727, 0.2777778], parts_doubled: 0.3381674, system_doubled: 0.25}
- model: renewal_count_bounds
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 2, count: 2}
  want: {minimal_repair: 0.2381033, exact: 0.7860355, even_lives: 0.8493686}
- model: policy_counts
  in: {life: {weibull: {shape: 2, scale: 1}}, time: 1.75, interval: 0.5}
  want: {run_to_failure: {failures: 1.612586}, age_replacement: {failures: 0.7901123, removals: 3.288346}, block_replacement: {failures: 0.7536063, removals: 3.753606}, minimal_repair: {failures: 3.0625}, block_minimal_repair: {failures: 0.8125}}
- model: renewal_function
  in: {life: {mixture: [{share: 0.3, of: {constant: 1}}, {share: 0.7, of: {constant: 2}}]}, time: 4}
  error: mixes fixed times
- model: ageing_classes
  in: {life: {constant: 2}}
  want: {classes: {ifr: true, dfr: false, nbu: true, nwu: false, nbue: true, nwue: false}}

# An exponential life against a gamma of the same mean, which is less variable.
- model: higher_stochastic_orders
  in: {life: {exponential: {rate: 0.5}}, other: {gamma: {shape: 2, rate: 1}}, degree: 1}
  want: {upper_ratio: false, lower_ratio: false, upper_dominance: false, lower_dominance: false}
- model: higher_stochastic_orders
  in: {life: {exponential: {rate: 0.5}}, other: {gamma: {shape: 2, rate: 1}}, degree: 3}
  want: {upper_ratio: true, lower_ratio: false, upper_dominance: true, lower_dominance: false}
- model: higher_stochastic_orders
  in: {life: {gamma: {shape: 2, rate: 1}}, other: {exponential: {rate: 0.5}}, degree: 3}
  want: {upper_ratio: false, lower_ratio: true, upper_dominance: false, lower_dominance: true}
# With equal means and variances the curves of degree 2 must cross. Those of degree 3
# need not: a third of 0 and two thirds of 3, against two thirds of 1 and a third of 4,
# each spread over a unit.
- model: higher_stochastic_orders
  in:
    life: &skewed {mixture: [{share: 0.666666666667, of: {uniform: {low: 1, high: 2}}}, {share: 0.333333333333, of: {uniform: {low: 4, high: 5}}}]}
    other: &mirrored {mixture: [{share: 0.333333333333, of: {uniform: {low: 0, high: 1}}}, {share: 0.666666666667, of: {uniform: {low: 3, high: 4}}}]}
    degree: 2
  want: {upper_dominance: false, lower_dominance: false}
- model: higher_stochastic_orders
  in: {life: *skewed, other: *mirrored, degree: 3}
  want: {upper_dominance: true, lower_dominance: true}
- model: higher_stochastic_orders
  in: {life: *mirrored, other: *skewed, degree: 3}
  want: {upper_ratio: false, lower_ratio: false, upper_dominance: false, lower_dominance: false}
- model: higher_stochastic_orders
  in: {life: {pareto: {shape: 2.5, scale: 1}}, other: {exponential: {rate: 1}}, degree: 4}
  error: finite moment of order 3

- model: total_positivity
  in: {matrix: [[0.7, 0.3], [0.5, 0.5], [0.3, 0.7]]}
  want: {holds: true}
- model: total_positivity # 0.08·0.01 is below 0.02·0.99
  in: {matrix: [[0.9, 0.08, 0.02], [0, 0.99, 0.01], [0, 0, 1]]}
  want: {holds: false, rows: [0, 1], columns: [1, 2]}
- model: total_positivity
  in: {sequence: [0, 1, 4, 6, 4, 1, 0]}
  want: {holds: true}
- model: total_positivity
  in: {sequence: [1, 0, 0, 1]}
  want: {holds: false}
- model: total_positivity
  in: {life: {gamma: {shape: 3, rate: 1}}}
  want: {holds: true}
- model: total_positivity
  in: {life: {lognormal: {mu: 0, sigma: 0.5}}}
  want: {holds: false}
- model: total_positivity
  in: {}
  error: give one of
