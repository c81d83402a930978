- model: k_of_n
  in: {need: 1, units: 3, life: {exponential: {rate: 1}}, time: 0.05}
  want: {reliability: 0.999884, unreliability: 1.160042e-4, mean: 1.833333}
- model: k_of_n
  in: {need: 2, units: 4, life: {weibull: {shape: 2, scale: 1000}}, time: 700}
  want: {reliability: 0.835038, mean: 995.976}
- model: k_of_n # a long series is one unit at the summed rate
  in: {need: 100000, units: 100000, life: {exponential: {rate: 1}}, time: 1e-5}
  want: {reliability: 0.3678794, mean: 1e-5}
- model: k_of_n
  in: {need: 1, units: 2, life: {pareto: {shape: 0.9, scale: 1}}, time: 0}
  want: {reliability: 1, mean: null}
- model: k_of_n
  in: {need: 5, units: 4, life: {constant: 1}, time: 1}
  error: only 4 units
- model: structure # r1(1 - q2 q3), and its derivatives
  in: {paths: [[1, 2], [1, 3]], reliabilities: [0.99, 0.9, 0.8]}
  want: {reliability: 0.9702, unreliability: 0.0298, importance: [0.98, 0.198, 0.099]}
- model: structure
  in: {paths: [[1, 4]], reliabilities: [0.99, 0.9, 0.8]}
  error: not among the 3
- model: series_parallel
  in: {reliabilities: [0.95, 0.9], copies: 2}
  want: {redundant_stages: 0.987525, redundant_chains: 0.978975}
- model: series_parallel
  in: {reliabilities: [0.9, 0.9], copies: 2}
  want: {redundant_stages: 0.9801, redundant_chains: 0.9639}
- model: common_shock
  in: {need: 2, units: 3, shock_rate: 0.01, kill_probability: 0.2, time: 100}
  want: {reliability: 0.8653232, mean: 423.4973}
- model: common_shock # every shock is fatal
  in: {need: 1, units: 60, shock_rate: 0.01, kill_probability: 1, time: 100}
  want: {reliability: 0.3678794, mean: 100}
- model: marshall_olkin
  in: {rate_1: 0.01, rate_2: 0.02, common_rate: 0.005, time: 30}
  want: {series: 0.3499377, parallel: 0.760057, parallel_mean: 78.09524}
- model: load_sharing
  in: {rate_1: 0.01, rate_2: 0.02, rate_1_alone: 0.03, rate_2_alone: 0.05, time: 40}
  want: {reliability: 0.625079, mean: 62.22222, variance: 2024.691}
- model: switches
  in: {open: 0.1, short: 0.05, in_series: 2, in_parallel: 2}
  want: {series: 0.8075, parallel: 0.8925, redundant_stages: 0.9705938, redundant_chains: 0.9589062, best_in_series: 1, best_in_parallel: 2}
- model: switches
  in: {open: 0.1, short: 0, in_series: 1, in_parallel: 3}
  want: {parallel: 0.999, best_in_series: 1, best_in_parallel: null}
- model: switches
  in: {open: 0.7, short: 0.5, in_series: 2, in_parallel: 2}
  error: more than 1
- model: switch_network
  in: {paths: [[1, 2], [4, 5], [1, 3, 5], [4, 3, 2]], open: 0.1, short: 0.05}
  want: {open: 0.02152, short: 0.005219375}
- model: switch_network
  in: {paths: [[1], [2, 3], [4, 5]], open: 0.1, short: 0.05}
  want: {open: 0.00361, short: 0.05474406}
- model: cold_standby
  in: {units: 3, life: {exponential: {rate: 0.001}}, time: 1000}
  want: {reliability: 0.9196986, mean: 3000, variance: 3e6}
- model: cold_standby
  in: {units: 4, life: {normal: {mu: 100, sigma: 10}}, time: 350}
  want: {reliability: 0.9937903}
- model: cold_standby # a Weibull of shape 1 takes the general route
  in: {units: 3, life: {weibull: {shape: 1, scale: 1000}}, time: 1000}
  want: {reliability: 0.9196986}
- model: cold_standby # 1 - 1/3!
  in: {units: 3, life: {uniform: {low: 0, high: 1}}, time: 1}
  want: {reliability: 0.8333333}
- model: pure_death
  in: {rates: [0.014, 0.012, 0.01], time: 100}
  want: {reliability: 0.8826253, mean: 254.7619, variance: 22046.49}
- model: pure_death
  in: {rates: [0.1, 0.1, 0.1, 0.1], catastrophe_rate: 0.005, time: 20}
  want: {reliability: 0.7755574, mean: 35.45951, variance: 390.0069}
- model: standby_branches
  in: {common_rate: 0.001, branch_rate: 0.004, unit_rate: 0.01, time: 100}
  want: {reliability: 0.7883932, mean: 209.8765, variance: 17515.62}
