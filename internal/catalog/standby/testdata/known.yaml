- model: standby_pair
  in: {life: {weibull: {shape: 2, scale: 100}}, repair: {gamma: {shape: 2, rate: 0.2}}}
  want: {outage_chance: 0.01463756, cycle: 88.72051, mean_time_to_failure: 6143.092, first_recovery: 98.77124, down_per_cycle: 0.09782189, mean_outage: 6.682934,
    recovery_rate: 0.01110637, outage_rate: 1.649851e-4, shares: [0.8872865, 0.1116109, 0.001102585]}
- model: standby_pair
  in: {life: {exponential: {rate: 0.01}}, repair: {exponential: {rate: 0.1}}}
  want: {outage_chance: 0.09090909, mean_time_to_failure: 1200, first_recovery: 111, down_per_cycle: 0.9090909, mean_outage: 10, outage_rate: 9.009009e-4, unavailability: 0.009009009}
- model: standby_pair
  in: {life: {gamma: {shape: 2, rate: 0.02}}, repair: {gamma: {shape: 2, rate: 0.2}}, time: 200}
  want: {mean_time_to_failure: 4393.548, unavailability: 0.001575276,
    at_time: {unreliability: 0.03671292, outages: 0.03788092, unavailability: 0.001574131, unit_failures: 1.747996, unit_repairs: 1.646626}}
# Repair ten thousand times as quick as failure: U is ρ²/(1 + ρ + ρ²) well before the time.
- model: standby_pair
  in: {life: {exponential: {rate: 1e-4}}, repair: {exponential: {rate: 1}}, time: 50000}
  want: {at_time: {unavailability: 9.999e-9}}
# A repair of 10 cannot end by time 5, so the pair is down if two lives have: 1 − 1.5·exp(−0.5).
- model: standby_pair
  in: {life: {exponential: {rate: 0.1}}, repair: {constant: 10}, time: 5}
  want: {outage_chance: 0.6321206, at_time: {unreliability: 0.09020401, unavailability: 0.09020401}}
- model: standby_pair
  in: {life: {pareto: {shape: 1, scale: 1}}, repair: {constant: 1}}
  error: finite mean
- model: standby_pair_maintenance
  in: {life: {weibull: {shape: 2, scale: 100}}, repair: {gamma: {shape: 2, rate: 0.2}}, maintenance: {gamma: {shape: 2, rate: 1}}, age: 50}
  want: {at_age: {mean_time_to_failure: 12633.62, unavailability: 4.823552e-4}, never: {mean_time_to_failure: 6143.092, unavailability: 1.102585e-3},
    longest_lived: {age: 20.73199, mean_time_to_failure: 17422.57}, most_available: {age: 9.065790, unavailability: 1.765453e-4}}
- model: standby_pair_maintenance
  in: {life: {weibull: {shape: 2, scale: 100}}, repair: {gamma: {shape: 2, rate: 0.2}}, maintenance: {gamma: {shape: 2, rate: 1}}, age: 0}
  want: {at_age: {mean_time_to_failure: 3335.332, unavailability: 4.280912e-4}}
- model: standby_pair_maintenance
  in: {life: {weibull: {shape: 3, scale: 100}}, repair: {exponential: {rate: 0.05}}, maintenance: {exponential: {rate: 0.2}}, age: 50}
  want: {at_age: {mean_time_to_failure: 10191.74, unavailability: 1.828155e-3}, never: {mean_time_to_failure: 2572.844, unavailability: 7.988668e-3},
    longest_lived: {age: 21.80712, mean_time_to_failure: 20171.43}, most_available: {age: 13.77717, unavailability: 4.193131e-4}}
- model: standby_pair_maintenance
  in: {life: {weibull: {shape: 3, scale: 100}}, repair: {exponential: {rate: 0.05}}, maintenance: {exponential: {rate: 0.2}}, age: 0}
  want: {at_age: {mean_time_to_failure: 6711.020, unavailability: 8.529222e-4}}
- model: parallel_pair_replacement
  in: {life: {weibull: {shape: 2, scale: 100}}, cost_none_failed: 1, cost_one_failed: 3, cost_both_failed: 10, age: 50}
  want:
    age_or_both_fail: {cost_rate_at_age: 0.04304079, best_age: 43.53868, cost_rate: 0.04252429}
    age_or_one_fails: {cost_rate_at_age: 0.04176923, best_age: 52.17839, cost_rate: 0.04174271}
    age_and_one_failed: {cost_rate_at_age: 0.04819102, best_age: 33.86810, cost_rate: 0.04741534}
- model: parallel_pair
  in: {rate_both: 0.02, rate_alone: 0.01, repair: {gamma: {shape: 2, rate: 0.2}}, time: 50}
  want: {mean_time_to_failure: 637.8049, outage_rate: 0.001679639, unavailability: 0.01269971, at_time: {unreliability: 0.06720772, outages: 0.07230298, unavailability: 0.01265949}}
- model: parallel_pair
  in: {rate_both: 0.012, rate_alone: 0.01, repair: {gamma: {shape: 2, rate: 0.2}}, time: 50}
  want: {mean_time_to_failure: 996.3415, outage_rate: 0.001086285, unavailability: 0.008213371, at_time: {unreliability: 0.04306263, outages: 0.04614230, unavailability: 0.008175920}}
# Two failures out of four units.
- model: parallel_pair
  in: {rate_both: 0.004, rate_alone: 0.003, repair: {exponential: {rate: 1}}, time: 10}
  want: {at_time: {unreliability: 1.073279e-4}}
- model: priority_pair
  in: {life: {gamma: {shape: 2, rate: 0.02}}, repair: {gamma: {shape: 2, rate: 0.2}}, backup_failure_rate: 0.02, backup_repair_rate: 0.05, time: 200}
  want: {mean_time_to_failure: 626.1905, outage_rate: 0.001691905, unavailability: 0.01321955, at_time: {unreliability: 0.2471150, outages: 0.2854617, unavailability: 0.01321195}}
- model: standby_pair_switch
  in: {life: {gamma: {shape: 2, rate: 0.02}}, repair: {gamma: {shape: 2, rate: 0.2}}, switch_failure_rate: 0.005, switch_repair_rate: 0.1, time: 200}
  want: {mean_time_to_failure: 1482.350, outage_rate: 6.856250e-4, unavailability: 0.006109525, at_time: {unreliability: 0.1099700, outages: 0.1163147, unavailability: 0.006106182}}
- model: standby_pair_switch
  in: {life: {gamma: {shape: 2, rate: 0.02}}, repair: {gamma: {shape: 2, rate: 0.2}}, switch_failure_rate: 0.005, switch_repair_rate: 0.1, independent_switch: true, time: 1500}
  want: {mean_time_to_failure: 1482.350, outage_rate: 6.855646e-4, unavailability: 0.006197038, at_time: {unavailability: 0.006197038}}
- model: bivariate_exponential
  in: {rate_1: 0.01, rate_2: 0.02, common_rate: 0.005, time_1: 30, time_2: 20}
  want: {survival: 0.4274149}
