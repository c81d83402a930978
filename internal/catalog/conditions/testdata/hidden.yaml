- model: periodic_inspection
  in: {life: {exponential: {rate: 0.001}}, interval: 100}
  want: {time_to_detection: 1050.833, undetected_time: 50.83319, availability: 0.9516258}
- model: periodic_inspection
  in: {life: {weibull: {shape: 2, scale: 1000}}, interval: 300}
  want: {time_to_detection: 1036.227, undetected_time: 150, availability: 0.8552441}
- model: inspection_schedule
  in: {life: {uniform: {high: 100}}, times: [40, 70, 90, 100]}
  want: {time_to_detection: 65, undetected_time: 15}
- model: inspection_schedule
  in: {life: {uniform: {high: 100}}, times: [40, 40]}
  error: rising order
# With no ageing, availability is (1 - exp(-x))/x at x mean lives.
- model: failure_finding
  in: {life: {exponential: {rate: 0.001}}, max_unavailability: 0.04837418}
  want: {best_interval: 100}
# The optimum solves 1 - (1 + x)exp(-x) = rate times inspection_cost over downtime_cost.
- model: failure_finding
  in: {life: {exponential: {rate: 0.001}}, inspection_cost: 4.67884016, downtime_cost: 1}
  want: {best_interval: 100, cost_rate: 0.09516258}
- model: failure_finding
  in: {life: {exponential: {rate: 0.001}}, inspection_cost: 2000, downtime_cost: 1}
  want: {best_interval: null, cost_rate: 1}
- model: failure_finding
  in: {life: {exponential: {rate: 0.001}}, inspection_cost: 2000, downtime_cost: 1, max_unavailability: 0.04837418}
  want: {best_interval: 100}
- model: inspection_optimal
  in: {life: {weibull: {shape: 2, scale: 400}}, inspection_cost: 20, downtime_cost: 1}
  want: {times: [220.1639, 328.7402, 418.5752], cost: 115.6452}
- model: inspection_optimal
  in: {life: {gamma: {shape: 2, rate: 0.01}}, inspection_cost: 20, downtime_cost: 1}
  want: {times: [122.9399, 199.7170, 270.1994], cost: 95.46411}
# With no ageing the gaps are equal, and solve exp(x) - x - 1 = rate times the ratio of the costs.
- model: inspection_optimal
  in: {life: {exponential: {rate: 0.01}}, inspection_cost: 14.87212707, downtime_cost: 1}
  want: {times: [50, 100, 150, 200]}
# For a uniform life the gaps shrink by the ratio of the costs, and end with the life.
- model: inspection_optimal
  in: {life: {uniform: {high: 100}}, inspection_cost: 12, downtime_cost: 1}
  want: {times: [43, 74, 93, 100]}
- model: inspection_kaio_osaki
  in: {life: {weibull: {shape: 2, scale: 400}}, inspection_cost: 20, downtime_cost: 1}
  want: {times: [193.0979, 306.5238, 401.6598], cost: 116.4158}
- model: inspection_munford_shahani
  in: {life: {weibull: {shape: 2, scale: 400}}, inspection_cost: 20, downtime_cost: 1}
  want: {find_chance: 0.3214535, times: [249.0951, 352.2736, 431.4453], cost: 117.4764}
- model: inspection_nakagawa_yasui
  in: {life: {weibull: {shape: 2, scale: 400}}, inspection_cost: 20, downtime_cost: 1, last_time: 1200, slack: 10}
  want: {count: 17, times: [217.1920, 326.4310, 416.5695]}
- model: inspection_nakagawa_yasui
  in: {life: {weibull: {shape: 2, scale: 400}}, inspection_cost: 20, downtime_cost: 1, last_time: 1200, slack: 30}
  error: slack must be below
