- model: two_unit_general
  in: {rate_both: 0.02, rate_alone: 0.01, repair: {constant: 1}}
  want: {mean: 5125.042, variance: 2.626104e+07, steady: [9.867582e-05, 0.01970233, 0.980199]}
- model: two_unit_general
  in: {rate_both: 0.02, rate_alone: 0.01, repair: {uniform: {low: 0, high: 2}}}
  want: {mean: 5133.389, variance: 2.634499e+07, steady: [0.0001313471, 0.01966933, 0.9801993]}
- model: two_unit_general
  in: {rate_both: 0.02, rate_alone: 0.01, repair: {gamma: {shape: 2, rate: 2}}, time: 1000}
  want: {mean: 5137.531, variance: 2.638671e+07, reliability: 0.8232204, steady: [0.00014752, 0.019653, 0.9801995]}
- model: two_unit_dissimilar
  in: {rate_1: 1, rate_2: 2, repair_1: {exponential: {rate: 6}}, repair_2: {exponential: {rate: 10}}, time: 1}
  want: {mean: 3.026316, variance: 8.637812, reliability: 0.7336741}
- model: two_unit_dissimilar
  in: {rate_1: 0.01, rate_2: 0.02, repair_1: {constant: 5}, repair_2: {constant: 3}}
  want: {mean: 717.3652, variance: 511882.8}
- model: standby_changeover
  in: {failure_rate: 0.01, switch_failure: 0.05, repair: {exponential: {rate: 0.2}}, time: 500}
  want: {mean: 1097.5, variance: 1199994, reliability: 0.6347343}
- model: standby_mean_life
  in: {life: {weibull: {shape: 2, scale: 100}}, repair: {constant: 10}}
  want: {fails_first: 0.009950166, mean: 8995.277}
- model: series_repair
  in: {failure_rates: [0.01, 0.02], repairs: [{exponential: {rate: 0.5}}, {gamma: {shape: 2, rate: 0.4}}], time: 5}
  want: {availability: 0.8928571, down: [0.01785714, 0.08928571], up: 0.9142242}
- model: series_repair
  in: {failure_rates: [0.01], repairs: [{constant: 0.01}], time: 100000}
  want: {up: 0.99990001}
- model: series_repair
  in: {failure_rates: [0.01], repairs: [{constant: 1}], time: 0}
  want: {up: 1}
- model: semi_markov_moments
  in: {jumps: [[0, 0, 1], [0.2, 0, 0.8], [0.1, 0.9, 0]], means: [8, 2, 50], variances: [16, 1, 400]}
  want: {embedded: [0.1284404, 0.412844, 0.4587156], steady: [0.04145078, 0.03330866, 0.9252406], passage_means: [150, 185], passage_variances: [26489.29, 26265.36], recurrence_mean: 193, recurrence_second_moment: 63530.36}
- model: semi_markov_moments
  in: {jumps: [[0, 0.9], [1, 0]], means: [1, 1], variances: [0, 0]}
  error: row 0 sum to 0.9
- model: close_events
  in: {rate: 0.1, gap: 2}
  want: {mean: 65.16656}
- model: alternating_renewal
  in: {life: {exponential: {rate: 5}}, repair: {gamma: {shape: 2, rate: 1}}, time: 1, span: 0.1}
  want: {up: 0.07030298, failures: 1.130354, interval_reliability: 0.04264091, availability: 0.09090909, interval_reliability_limit: 0.05513915}
- model: alternating_renewal
  in: {life: {gamma: {shape: 2, rate: 1}}, repair: {exponential: {rate: 4}}, time: 1, span: 0.5}
  want: {up: 0.9110165, failures: 0.274011, interval_reliability: 0.705798, availability: 0.8888889, interval_reliability_limit: 0.673923}
- model: alternating_renewal
  in: {life: {gamma: {shape: 2, rate: 0.02}}, repair: {exponential: {rate: 0.25}}, wait: {exponential: {rate: 0.5}}, time: 60, span: 24}
  want: {up: 0.9487584, failures: 0.3627214, interval_reliability: 0.7394263, availability: 0.9433962, interval_reliability_limit: 0.7238598}
