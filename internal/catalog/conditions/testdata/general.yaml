# Flehinger's four policies. The lattice cases have a period other than 1, which
# shows whether the limit of the reliability carries that factor.
- model: general_block_policy
  in: {life: {weibull: {shape: 2, scale: 1.5}}, interval: {constant: 1}, time: 3.25, from: 1.25, window: 1.5}
  want: {failures: 1.189452, preventive: 3, reliability: 0.5150821, limit_reliability: 0.5150821, cycle_length: 1, cycle_failures: 0.3873097, failure_rate: 0.3873097, preventive_rate: 1, failure_variance_rate: 0.2960301, preventive_variance_rate: 0}
- model: general_block_policy
  in: {life: {gamma: {shape: 3, rate: 2}}, interval: {gamma: {shape: 2, rate: 2}}, time: 3.25, from: 1.25, window: 1.5}
  want: {failures: 1.131195, preventive: 3.000001, reliability: 0.5055367, limit_reliability: 0.5072123, cycle_length: 1, cycle_failures: 0.3877551, failure_rate: 0.3877551, preventive_rate: 1, failure_variance_rate: 0.2627179, preventive_variance_rate: 0.5}
- model: general_age_policy
  in: {life: {weibull: {shape: 2, scale: 1.5}}, interval: {constant: 1}, time: 3.25, from: 1.25, window: 1.5}
  want: {failures: 1.264360, preventive: 2.048888, reliability: 0.5103685, limit_reliability: 0.5136490, cycle_length: 1.356378, cycle_failures: 0.5596235, failure_rate: 0.4125867, preventive_rate: 0.7372576, failure_variance_rate: 0.3538045, preventive_variance_rate: 0.1547473}
- model: general_age_policy
  in: {life: {gamma: {shape: 3, rate: 2}}, interval: {gamma: {shape: 2, rate: 2}}, time: 3.25, from: 1.25, window: 1.5}
  want: {failures: 1.156000, preventive: 2.695200, reliability: 0.5001168, limit_reliability: 0.5004129, cycle_length: 1.136364, cycle_failures: 0.4545455, failure_rate: 0.4, preventive_rate: 0.88, failure_variance_rate: 0.2848, preventive_variance_rate: 0.589952}
- model: general_check_outs
  in: {life: {gamma: {shape: 2, rate: 2}}, idle_time: 1, use_time: 0.333333333333333, idle_wear: 0.5, interval: 0.5, time: 3.25, from: 1.25, window: 1.5}
  want: {failures: 0.8740100, preventive: 0.7157179, reliability: 0.6233321, limit_reliability: 0.6196607, cycle_length: 3.670897, cycle_failures: 1.158740, failure_rate: 0.3156557, preventive_rate: 0.2724130, failure_variance_rate: 0.3075827, preventive_variance_rate: 0.1799732}
- model: general_marginal_testing
  in: {good: {weibull: {shape: 2, scale: 1.5}}, marginal: {exponential: {rate: 1}}, sudden: 0.1, interval: 0.5, time: 3.25, from: 1.25, window: 1.5}
  want: {failures: 0.5222153, preventive: 1.218844, reliability: 0.7255827, limit_reliability: 0.7310195, cycle_length: 2.148044, cycle_failures: 0.4120964, failure_rate: 0.1918473, preventive_rate: 0.4655399, failure_variance_rate: 0.1548403, preventive_variance_rate: 0.1913592}
# A removal at the very end counts, though 0.3/0.1 rounds below 3.
- model: general_block_policy
  in: {life: {exponential: {rate: 2}}, interval: {constant: 0.1}, time: 0.3}
  want: {preventive: 3, failures: 0.6}
# Times off the grid: with no ageing, failures are Poisson whatever the policy.
- model: general_age_policy
  in: {life: {exponential: {rate: 1}}, interval: {constant: 1}, time: 2.3456, from: 0.777, window: 0.4321}
  want: {failures: 2.3456, reliability: 0.6491445, limit_reliability: 0.6491445, failure_variance_rate: 1}
  tolerance: 1e-4
- model: general_age_policy
  in: {life: {constant: 2}, interval: {constant: 1}}
  error: must be random
- model: general_age_policy
  in: {life: {exponential: {rate: 1}}, interval: {constant: 1}, time: 1e9}
  error: too long
