- model: poisson_process
  in: {rate: 0.002, time: 1000, count: 3, probability: 0.95}
  want: {probability_exactly: 0.180447, probability_at_most: 0.8571235, wait_quantile: 3147.897, spares: 5}
- model: poisson_process
  in: {rate: 0.01, time: 10000, count: 120, probability: 0.999}
  want: {probability_exactly: 0.005561065, probability_at_most: 0.9773307, wait_quantile: 15671.84, spares: 132}
- model: power_law_process
  in: {shape: 1.5, scale: 100, from: 100, to: 200, count: 2}
  want: {expected_failures: 1.828427, reliability: 0.1606661, probability_exactly: 0.2685651, mean_age: 150.4575}
- model: bernoulli_trials
  in: {probability: 0.1, trials: 10, successes: 3}
  want: {probability_exactly: 0.05739563, probability_on_last: 0.01721869, probability_at_least: 0.07019083}
- model: lifetime
  in: {life: {weibull: {shape: 2.5, scale: 1000}}, age: 600, further: 200}
  want: {reliability: 0.7566498, hazard: 0.001161895, further_reliability: 0.7455906, mean_life: 887.2638, mean_remaining_life: 438.0117}
- model: lifetime
  in: {life: {gamma: {shape: 3, rate: 0.01}}, age: 200, further: 50}
  want: {reliability: 0.6766764, hazard: 0.004, further_reliability: 0.8036531, mean_life: 300, mean_remaining_life: 180}
- model: lifetime
  in: {life: {gompertz_makeham: {base_rate: 0.001, rate: 0.0002, growth: 0.01}}, age: 200, further: 50}
  want: {reliability: 0.7205207, hazard: 0.002477811, further_reliability: 0.8642711, mean_life: 285.2062, mean_remaining_life: 154.4284}
- model: lifetime
  in: {life: {mixture: [{share: 0.3, of: {exponential: {rate: 0.02}}}, {share: 0.7, of: {exponential: {rate: 0.002}}}]}, age: 100, further: 50}
  want: {reliability: 0.6137121, hazard: 0.003190803, further_reliability: 0.8693146, mean_life: 365, mean_remaining_life: 470.2299}
- model: lifetime
  in: {life: {pareto: {shape: 3, scale: 500}}, age: 200, further: 50}
  want: {reliability: 0.3644315, hazard: 0.004285714, further_reliability: 0.813037, mean_life: 250, mean_remaining_life: 350}
- model: lifetime
  in: {life: {truncated_normal: {mu: 100, sigma: 60}}, age: 120, further: 30}
  want: {reliability: 0.3879832, hazard: 0.01702495, further_reliability: 0.5476604, mean_life: 106.2682, mean_remaining_life: 41.28982}
- model: lifetime
  in: {life: {shifted: {shift: 40, of: {exponential: {rate: 0.01}}}}, age: 100, further: 50}
  want: {reliability: 0.5488116, hazard: 0.01, further_reliability: 0.6065307, mean_life: 140, mean_remaining_life: 100}
- model: lifetime
  in: {life: {generalised_gamma: {mu: 6.907755279, sigma: 0.4, skew: 1}}, age: 600, further: 200}
  want: {reliability: 0.7566498, hazard: 0.001161895, further_reliability: 0.7455906, mean_life: 887.2638, mean_remaining_life: 438.0117}
- model: lifetime
  in: {life: {competing: [{exponential: {rate: 0.004}}, {exponential: {rate: 0.006}}]}, age: 100, further: 50}
  want: {reliability: 0.3678794, hazard: 0.01, further_reliability: 0.6065307, mean_life: 100, mean_remaining_life: 100}
- model: lifetime
  in: {life: {gumbel: {mu: 100, sigma: 2}}, age: 100}
  want: {reliability: 0.3678794, hazard: 0.5, mean_life: 98.84557}
- model: lifetime
  in: {life: {weibull: {shape: 2, scale: 100}}, age: 80, further: 20}
  want: {failure_probability: 0.3023237, mean_remaining_life: 43.34537}
- model: lifetime
  in: {life: {uniform: {high: 10}}, age: 11}
  error: reaches that age
- model: shock_ramp
  in: {shock_rate: 0.02, ramp_age: 100, ramp_power: 2, time: 150}
  want: {reliability: 0.1888756}
- model: shock_ramp
  in: {shock_rate: 0.05, ramp_age: 100, ramp_power: 1, fatal_damage: 3, time: 80}
  want: {reliability: 0.7833585}
- model: shock_renewal
  in: {gap: {gamma: {shape: 2, rate: 0.1}}, kill_probability: 0.1, time: 200}
  want: {reliability: 0.3680093, mean_life: 200}
- model: chipping_wear
  in: {blow_rate: 0.1, depth: 0.01, mean_chip: 0.0001, time: 1200}
  want: {reliability: 0.09408635, reliability_normal: 0.0983528}
- model: competing_risks
  in: {lives: [{weibull: {shape: 2, scale: 1000}}, {exponential: {rate: 0.0005}}], time: 800}
  want: {reliability: 0.3534547, incidence: [0.3700822, 0.2764632]}
- model: ageing_bound
  in: {known_age: 100, known_reliability: 0.9, time: 50}
  want: {reliability_low: 0.9486833, reliability_high: 1}
- model: ageing_bound
  in: {known_age: 100, known_reliability: 0.9, time: 200}
  want: {reliability_low: 0, reliability_high: 0.81}
- model: ageing_series_bounds
  in: {mean_lives: [400, 900], initial_hazards: [0.0005, 0.0002], time: 50}
  want: {reliability_low: 0.8348063, reliability_high: 0.9656054}
- model: ageing_series_bounds
  in: {mean_lives: [400], initial_hazards: [0.0005], time: 400}
  want: {reliability_low: 0}
