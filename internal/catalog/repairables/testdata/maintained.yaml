- model: periodic_maintenance
  in: {life: {exponential: {rate: 1}}, units: 2, interval: 0.1, maintenance_time: 0.001, repair_time: 0.01, time: 1.05}
  want: {mean: 11.00833, availability: 0.9892678, reliability: 0.9108718}
- model: periodic_maintenance
  in: {life: {exponential: {rate: 1}}, units: 3, interval: 0.1, maintenance_time: 0.001, repair_time: 0.01, time: 1.05}
  want: {mean: 116.0125, availability: 0.9900208, reliability: 0.9913005}
- model: periodic_maintenance
  in: {life: {gamma: {shape: 2, rate: 0.001}}, interval: 100, maintenance_time: 1, repair_time: 5, time: 250}
  want: {mean: 21338.93, availability: 0.9898997, reliability: 0.9894664}
- model: random_maintenance
  in: {life: {gamma: {shape: 2, rate: 0.01}}, maintenance_rate: 0.09, maintenance: {exponential: {rate: 1}}, repair: {exponential: {rate: 0.2}}, time: 100, span: 20}
  want: {mean: 1100, reliability: 0.920136, failures: 0.08264477, removals: 9.082645, interval_reliability_limit: 0.9675909, availability: 0.9136213, up: 0.9136214}
- model: pair_random_inspection
  in: {failure_rate: 0.01, inspection_rate: 0.1, repair: {exponential: {rate: 0.5}}, time: 200}
  want: {mean: 559.8361, variance: 304760.1, reliability: 0.7060801}
- model: pair_periodic_inspection
  in: {failure_rate: 0.01, repair_rate: 0.5, interval: 10, time: 205}
  want: {reliability: 0.7856189, mean: 840.1599}
- model: on_off_cycle
  in: {failure_rate: 0.05, repair_rate: 1, repair_rate_off: 1, time_on: 10, time_off: 1}
  want: {ready: 0.9824822, interval_reliability: 0.5959056, interval_availability: 0.9552477}
