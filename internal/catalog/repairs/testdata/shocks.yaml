# Osaki (2002), section 5.3.
- model: shock_schedule_cost
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_cost: 1, overhaul_cost: 5, intervals: [8, 6, 4], service_effects: [0.6, 0.4]}
  want: {cost_rate: 0.8610142}
- model: shock_schedule_cost
  in: {shock_rate: 1, damage: {gamma: {shape: 1, rate: 9}}, failure_cost: 1, service_cost: 2.5, overhaul_cost: 5, intervals: [7, 7, 7], service_effects: [0.5]}
  want: {cost_rate: 0.9876477}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 0.9876477}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 2}
  want: {interval: 13.35774, cost_rate: 0.9095106}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5}
  want: {periods: 1, interval: 18.62693, cost_rate: 0.8602714, threshold: 0.2777778}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.2, service_cost: 0.2, overhaul_cost: 5}
  want: {periods: null, interval: 0.8351529, cost_rate: 0.6334296}
# Table 5.3.
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.1, service_cost: 0.3, overhaul_cost: 3, interval: 7}
  want: {periods: 2, cost_rate: 0.7408}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.1, service_cost: 0.5, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 0.8917}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.1, service_cost: 1, overhaul_cost: 10, interval: 7}
  want: {periods: 7, cost_rate: 1.1203}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.2, service_cost: 0.6, overhaul_cost: 3, interval: 7}
  want: {periods: 2, cost_rate: 0.7508}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.2, service_cost: 1, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 0.9192}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.2, service_cost: 2, overhaul_cost: 10, interval: 7}
  want: {periods: 6, cost_rate: 1.2084}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.3, service_cost: 0.9, overhaul_cost: 3, interval: 7}
  want: {periods: 2, cost_rate: 0.7597}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.3, service_cost: 1.5, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 0.9443}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.3, service_cost: 3, overhaul_cost: 10, interval: 7}
  want: {periods: 6, cost_rate: 1.2869}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.4, service_cost: 1.2, overhaul_cost: 3, interval: 7}
  want: {periods: 2, cost_rate: 0.7674}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.4, service_cost: 2, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 0.9671}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.4, service_cost: 4, overhaul_cost: 10, interval: 7}
  want: {periods: 9, cost_rate: 1.3569}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 1.5, overhaul_cost: 3, interval: 7}
  want: {periods: 2, cost_rate: 0.7739}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 0.9876}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 5, overhaul_cost: 10, interval: 7}
  want: {periods: null, cost_rate: 1.4086}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.6, service_cost: 1.8, overhaul_cost: 3, interval: 7}
  want: {periods: 2, cost_rate: 0.7790}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.6, service_cost: 3, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 1.0062}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.6, service_cost: 6, overhaul_cost: 10, interval: 7}
  want: {periods: null, cost_rate: 1.4656}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.7, service_cost: 2.1, overhaul_cost: 3, interval: 7}
  want: {periods: 1, cost_rate: 0.7813}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.7, service_cost: 3.5, overhaul_cost: 5, interval: 7}
  want: {periods: 3, cost_rate: 1.0229}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.7, service_cost: 7, overhaul_cost: 10, interval: 7}
  want: {periods: null, cost_rate: 1.5324}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.8, service_cost: 2.4, overhaul_cost: 3, interval: 7}
  want: {periods: 1, cost_rate: 0.7813}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.8, service_cost: 4, overhaul_cost: 5, interval: 7}
  want: {periods: null, cost_rate: 1.0367}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.8, service_cost: 8, overhaul_cost: 10, interval: 7}
  want: {periods: null, cost_rate: 1.6081}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.9, service_cost: 2.7, overhaul_cost: 3, interval: 7}
  want: {periods: 1, cost_rate: 0.7813}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.9, service_cost: 4.5, overhaul_cost: 5, interval: 7}
  want: {periods: null, cost_rate: 1.0487}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.9, service_cost: 9, overhaul_cost: 10, interval: 7}
  want: {periods: null, cost_rate: 1.6915}
  within: 0.00005
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 5, overhaul_cost: 10, interval: 7}
  want: {cost_rate: 1.408632}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.8, service_cost: 4, overhaul_cost: 5, interval: 7}
  want: {cost_rate: 1.036673}
# Table 5.4.
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 1}
  want: {interval: 18.62693, cost_rate: 0.860271}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 2}
  want: {interval: 13.35774, cost_rate: 0.909511}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 3}
  want: {interval: 11.66519, cost_rate: 0.942916}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 4}
  want: {interval: 10.81579, cost_rate: 0.965437}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 5}
  want: {interval: 10.29329, cost_rate: 0.981115}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 6}
  want: {interval: 9.932799, cost_rate: 0.992396}
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5, periods: 7}
  want: {interval: null, cost_rate: 1}
# Example 5.3.3. The first two gains are from a search over intervals.
- model: shock_best_schedule
  in: {shock_rate: 1, damage: {exponential: {rate: 9}}, failure_cost: 1, service_effect: 0.5, service_cost: 2.5, overhaul_cost: 5}
  want: {peak_gains: [0.3741005, 0.2911961, 0.2620791]}
# Example 6.1.5, with the whole path held below the limit.
- model: damage_first_passage
  in: {damage: {exponential: {rate: 1}}, service_effect: 0.5, limit: 3, periods: 5}
  want: {survival: 0.6321610, mean_periods: 10.16636}
- model: damage_first_passage
  in: {damage: {exponential: {rate: 1}}, service_effect: 1, limit: 3, periods: 1}
  want: {survival: 0.9502129, mean_periods: 20.08554}
