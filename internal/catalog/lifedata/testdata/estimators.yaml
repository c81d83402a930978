- model: estimate_fixed_exposure
  in: {failures: 2, exposure: 1000, time: 200, count: 1}
  want: {rate_umvue: 0.002, mean_life_umvue: null, mean_life_nearly_unbiased: 333.3333, reliability_mle: 0.67032, reliability_umvue: 0.64, count_probability_umvue: 0.32, rate_low: 0.0003553615, rate_high: 0.006295794}
- model: estimate_fixed_exposure
  in: {failures: 0, exposure: 5000, time: 100, count: 1}
  want: {rate_umvue: 0, mean_life_nearly_unbiased: 5000, reliability_mle: 1, reliability_umvue: 1, count_probability_umvue: 0, rate_low: 0, rate_high: 0.0005991465}
- model: estimate_fixed_exposure
  in: {failures: 2, exposure: 1000, time: 1000}
  want: {reliability_umvue: null}
- model: estimate_failure_stopped
  in: {scheme: not_replaced, units: 10, failure_times: [35, 80, 150, 210, 340], time: 100, count: 1}
  want: {exposure: 2515, mean_life_umvue: 503, rate_mle: 0.001988072, rate_umvue: 0.001590457, reliability_mle: 0.819708, reliability_umvue: 0.8501912, count_probability_umvue: 0.1408184, rate_low: 0.0007833597, rate_high: 0.00363957}
- model: estimate_failure_stopped
  in: {scheme: replaced, units: 4, failure_times: [20, 55, 130], time: 600, count: 1}
  want: {exposure: 520, mean_life_umvue: 173.3333, rate_mle: 0.005769231, rate_umvue: 0.003846154, reliability_mle: 0.03138145, reliability_umvue: 0, count_probability_umvue: 0, rate_low: 0.001572484, rate_high: 0.0121073}
- model: estimate_failure_stopped
  in: {scheme: one_by_one, units: 7, failure_times: [12, 40, 71], cutoff: 100, time: 50, count: 1}
  want: {exposure: 523, mean_life_umvue: 174.3333, rate_mle: 0.005736138, rate_umvue: 0.003824092, reliability_mle: 0.7506567, reliability_umvue: 0.8179352, count_probability_umvue: 0.172925, rate_low: 0.001563464, rate_high: 0.01203785}
- model: estimate_failure_stopped
  in: {scheme: one_by_one, units: 7, failure_times: [12], time: 50}
  error: needs a cutoff
- model: estimate_failure_stopped
  in: {scheme: not_replaced, units: 1, failure_times: [12, 13], time: 50}
  error: more failure_times than units
- model: estimate_hybrid_test
  in: {stop_failures: 4, stop_exposure: 1000, failure_exposures: [90, 310, 520, 800], time: 100}
  want: {rate_mle: 0.005, rate_umvue: 0.00375, mean_life_umvue: null, mean_life_nearly_unbiased: 200, reliability_umvue: 0.6699219}
- model: estimate_hybrid_test
  in: {stop_failures: 4, stop_exposure: 1000, failure_exposures: [250, 700], time: 100}
  want: {rate_mle: 0.002, rate_umvue: 0.002, mean_life_nearly_unbiased: 333.3333, reliability_umvue: 0.81}
- model: estimate_hybrid_test
  in: {stop_failures: 4, stop_exposure: 1000, failure_exposures: [1250], time: 100}
  error: after the test was to stop
- model: time_censored_bias
  in: {units: 5, age_ratio: 0.5}
  want: {rate_mle: 1.143692, rate_less_one: 0.6469928, mean_life_mle: 1.182906}
- model: time_censored_bias
  in: {units: 20, age_ratio: 0.1}
  want: {rate_mle: 1.026792, rate_less_one: 0.5681306, mean_life_mle: 1.137113}
- model: time_censored_bias
  in: {units: 5, age_ratio: 100}
  want: {rate_mle: 1.25, rate_less_one: 1, mean_life_mle: 1}
- model: estimate_like_parts
  in: {stop: exposure, failures: 3, exposure: 1000, units: 3, time: 100}
  want: {series: 0.343, parallel: 0.994, standby: 0.999}
- model: estimate_like_parts
  in: {stop: failure, failures: 5, exposure: 1000, units: 3, time: 100}
  want: {series: 0.2401, parallel: 0.9796, standby: 0.9963}
- model: estimate_like_parts
  in: {stop: exposure, failures: 70, exposure: 1000, units: 60, time: 1}
  want: {parallel: 1}
- model: estimate_like_parts
  in: {stop: exposure, failures: 3, exposure: 1000, units: 3, time: 400}
  want: {series: null, parallel: null, standby: 0.936}
- model: estimate_unlike_series
  in: {stop: exposure, failures: [2, 5, 0], exposures: [1000, 4000, 800], time: 50}
  want: {reliability_umvue: 0.8474864}
- model: estimate_unlike_series
  in: {stop: failure, failures: [2, 0], exposures: [1000, 800], time: 50}
  error: at least one
- model: estimate_cause_rates
  in: {failures: [4, 6], exposure: 2500}
  want: {rates_mle: [0.0016, 0.0024], rates_umvue: [0.00144, 0.00216]}
- model: estimate_power_law_reliability
  in: {failures: 10, watched: 1000, shape: 2, time: 100}
  want: {reliability_umvue: 0.9043821, reliability_conservative: 0.3486784, mean_rate: 0.01}
- model: estimate_minimal_repair
  in: {units: 20, failures: 7}
  want: {reliability_umvue: 0.6983373}
- model: estimate_demands
  in: {stop: trials, trials: 100, successes: 97, demands: 10}
  want: {success_umvue: 0.97, trials_per_success_umvue: null, run_umvue: 0.7265306, one_failure_umvue: 0.2476809}
- model: estimate_demands
  in: {stop: successes, trials: 105, successes: 100, demands: 10}
  want: {success_umvue: 0.9519231, trials_per_success_umvue: 1.05, run_umvue: 0.5968847}
- model: estimate_demands
  in: {stop: failures, trials: 105, successes: 100, demands: 10}
  want: {success_umvue: 0.9615385, run_umvue: 0.6632052}
- model: estimate_complete_sample
  in: {values: [0.42, 0.77, 0.91, 0.58, 0.83], sigma: 0.2, confidence: 0.95}
  want: {mean: 0.702, variance: 0.031736, exponential_variance: 0.492804, power_mle: 2.558549, power_moments: 2.355705, normal_low: 0.5266955, normal_high: 0.8773045, uniform_end: 0.91, uniform_high: 1.656713}
- model: estimate_availability
  in: {up_times: [90, 90], down_times: [5, 15]}
  want: {availability: 0.9, std_error: 0.045}
- model: compare_rates
  in: {failures_1: 15, failures_2: 5, exposure_share: 0.5}
  want: {p_first_higher: 0.02069473, p_two_sided: 0.04138947}
- model: compare_rates
  in: {failures_1: 7, failures_2: 3, exposure_share: 0.2}
  want: {p_first_higher: 0.0008643584}
