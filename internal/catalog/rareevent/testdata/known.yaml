- {model: sampling_effort, in: {chance: 1e-6, half_width: 0.1, confidence: 0.95}, want: {runs: 3.841455e8}}
- {model: tail_importance_sampling, in: {rate: 1, threshold: 10, sampling_rate: 0.1}, want: {chance: 4.539993e-5, variance: 2.742725e-8}}
- {model: tail_importance_sampling, in: {rate: 1, threshold: 10, sampling_rate: 2}, want: {variance: null, runs: null}}
# The best rate is (11 − √101)/10.
- {model: tail_importance_sampling, in: {rate: 1, threshold: 10}, want: {sampling_rate: 0.09501244}}
# Example 12.4.1, whose first row and chance of failure are misprinted.
- model: zero_variance_sampling
  in:
    jumps: [[0, 0.1, 0.9, 0, 0, 0], [0.8, 0, 0, 0.2, 0, 0], [0, 0, 0, 0, 1, 0], [0, 0.9, 0, 0, 0, 0.1], [0.6, 0, 0.3, 0, 0, 0.1], [0, 0, 0, 0, 0, 0]]
    failed: [5]
  want:
    cycle_failure: [0.1310105, 0.02439024, 0.1428571, 0.1219512, 0.1428571]
    jumps: [[0, 0.01861702, 0.9813830], [0, 0, 0, 1], [0, 0, 0, 0, 1], [0, 0.18, 0, 0, 0, 0.82], [0, 0, 0.3, 0, 0, 0.7]]
- {model: birth_death_sampling, in: {upward: [0.1, 0.2, 0.1, 0.3]}, want: {cycle_failure: 8.880995e-4, upward: [1, 0.92, 0.8043478, 0.9129730]}}
- model: rare_unavailability
  in: {types: &c [{count: 3, failure_rate: 1e-2, repair_rate: 1, down_at: 3}, {count: 3, failure_rate: 1e-4, repair_rate: 0.5, down_at: 2}], samples: 1000}
  want: {cycle_failure: {exact: 2.002178e-4}, cycle_time: {exact: 34.03320}, mean_time_to_failure: {exact: 169980.9}, unavailability: {exact: 6.061720e-6}}
- model: rare_unavailability
  in: {types: *c, scheme: crude, samples: 1000}
  want: {unavailability: {estimate: null, high: null}}
- {model: rare_unavailability, in: {types: [{count: 3, failure_rate: 1, repair_rate: 1}]}, error: say when the system is down}
- model: failure_biasing_error
  in: {types: *c}
  want: {cycle_failure: 2.002178e-4, crude: 70.66514, simple: 3.690601, balanced: 5.343225, balanced2: 5.343225, bias2: 1.431410, distance: 1.085747, balanced1: 3.953316}
- model: failure_biasing_error
  in: {types: [{count: 4, failure_rate: 1e-2, repair_rate: 1, down_at: 4}, {count: 2, failure_rate: 1e-4, repair_rate: 1, down_at: 2}]}
  want: {cycle_failure: 6.428985e-6, crude: 394.3914, simple: 30.05441, balanced: 9.894761, balanced2: 9.894761, bias2: 2.476733, distance: 2.895866, balanced1: 6.386780}
- model: failure_biasing_error
  in: {types: [{count: 4, failure_rate: 1e-3, repair_rate: 1, down_at: 4}, {count: 2, failure_rate: 1e-6, repair_rate: 1, down_at: 2}]}
  want: {cycle_failure: 6.492765e-9, crude: 12410.38, simple: 306.7888, balanced: 10.34190, balanced2: 10.34190, bias2: 5.053788, distance: 5.278065, balanced1: 6.675289}
- model: rare_unreliability
  in: {types: &pairs [&pair {count: 2, failure_rate: 1e-4, repair_rate: 1, down_at: 2}, *pair], time: 1, samples: 1000}
  want: {unreliability: {exact: 1.471393e-8}}
- {model: rare_unreliability, in: {types: *pairs, time: 10, samples: 1000}, want: {unreliability: {exact: 3.599058e-7}}}
- {model: rare_unreliability, in: {types: *pairs, crews: 1, time: 1, samples: 1000}, want: {unreliability: {exact: 1.471412e-8}}}
- {model: rare_unreliability, in: {types: *pairs, crews: 1, time: 10, samples: 1000}, want: {unreliability: {exact: 3.599617e-7}}}
- model: rare_unreliability
  in: {types: [{count: 4, failure_rate: 1e-3, repair_rate: 1}], down_at: 2, time: 10, samples: 1000}
  want: {stages: [0.03921056, 1.073279e-4], unreliability: {exact: 1.073279e-4}}
- model: rare_unreliability
  in:
    types: &unlike [{failure_rate: 1e-3, repair_rate: 1}, {failure_rate: 1e-4, repair_rate: 1}, {failure_rate: 1e-5, repair_rate: 1}]
    down_at: 2
    crews: 1
    time: 0.5
    samples: 1000
  want: {unreliability: {exact: 2.364372e-8}}
- {model: rare_unreliability, in: {types: *unlike, down_at: 2, crews: 1, time: 10, samples: 1000}, want: {unreliability: {exact: 1.995031e-6}}}
- model: rare_unreliability
  in: {types: [{count: 5, failure_rate: 0.01, repair_rate: 1}], consecutive: 2, crews: 5, time: 10, samples: 1000}
  want: {stages: [0.3934693, 0.01655068], unreliability: {exact: 0.006878934}}
