- model: delay_time_component
  in: {onset: {weibull: {shape: 1, scale: 300}}, delay: {weibull: {shape: 1, scale: 60}}, detection: 1, interval: 30, failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.216323, inspections: 10.29201, cycle_length: 312.9794, cost_rate: 7.432051, best_interval: 27.7006, best_cost_rate: 7.420742, no_inspection_cost_rate: 13.888889}
  tolerance: 1e-5
- model: delay_time_schedule
  in: {onset: {weibull: {shape: 1, scale: 300}}, delay: {weibull: {shape: 1, scale: 60}}, detection: 1, ages: [30, 60], failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.216323, inspections: 10.29201, cycle_length: 312.9794, cost_rate: 7.432051, periodic_cost_rate: 7.420742}
  tolerance: 1e-5
- model: delay_time_component
  in: {onset: {weibull: {shape: 2, scale: 400}}, delay: {weibull: {shape: 1.5, scale: 60}}, detection: 1, interval: 30, failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.127044, inspections: 12.18932, cycle_length: 368.3666, cost_rate: 5.605675, best_interval: 31.4613, best_cost_rate: 5.60109, no_inspection_cost_rate: 12.235245}
  tolerance: 1e-5
- model: delay_time_schedule
  in: {onset: {weibull: {shape: 2, scale: 400}}, delay: {weibull: {shape: 1.5, scale: 60}}, detection: 1, ages: [30, 60], failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.127044, inspections: 12.18932, cycle_length: 368.3666, cost_rate: 5.605675, periodic_cost_rate: 5.60109}
  tolerance: 1e-5
- model: delay_time_component
  in: {onset: {weibull: {shape: 2, scale: 400}}, delay: {weibull: {shape: 1.5, scale: 60}}, detection: 0.7, interval: 30, failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.260263, inspections: 12.37313, cycle_length: 375.8595, cost_rate: 7.011911, best_interval: 24.8029, best_cost_rate: 6.942091, no_inspection_cost_rate: 12.235245}
  tolerance: 1e-5
- model: delay_time_schedule
  in: {onset: {weibull: {shape: 2, scale: 400}}, delay: {weibull: {shape: 1.5, scale: 60}}, detection: 0.7, ages: [30, 60], failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.260263, inspections: 12.37313, cycle_length: 375.8595, cost_rate: 7.011911, periodic_cost_rate: 6.942091}
  tolerance: 1e-5
- model: delay_time_component
  in: {onset: {weibull: {shape: 0.8, scale: 400}}, delay: {weibull: {shape: 0.7, scale: 60}}, detection: 0.7, interval: 30, failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.39187, inspections: 15.49068, cycle_length: 471.3589, cost_rate: 7.160774, best_interval: 36.5142, best_cost_rate: 7.121647, no_inspection_cost_rate: 9.449105}
  tolerance: 1e-5
- model: delay_time_schedule
  in: {onset: {weibull: {shape: 0.8, scale: 400}}, delay: {weibull: {shape: 0.7, scale: 60}}, detection: 0.7, ages: [30, 60], failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {failure_probability: 0.39187, inspections: 15.49068, cycle_length: 471.3589, cost_rate: 7.160774, periodic_cost_rate: 7.121647}
  tolerance: 1e-5
# A part that does not age gains nothing from an uneven schedule, or from replacement.
- model: delay_time_schedule
  in: {onset: {weibull: {shape: 1, scale: 300}}, delay: {weibull: {shape: 1, scale: 60}}, failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {then_every: 27.7006, cost_rate: 7.420742}
  tolerance: 1e-5
- model: delay_time_replacement
  in: {onset: {weibull: {shape: 1, scale: 300}}, delay: {weibull: {shape: 1, scale: 60}}, failure_cost: 5000, preventive_cost: 800, inspection_cost: 60}
  want: {interval: 27.7006, age: null, cost_rate: 7.420742}
  tolerance: 1e-5
# With no delay, this is age replacement.
- model: delay_time_replacement
  in: {onset: {weibull: {shape: 2.5, scale: 1000}}, delay: {exponential: {rate: 1}}, zero_delay: 1, failure_cost: 5, preventive_cost: 1, inspection_cost: 0.1}
  want: {interval: null, age: 493.047, cost_rate: 0.00346204}
  tolerance: 1e-5
- model: delay_time_component
  in: {onset: {constant: 5}, delay: {exponential: {rate: 1}}, interval: 1}
  error: exponential, weibull or lognormal
