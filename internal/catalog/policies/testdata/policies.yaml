# A discrete Weibull life with S(n) = q^(n²) is a Weibull of scale (−ln q)^(−1/2) with period 1.
- model: block_replacement
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 0.5077226, cost_rate: 4.30759}
- model: block_replacement
  in: {life: {weibull: {shape: 4, scale: 1}}, preventive_cost: 1, failure_cost: 2}
  want: {best_interval: 0.6788865, cost_rate: 2.038627}
- model: block_replacement
  in: {life: {weibull: {shape: 4, scale: 1}}, preventive_cost: 0.65, failure_cost: 1, interval: 1.796477}
  want: {best_interval: null, cost_rate: 1.103263, at_interval: {cost_rate: 1.194700}}
- model: block_replacement
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, period: 1, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 5, cost_rate: 0.4287327}
- model: block_idle
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, downtime_cost: 5}
  want: {best_interval: 0.745451, cost_rate: 2.131639}
- model: block_idle
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, downtime_cost: 1}
  want: {best_interval: null, cost_rate: 1}
- model: block_idle
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, period: 1, preventive_cost: 1, downtime_cost: 0.5}
  want: {best_interval: 8, cost_rate: 0.1999423}
- model: block_minimal_repair
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, repair_cost: 5}
  want: {best_interval: 0.4472136, cost_rate: 4.472136, never_cost_rate: null}
- model: block_minimal_repair
  in: {life: {gamma: {shape: 2.5, rate: 1}}, preventive_cost: 1, repair_cost: 2}
  want: {best_interval: 2.177623, cost_rate: 1.096778, never_cost_rate: 2}
- model: block_minimal_repair
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, period: 1, preventive_cost: 1, repair_cost: 2}
  want: {best_interval: 7, cost_rate: 0.2772197}
- model: repair_then_replace
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 4, failure_cost: 5, repair_cost: 2, repair_until: 1, interval: 2}
  want: {at_interval: {cost_rate: 5.081801}}
- model: age_replacement
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 0.5106552, cost_rate: 4.085242}
- model: age_replacement
  in: {life: {gamma: {shape: 2.5, rate: 1}}, preventive_cost: 1, failure_cost: 10}
  want: {best_interval: 0.8085944, cost_rate: 2.438911}
- model: age_replacement
  in: {life: {gamma: {shape: 2, rate: 1}}, preventive_cost: 1, failure_cost: 1.8}
  want: {best_interval: null, cost_rate: 0.9, saving: 0}
- model: age_replacement
  in: {life: {lognormal: {mu: 0, sigma: 1}}, preventive_cost: 1, failure_cost: 20}
  want: {best_interval: 0.1828436, cost_rate: 10.24499, never_cost_rate: 12.13061}
- model: age_replacement
  in: {life: {weibull: {shape: 1.1, scale: 1}}, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 5.130822}
  tolerance: 1e-5 # it saves 0.0025%
- model: age_replacement
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, period: 1, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 5, cost_rate: 0.4005272}
- model: age_replacement
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, period: 1, preventive_cost: 1, failure_cost: 5, interval: 2.5}
  error: whole number of periods
- model: age_replacement_discounted
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, failure_cost: 5, discount_rate: 0.1}
  want: {best_interval: 0.5150711, present_value: 40.20569, hazard_threshold: 1.391003, never_present_value: 54.64012}
- model: age_replacement_discounted
  in: {life: {weibull: {shape: 2, scale: 9.97492669013}}, period: 1, preventive_cost: 1, failure_cost: 5, discount_factor: 0.9}
  want: {best_interval: 6, present_value: 3.085483, never_present_value: 3.564485}
- model: age_replacement_discounted
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, failure_cost: 5}
  error: either discount_rate or discount_factor
- model: age_replacement_cost_ratio
  in: {life: {weibull: {shape: 2, scale: 1}}, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 0.3535534, cost_ratio: 5.889662, never_cost_ratio: 8.862269}
- model: age_replacement_cost_ratio
  in: {life: {weibull: {shape: 1, scale: 1}}, preventive_cost: 1, failure_cost: 5}
  error: infinite
- model: age_replacement_availability
  in: {life: {weibull: {shape: 2.5, scale: 1000}}, preventive_time: 2, failure_time: 20}
  want: {best_interval: 354.5744, availability: 0.9905883}
- model: age_replacement_availability
  in: {life: {gamma: {shape: 2, rate: 0.001}}, preventive_time: 1, failure_time: 5}
  want: {best_interval: 1305.162, availability: 0.9977404}
- model: age_replacement_availability
  in: {life: {gamma: {shape: 2, rate: 0.001}}, preventive_time: 3, failure_time: 5}
  want: {best_interval: null, availability: 0.9975062}
- model: age_replacement_random
  in: {life: {gamma: {shape: 2, rate: 1}}, preventive_cost: 1, failure_cost: 16}
  want: {best_interval: 0.5, cost_rate: 6, never_cost_rate: 8}
  # with ν = 1/interval, the cost is ν + 16/(2 + ν)
- model: spare_ordering
  in: {life: {weibull: {shape: 2, scale: 30}}, expedited_lead_time: 2, lead_time: 5, expedited_order_cost: 30, order_cost: 10, downtime_cost: 20, running_cost: 1, salvage_value: 0.1}
  want: {best_interval: 5.771766, cost_rate: 2.336494, at_once_cost_rate: 2.741815, never_cost_rate: 3.378720}
- model: spare_ordering
  in: {life: {weibull: {shape: 0.8, scale: 30}}, expedited_lead_time: 2, lead_time: 5, expedited_order_cost: 30, order_cost: 10, downtime_cost: 20, running_cost: 1, salvage_value: 0.1}
  want: {best_interval: null, cost_rate: 2.889409, at_once_cost_rate: 4.729643}
- model: spare_ordering
  in: {life: {weibull: {shape: 2, scale: 31.6148686005}}, period: 1, expedited_lead_time: 2, lead_time: 5, expedited_order_cost: 30, order_cost: 10, downtime_cost: 20, running_cost: 1, salvage_value: 0.1}
  want: {best_interval: 6, cost_rate: 2.227498, at_once_cost_rate: 2.642431, never_cost_rate: 3.228197}
- model: block_replacement
  in: {life: {uniform: {low: 0.5, high: 1}}, preventive_cost: 1, failure_cost: 5}
  want: {best_interval: 0.5, cost_rate: 2}
- model: block_replacement
  in: {life: {mixture: [{share: 0.3, of: {constant: 1}}, {share: 0.7, of: {constant: 2}}]}, preventive_cost: 1, failure_cost: 5, period: 1, interval: 2}
  want: {at_interval: {cost_rate: 3.225}} # M(2) = 1 + 0.3²
- model: block_replacement
  in: {life: {mixture: [{share: 0.3, of: {constant: 1}}, {share: 0.7, of: {constant: 2}}]}, preventive_cost: 1, failure_cost: 5}
  error: needs a period
