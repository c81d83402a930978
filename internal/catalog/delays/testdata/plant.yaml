- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {exponential: {rate: 0.05}}, detection: 1, interval: 10, failure_cost: 1000, preventive_cost: 150, inspection_cost: 200}
  want: {breakdown_share: 0.21306132, cost_rate: 86.220424, best_interval: 7.79489, best_cost_rate: 84.870936}
  tolerance: 3e-6
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {weibull: {shape: 1, scale: 20}}, detection: 0.7, interval: 10, failure_cost: 1000, preventive_cost: 150, inspection_cost: 200}
  want: {breakdown_share: 0.32661418, cost_rate: 105.524411, best_interval: 6.38992, best_cost_rate: 101.047755}
  tolerance: 3e-6
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {weibull: {shape: 2, scale: 20}}, detection: 0.7, interval: 10, failure_cost: 1000, preventive_cost: 150, inspection_cost: 200}
  want: {breakdown_share: 0.21947573, cost_rate: 87.310873, best_interval: 6.45807, best_cost_rate: 81.236016}
  tolerance: 3e-6
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {weibull: {shape: 0.6, scale: 20}}, detection: 0.7, interval: 10, failure_cost: 1000, preventive_cost: 150, inspection_cost: 200}
  want: {breakdown_share: 0.41224629, cost_rate: 120.08187, best_interval: 7.33994, best_cost_rate: 118.567035}
  tolerance: 3e-6
- model: delay_time_plant
  in: {defect_rate: 1.356, delay: {exponential: {rate: 0.179}}, zero_delay: 0.5546, detection: 0.9, interval: 10, failure_cost: 1000, preventive_cost: 150, inspection_cost: 200}
  want: {breakdown_share: 0.81027802, cost_rate: 1157.32644, best_interval: 2.25843, best_cost_rate: 1037.32543}
  tolerance: 3e-6
# The extrusion press, by equation 4.16.
- model: delay_time_plant
  in: {defect_rate: 1.356, delay: {exponential: {rate: 0.179}}, zero_delay: 0.5546, detection: 0.9, interval: 1}
  want: {failures_per_period: 0.81289645}
- model: delay_time_plant
  in: {defect_rate: 1.356, delay: {exponential: {rate: 0.179}}, zero_delay: 0.5546, detection: 0.9, interval: 7}
  want: {failures_per_period: 7.25894914}
- model: delay_time_plant
  in: {defect_rate: 1.356, delay: {exponential: {rate: 0.179}}, zero_delay: 0.5546, detection: 0.9, interval: 14}
  want: {failures_per_period: 16.1721495}
- model: delay_time_plant
  in: {defect_rate: 1.356, delay: {exponential: {rate: 0.179}}, zero_delay: 0.5546, detection: 0.9, interval: 21}
  want: {failures_per_period: 25.5031648}
# Equations 4.2 and 4.3, with b(10) from the first case.
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {exponential: {rate: 0.05}}, interval: 10, failure_cost: 1000, inspection_cost: 200, failure_downtime: 0.5, inspection_downtime: 0.25}
  want: {cost_rate: 61.085136, downtime_rate: 0.045176714}
# An inspection that costs more than all that it could save.
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {exponential: {rate: 0.05}}, failure_cost: 1000, inspection_cost: 4001}
  want: {best_interval: null, best_cost_rate: 200}
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {weibull: {shape: 2, scale: 20}}, interval: 5, opportunistic: true}
  error: exponential delay
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {exponential: {rate: 0.05}}}
  error: failure_cost
- model: delay_time_from_new
  in: {defect_rate: 0.2, delay: {exponential: {rate: 0.05}}, detection: 0.7, interval: 10, horizon: 40}
  want: {failures_by_period: [0.42612264, 0.61190438, 0.64570908, 0.65186016], failure_rate: 0.058389906}
- model: delay_time_from_new
  in: {defect_rate: 0.2, delay: {weibull: {shape: 1, scale: 20}}, detection: 0.7, interval: 10, horizon: 40}
  want: {failures_by_period: [0.42612264, 0.61190438, 0.64570908, 0.65186016], failure_rate: 0.058389906}
- model: delay_time_plant
  in: {defect_rate: 0.2, delay: {exponential: {rate: 0.05}}, detection: 0.7, interval: 10}
  want: {failures_per_period: 0.65322836}
