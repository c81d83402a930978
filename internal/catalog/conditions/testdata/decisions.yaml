- model: replacement_by_state
  in: {transitions: [[0.85, 0.12, 0.03, 0, 0], [0, 0.75, 0.2, 0.05, 0], [0, 0, 0.7, 0.22, 0.08], [0, 0, 0, 0.6, 0.4], [0, 0, 0, 0, 1]], running_costs: [0, 1, 4, 9, 20], replacement_costs: [15, 15, 16, 18, 25], discount_factor: 0.9}
  want: {values: [13.88017, 23.07918, 28.49215, 30.49215, 37.49215], control_limit: 3}
- model: replacement_by_state
  in: {transitions: [[0.8, 0.12, 0.03, 0, 0], [0, 0.75, 0.2, 0.05, 0], [0, 0, 0.7, 0.22, 0.08], [0, 0, 0, 0.6, 0.4], [0, 0, 0, 0, 1]], running_costs: [0, 1, 4, 9, 20], replacement_costs: [15, 15, 16, 18, 25], discount_factor: 0.9}
  error: must sum to 1
- model: inspection_by_state
  in: {transitions: [[0.85, 0.12, 0.03, 0, 0], [0, 0.75, 0.2, 0.05, 0], [0, 0, 0.7, 0.22, 0.08], [0, 0, 0, 0.6, 0.4], [0, 0, 0, 0, 1]], running_costs: [0, 1, 4, 9, 20], replacement_costs: [15, 15, 16, 18, 25], discount_factor: 0.9, inspection_cost: 1}
  want: {values: [18.20367, 28.52611, 32.38330, 34.38330, 41.38330], intervals: [3, 2, null], control_limit: 3}
- model: inspection_by_state
  in: {transitions: [[0.85, 0.12, 0.03, 0, 0], [0, 0.75, 0.2, 0.05, 0], [0, 0, 0.7, 0.22, 0.08], [0, 0, 0, 0.6, 0.4], [0, 0, 0, 0, 1]], running_costs: [0, 1, 4, 9, 20], replacement_costs: [15, 15, 16, 18, 25], discount_factor: 0.9, inspection_cost: 150}
  want: {values: [65.80184, 74.22165, 75.22165, 77.22165, 84.22165], actions: [operate, replace], control_limit: 2}
- model: noisy_monitor
  in: {transitions: [[0.9, 0.08, 0.02], [0, 0.8, 0.2], [0, 0, 1]], running_costs: [0, 2, 10], replacement_costs: [20, 20, 22], discount_factor: 0.9, monitor: [[0.7, 0.3], [0.5, 0.5], [0.3, 0.7]], inspection_cost: 1, beliefs: [[1, 0, 0], [0, 1, 0], [0.5, 0.3, 0.2], [0, 0, 1]]}
  want: {decisions: [{operate: 19.1382, inspect: 19.77835, replace: 37.22438, action: operate}, {operate: 35.69965, inspect: 35.76414, replace: 37.22438, action: operate}, {operate: 30.87417, inspect: 29.8788, replace: 37.62438, action: inspect}, {operate: 45.30194, inspect: 46.30194, replace: 39.22438, action: replace}]}
# All four regions, each side of each boundary.
- model: noisy_monitor
  in: {transitions: [[0.9, 0.08, 0.02], [0, 0.8, 0.2], [0, 0, 1]], running_costs: [0, 2, 10], replacement_costs: [20, 20, 22], discount_factor: 0.9, monitor: [[0.8, 0.2], [0.5, 0.5], [0.2, 0.8]], inspection_cost: 2.5, beliefs: [[1.0000, 0, 0], [0.7842, 0, 0.2158], [0.7840, 0, 0.216], [0.3479, 0, 0.6521], [0.3477, 0, 0.6523], [0.3458, 0, 0.6542], [0.3456, 0, 0.6544]]}
  want: {decisions: [{value: 20.51067}, {action: operate}, {action: inspect}, {action: inspect}, {action: operate}, {action: operate}, {action: replace}]}
# A useless monitor is the model with paid inspections, charged one period sooner.
- model: noisy_monitor
  in: {transitions: [[0.9, 0.08, 0.02], [0, 0.8, 0.2], [0, 0, 1]], running_costs: [0, 2, 10], replacement_costs: [20, 20, 22], discount_factor: 0.9, monitor: [[1], [1], [1]], inspection_cost: 0.9}
  want: {decisions: [{value: 19.22978}, {value: 35.62580}, {value: 39.30680}]}
- model: inspection_by_state
  in: {transitions: [[0.9, 0.08, 0.02], [0, 0.8, 0.2], [0, 0, 1]], running_costs: [0, 2, 10], replacement_costs: [20, 20, 22], discount_factor: 0.9, inspection_cost: 1}
  want: {values: [19.22978, 35.62580, 39.30680], intervals: [3, 1, null]}
- model: inspection_by_grade
  in: {wear_rates: [0.3, 0.4, 0.5], failure_rates: [0.01, 0.05, 0.2, 1], discount_rate: 0.05, failure_cost: 20, inspection_cost: 0.2, preventive_cost: 4}
  want: {values: [28.85712, 32.50485, 32.85712, 32.85712], intervals: [1.453127, 0.5537417, null], control_limit: 3}
- model: inspection_by_grade
  in: {wear_rates: [0.3, 0.4, 0.5], failure_rates: [0.01, 0.05, 0.2, 1], discount_rate: 0.05, failure_cost: 20, inspection_cost: 0.2, preventive_cost: 18}
  want: {values: [49.48529, 57.06618, 62.64706, 66.17647], actions: [operate, operate, operate, operate], control_limit: 5}
- model: queue_server_maintenance
  in: {wear_rates: [0.1, 0.15], failure_rates: [0.005, 0.05, 0.4], arrival_rate: 1, discount_rate: 0.1, preventive_time: {constant: 1}, repair_time: {constant: 8}, service: {exponential: {rate: 2}}}
  want: {serve_from: [0, 1, 4], values: [[1.304390, 2.131887, 2.131887, 6.092811], [], [], [], [], [1.677011, 3.905283, 6.993694, 11.09281]]}
- model: queue_server_maintenance
  in: {wear_rates: [0.1, 0.15], failure_rates: [0.005, 0.05, 0.4], arrival_rate: 1, discount_rate: 0.1, preventive_time: {constant: 1}, repair_time: {constant: 8}, service: {mixture: [{share: 0.5, of: {exponential: {rate: 1.25}}}, {share: 0.5, of: {exponential: {rate: 5}}}]}}
  want: {serve_from: [0, 1, 2], values: [[1.361043, 2.183148, 2.183148, 6.118266], [], [], [], [], [1.744122, 3.908637, 6.840430, 11.11827]]}
