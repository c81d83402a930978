- model: one_unit
  in: {failure_rate: 0.02, repair_rate: 0.5, time: 3, span: 10}
  want: {availability: 0.9615385, up_from_up: 0.9696206, up_from_down: 0.7594845, share_from_up: 0.9810124, share_from_down: 0.4746894, interval_reliability: 0.7938582}
- model: total_downtime
  in: {mean_up: 100, sd_up: 50, mean_down: 1, sd_down: 1, time: 1000, limit: 15}
  want: {mean: 9.90099, variance: 12.13238, exceeds_normal: 0.07160995}
- model: total_downtime
  in: {mean_up: 200, sd_up: 200, mean_down: 5.72, sd_down: 5.72, time: 1000, limit: 50}
  want: {mean: 27.80478, variance: 300.644, exceeds_normal: 0.1002606, exceeds_exponential: 0.1075457}
- model: total_downtime
  in: {mean_up: 200, sd_up: 200, mean_down: 5.605117, sd_down: 5.605117, time: 1000, limit: 50}
  want: {exceeds_exponential: 0.1}
- model: machine_repair
  in: {units: 2, crews: 1, failure_rate: 1, repair_rate: 9}
  want: {steady: [0.01980198, 0.1782178, 0.8019802], availability: 0.980198, mean_up: 5.5, mean_down: 0.1111111, residual_up: 5.909091}
- model: machine_repair
  in: {units: 4, crews: 2, need: 2, failure_rate: 0.1, repair_rate: 1}
  want: {steady: [0.0002045966, 0.004091932, 0.04091932, 0.2727955, 0.6819887], availability: 0.9957035, mean_up: 121.6667, mean_down: 0.525, residual_up: 134.5662}
- model: machine_repair
  in: {units: 3, active: 1, crews: 2, failure_rate: 0.2, standby_failure_rate: 0.05, repair_rate: 1}
  want: {steady: [0.002795899, 0.02795899, 0.2236719, 0.7455732], availability: 0.9972041, mean_up: 178.3333, mean_down: 0.5, residual_up: 197.6729}
- model: machine_repair
  in: {units: 2, crews: 1, failure_rate: 1, repair_rate: 6}
  want: {residual_up: 4.375}
- model: machine_repair
  in: {units: 5000000, failure_rate: 1, repair_rate: 6}
  error: the limit is 1000000 states
- model: markov_chain
  in: {rates: [[-6, 6, 0], [1, -7, 6], [0, 2, -2]], start: 2, time: 0.2}
  want: {at: [0.01598306, 0.188916, 0.7951009], steady: [0.04, 0.24, 0.72], embedded: [0.07142857, 0.5, 0.4285714]}
- model: markov_chain
  in: {rates: [[-1, 1, 0], [0, -4, 4], [9, 0, -9]], time: 0.3}
  want: {at: [0.7986711, 0.1506852, 0.05064368], steady: [0.7346939, 0.1836735, 0.08163265], embedded: [0.3333333, 0.3333333, 0.3333333]}
- model: markov_chain
  in: {transitions: [{from: 0, to: 1, rate: 1}, {from: 1, to: 2, rate: 2}, {from: 2, to: 0, rate: 3}], time: 1}
  want: {at: [0.5616287, 0.2769324, 0.1614389], steady: [0.5454545, 0.2727273, 0.1818182], embedded: [0.3333333, 0.3333333, 0.3333333]}
- model: markov_chain
  in: {rates: [[0, 6, 0], [1, 0, 6], [0, 2, 0]], start: 2, time: 1, down: [0]}
  want: {unavailability: 0.04, first_failure: {mean: 4.5, variance: 19.25, reliability: 0.8173664}}
- model: markov_chain
  in: {rates: [[0, 1], [1, 0]], down: [2]}
  error: no state 2
- model: markov_chain
  in: {rates: [[0, 1], [1]]}
  error: must be square
- model: independent_units
  in: {units: 3, start: 2, failure_rate: 0.1, repair_rate: 1, time: 2}
  want: {good: [0.001252261, 0.03376042, 0.2820338, 0.6829535]}
- model: first_passage
  in: {units: 2, crews: 1, failure_rate: 1, repair_rate: 6, time: 1}
  want: {reliability: 0.8173664, mean: 4.5, variance: 19.25}
- model: first_passage
  in: {units: 3, crews: 1, failure_rate: 0.1, repair_rate: 1, time: 100}
  want: {reliability: 0.6749184, mean: 251.6667, variance: 62469.44}
- model: first_passage
  in: {units: 4, crews: 2, need: 2, start: 4, failure_rate: 0.1, repair_rate: 1, time: 100}
  want: {reliability: 0.4800752, mean: 135.8333, variance: 18125.69}
- model: first_passage
  in: {units: 2, failure_rate: 1e-9, repair_rate: 1, time: 1e9}
  want: {unreliability: 2e-9, mean: 5e17}
- model: estimate_markov_rates
  in: {jumps: [[0, 71, 0], [72, 0, 428], [0, 429, 0]], times: [12, 72, 214]}
  want: {rates: [[0, 5.916667, 0], [1, 0, 5.944444], [0, 2.004673, 0]], exit_umvue: [5.833333, 6.930556, 2], occupancy: [0.04026846, 0.2416107, 0.7181208]}
- model: estimate_markov_rates
  in: {path: [{state: 0, length: 4}, {state: 1, length: 1}, {state: 0, length: 6}]}
  want: {rates: [[0, 0.1], [1, 0]], exit_umvue: [null, null]}
- model: estimate_machine_repair
  in: {active: 2, crews: 1, failures: [72, 429], repairs: [71, 428], times: [12, 72, 214]}
  want: {failure_rate: 1.002, repair_rate: 5.940476}
- model: estimate_machine_repair
  in: {active: 3, crews: 2, failures: [14, 140, 347], repairs: [14, 139, 346], times: [1.4, 13.9, 69.4, 115.3]}
  want: {failure_rate: 1.004813, repair_rate: 4.99}
