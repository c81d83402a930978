# Flehinger's state k is grade k + 1. The second case has equal rates of leaving.
- model: marginal_testing
  in: {wear_rates: [0.5], failure_rates: [0.1, 2], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1, interval: 0.5, control_limit: 2, time: 3.25, from: 1.25, window: 1.5}
  want: {plan: {failures: 0.8386521, preventive: 0.8561942, reliability: 0.6682684, limit_reliability: 0.6682684, before_test: [0.8573010, 0.1426990], failure_rate: 0.2630975, failure_variance_rate: 0.2512698, cost_rate: 3.116373, cost: 9.842715}}
- model: marginal_testing
  in: {wear_rates: [0.5], failure_rates: [0.1, 0.6], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1, interval: 0.5, control_limit: 2, time: 3.25, from: 1.25, window: 1.5}
  want: {plan: {failures: 0.4895188, preventive: 1.153773, reliability: 0.7942445, limit_reliability: 0.7942445, before_test: [0.8077045, 0.1922955], failure_rate: 0.1524586, failure_variance_rate: 0.1500138, cost_rate: 2.109177, cost: 6.648961}}
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1, interval: 1, control_limit: 2, time: 3.25, from: 1.25, window: 1.5}
  want: {plan: {failures: 0.2448519, preventive: 1.710886, reliability: 0.8844166, limit_reliability: 0.8844166, before_test: [0.4297046, 0.5702954], failure_rate: 0.08089671, failure_variance_rate: 0.07554531, cost_rate: 1.479262, cost: 4.459405}}
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1, interval: 1, control_limit: 3, time: 3.25, from: 1.25, window: 1.5}
  want: {plan: {failures: 0.4013215, preventive: 0.7149860, reliability: 0.7758193, limit_reliability: 0.7729168, before_test: [0.3321577, 0.4019404, 0.2659019], failure_rate: 0.1560654, failure_variance_rate: 0.1242343, cost_rate: 1.926556, cost: 5.028201}}
- model: marginal_testing
  in: {move_rates: [[0, 0.4, 0.1, 0], [0.1, 0, 0.5, 0.1], [0, 0.2, 0, 0.6], [0, 0, 0.1, 0]], failure_rates: [0.01, 0.05, 0.2, 1.5], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1, interval: 0.5, control_limit: 3, time: 3.25, from: 1.25, window: 1.5}
  want: {plan: {failures: 0.1273866, preventive: 0.5657824, reliability: 0.9340750, limit_reliability: 0.9282314, before_test: [0.5526089, 0.3344075, 0.1129836], failure_rate: 0.04880031, failure_variance_rate: 0.04573751, cost_rate: 0.9139703, cost: 2.439648}}
- model: marginal_testing
  in: {wear_rates: [0.5], failure_rates: [0.1, 2], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1}
  want: {best: {control_limit: 2}, by_limit: [{interval: 0.1804436, cost: 2.698159}], no_testing_cost_rate: 4.8}
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1}
  want: {best: {control_limit: 2}, by_limit: [{interval: 0.4627693, cost: 1.247632}, {interval: 0.2489341, cost: 1.363005}], no_testing_cost_rate: 3.333333}
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 5, inspection_cost: 0.1}
  want: {best: {control_limit: 3}, by_limit: [{interval: null, cost: 3.333333}, {interval: 0.5265609, cost: 2.940511}], no_testing_cost_rate: 3.333333}
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 6, inspection_cost: 1}
  want: {best: {control_limit: null}, by_limit: [{interval: null, cost: 3.333333}, {interval: null, cost: 3.333333}], no_testing_cost_rate: 3.333333}
- model: marginal_testing
  in: {move_rates: [[0, 0.4, 0.1, 0], [0.1, 0, 0.5, 0.1], [0, 0.2, 0, 0.6], [0, 0, 0.1, 0]], failure_rates: [0.01, 0.05, 0.2, 1.5], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1}
  want: {best: {control_limit: 2}, by_limit: [{interval: 0.6807723, cost: 0.8366617}, {interval: 0.4953488, cost: 0.9139531}, {interval: 0.3976515, cost: 1.334702}], no_testing_cost_rate: 1.926832}
# The cost ripples, and only a shallow dip beats never testing.
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 6, inspection_cost: 0.223}
  want: {best: {control_limit: 3, interval: 2.963000, cost: 3.333130}}
- model: marginal_testing
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1, interval: 1}
  error: needs both
- model: marginal_testing
  in: {wear_rates: [1], failure_rates: [1, 0], failure_cost: 10, preventive_cost: 1, inspection_cost: 0.1}
  error: may never fail
- model: grade_chain
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], time: 1}
  want: {grades: [0.3678794], mean_lives: [1.906667, 1.133333, 0.7, 0.4]}
- model: grade_chain
  in: {wear_rates: [1, 1], failure_rates: [0, 0, 1], time: 2}
  want: {grades: [0.1353353, 0.2706706, 0.2706706], failed: 0.3233236}
- model: grade_chain
  in: {wear_rates: [1, 1], failure_rates: [1, 0], time: 1}
  error: must have 1 entries
# Mine and Kawai's example. Their limits are as printed, plus 1; their costs are recomputed.
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 1}
  want: {control_limit: 1, cost_rate_by_limit: [1, 2.063833, 2.241807, 2.367036, 2.431741]}
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 5}
  want: {control_limit: 2, cost_rate_by_limit: [5, 2.308907, 2.341112, 2.396584, 2.431741]}
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 7}
  want: {control_limit: 3, cost_rate_by_limit: [7, 2.431444, 2.390765, 2.411357, 2.431741]}
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 9}
  want: {control_limit: 4, cost_rate_by_limit: [9, 2.553981, 2.440417, 2.426131, 2.431741]}
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 10}
  want: {control_limit: 5, cost_rate_by_limit: [10, 2.615250, 2.465243, 2.433518, 2.431741]}
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 7}
  want: {failure_chances: [0.3794332, 0.5404858, 0.6710526, 0.7894737], iterations: [7, 2.431741, 2.390765], relative_values: [0, 1.808838, 2.304618, 2.304618, 3.804618]}
- model: random_checks
  in: {wear_rates: [0.8, 1, 1], failure_rates: [0.2, 0.5, 1, 2.5], interval: {exponential: {rate: 0.666666666666667}}, preventive_time: 0.5, repair_time: 0.5, downtime_cost: 3, repair_cost_rate: 10, preventive_cost_rate: 7, inspection_cost: 3}
  want: {control_limit: 2, cost_rate_by_limit: [7, 4.098111, 4.107746]}
- model: random_checks
  in: {wear_rates: [0.48, 0.4, 0.2], failure_rates: [0.02, 0.1, 0.3, 1], interval: {constant: 1}, preventive_time: 0.4, repair_time: 1, downtime_cost: 5, preventive_cost_rate: 8, repair_cost_rate: 10}
  want: {control_limit: 3, undetected_times: [0.01679157, 0.06054614, 0.1511341, 0.3678794], cost_rate_by_limit: [8, 1.370459, 1.262230, 1.552739, 1.721747], relative_values: [0, 2.255780, 2.695108, 2.695108, 8.737770]}
