# Values for the models of Osaki (2002), chapter 10, with its misprints corrected.
- model: software_hazard
  in: {jelinski_moranda: {faults: 30, detection_rate: 0.01}, failure: 10, mission: 5}
  want: {reliability: 0.3499377, mean_gap: 4.761905}
- model: software_hazard
  in: {wagoner: {faults: 30, detection_rate: 0.01, shape: 1.5}, failure: 10, mission: 5}
  want: {reliability: 0.2090363, mean_gap: 3.348214}
- model: software_hazard
  in: {moranda: {rate: 0.3, ratio: 0.9}, failure: 10, mission: 5}
  want: {reliability: 0.5592656, mean_gap: 8.603916}
- model: software_hazard
  in: {jelinski_moranda: {faults: 3, detection_rate: 0.01}, failure: 4, mission: 5}
  error: no fault is left
- model: software_hazard
  in: {failure: 4, mission: 5}
  error: exactly one
- model: software_growth
  in: {goel_okumoto: {faults: 100, detection_rate: 0.1}, time: 20, mission: 1}
  want: {expected_failures: 86.46647, failure_rate: 1.353353, reliability: 0.2758535, remaining_faults: 13.53353, instantaneous_mtbf: 0.7389056, cumulative_mtbf: 0.2313035, mean_time_to_failure: null}
- model: software_growth
  in: {two_class: {easy: {faults: 80, detection_rate: 0.2}, hard: {faults: 20, detection_rate: 0.02}}, time: 20, mission: 1}
  want: {expected_failures: 85.12835, failure_rate: 0.5611782, reliability: 0.5879758}
- model: software_growth
  in: {delayed_s: {faults: 100, detection_rate: 0.2}, time: 20, mission: 1}
  want: {expected_failures: 90.84218, failure_rate: 1.465251, reliability: 0.2566301}
- model: software_growth
  in: {inflection_s: {faults: 100, detection_rate: 0.2, inflection: 5}, time: 20, mission: 1}
  want: {expected_failures: 89.93257, failure_rate: 1.844564, reliability: 0.1831170}
- model: software_growth
  in: {testing_effort: {faults: 100, detection_rate: 0.05, effort: 50, shape: 2, scale: 14.142135623731}, time: 20, mission: 1}
  want: {expected_failures: 88.48664, failure_rate: 0.7790821, reliability: 0.4966593, remaining_faults: 11.51336}
- model: software_growth
  in: {testing_domain: {faults: 100, detection_rate: 0.1, spread_rate: 0.3}, time: 20, mission: 1}
  want: {expected_failures: 79.82365, failure_rate: 1.992848, reliability: 0.1496126}
- model: software_growth
  in: {testing_domain: {faults: 100, detection_rate: 0.2, spread_rate: 0.2}, time: 20, mission: 1}
  want: {expected_failures: 90.84218, failure_rate: 1.465251, reliability: 0.2566301}
- model: software_growth
  in: {logarithmic_poisson: {rate: 10, decay: 0.05}, time: 20, mission: 1}
  want: {expected_failures: 47.95791, failure_rate: 0.9090909, reliability: 0.4110521, remaining_faults: null, mean_time_to_failure: 1.157895}
- model: software_growth
  in: {goel_okumoto: {faults: 100, detection_rate: 0.1}, introduced_rate: 0.05, time: 20, mission: 1}
  want: {expected_failures: 87.46647, failure_rate: 1.403353, reliability: 0.2623999, mean_time_to_failure: 0.7700259}
- model: software_growth
  in: {delayed_s: {faults: 100, detection_rate: 0.2}, introduced_rate: 0.05, time: 20, mission: 1}
  want: {expected_failures: 91.84218, failure_rate: 1.515251, reliability: 0.2441141, mean_time_to_failure: 0.7433553}
- model: software_growth
  in: {time: 20, mission: 1}
  error: exactly one curve
- model: software_growth_fit
  in: {curve: goel_okumoto, times: [3, 7, 12, 18, 25, 34, 45, 60, 80, 110], end: 150}
  want: {status: ok, parameters: [{estimate: 10.36742}, {estimate: 0.02226611}], log_likelihood: -33.43306}
- model: software_growth_fit
  in: {curve: delayed_s, times: [3, 7, 12, 18, 25, 34, 45, 60, 80, 110], end: 150}
  want: {status: ok, parameters: [{estimate: 10.04745}, {estimate: 0.04996499}], log_likelihood: -34.39312}
- model: software_growth_fit
  in: {curve: goel_okumoto, counts: [8, 4]}
  want: {parameters: [{estimate: 16}, {estimate: 0.6931472}], remaining_faults: 4}
- model: software_growth_fit
  in: {curve: goel_okumoto, counts: [1, 2, 4, 6]}
  want: {status: no_maximum, remaining_faults: null}
- model: software_growth_fit
  in: {curve: goel_okumoto, times: [1, 9], end: 5}
  error: after the end
- model: software_trend_curve
  in: {faults: 100, logistic: {odds: 20, rate: 0.3}, time: 10}
  want: {faults_found: 50.10669}
- model: software_trend_curve
  in: {faults: 100, gompertz: {start: 0.05, ratio: 0.8}, time: 10}
  want: {faults_found: 72.49415}
- model: imperfect_debugging
  in: {rate: 0.2, ratio: 0.9, fix_probability: 0.8, failure: 6, mission: 5, faults: 10, time: 50}
  want: {reliability: 0.5183727, mean_gap: 7.653989, failed_fixes: 1.461055}
- model: imperfect_debugging
  in: {rate: 0.2, ratio: 0.99, fix_probability: 0.8, failure: 6, mission: 5, faults: 30, time: 50}
  want: {reliability: 0.3826642, mean_gap: 5.205312, failed_fixes: 1.924008}
- model: imperfect_debugging
  in: {rate: 0.3, ratio: 0.9, fix_probability: 1, failure: 10, mission: 5}
  want: {reliability: 0.5592656, mean_gap: 8.603916}
- model: software_availability
  in: {rate: 0.1, ratio: 0.8, fix_probability: 0.9, restore_rate: 1, restore_ratio: 0.9, time: 50}
  want: {availability: 0.9335480, average_availability: 0.9244742}
- model: software_availability
  in: {rate: 1, ratio: 1, fix_probability: 1, restore_rate: 3, restore_ratio: 1, time: 200}
  want: {availability: 0.75, average_availability: 0.7503125}
- model: software_release
  in: {faults: 1000, detection_rate: 0.05, fixed_cost: 1000, testing_cost: 10, failure_cost: 20, discount_rate: 0.001, warranty: {constant: 1000}, fixes_after_release: false}
  want: {release_time: 161.5664, cost: 2658.725}
- model: software_release
  in: {faults: 1000, detection_rate: 0.05, fixed_cost: 1000, testing_cost: 10, failure_cost: 20, discount_rate: 0.001, warranty: {constant: 1000}}
  want: {release_time: 92.10340, cost: 2058.717}
- model: software_release
  in: {faults: 1000, detection_rate: 0.05, fixed_cost: 1000, testing_cost: 10, failure_cost: 20, discount_rate: 0.001, warranty: {truncated_normal: {mu: 30, sigma: 20}}}
  want: {release_time: 85.88671, cost: 2002.959}
- model: software_release
  in: {faults: 1000, detection_rate: 0.05, fixed_cost: 1000, testing_cost: 10, failure_cost: 20, discount_rate: 0.001, warranty: {constant: 1000}, min_reliability: 0.9, mission: 1}
  want: {release_time: 122.7499, cheapest_time: 92.10340, reliable_time: 122.7499}
- model: software_release
  in: {faults: 1000, detection_rate: 0.05, fixed_cost: 1000, testing_cost: 10, failure_cost: 20, discount_rate: 0.001, warranty: {constant: 1000}, fixes_after_release: false, min_reliability: 0.9, mission: 1}
  want: {release_time: 161.5664, reliable_time: 122.7499}
- model: software_release
  in: {faults: 10, detection_rate: 0.05, testing_cost: 100, failure_cost: 20, warranty: {constant: 3}, fixes_after_release: false}
  want: {release_time: 0, cost: 30}
- model: testing_progress_chart
  in: {curve: delayed_s, times: [1, 2, 3, 4, 5, 6], rates: [8.1, 12.4, 16.8, 15.6, 17, 14.4], at: 7}
  want: {faults: 187.2405, slope: -0.2356025, residual_variance: 0.004470189, f_statistic: 217.3062, centre: 0.6919580, low: 0.4383368, high: 0.9455791}
- model: testing_progress_chart
  in: {curve: goel_okumoto, times: [1, 2, 3], rates: [8, 4, 2], at: 4}
  want: {faults: 23.08312, slope: -0.6931472}
- model: testing_progress_chart
  in: {curve: power_law, times: [1, 4, 16], rates: [8, 4, 2], at: 4}
  want: {slope: -0.5, centre: 1.386294}
- model: testing_progress_chart
  in: {curve: goel_okumoto, times: [1, 2], rates: [8, 4], at: 4}
  error: three or more
- model: testing_effort_allocation
  in: {effort: 600, modules: [{faults: 80, detection_rate: 0.004}, {faults: 40, detection_rate: 0.005}, {faults: 20, detection_rate: 0.006}, {faults: 5, detection_rate: 0.002}]}
  want: {efforts: [347.6239, 184.0984, 68.27772, 0], remaining_faults: 54.12651, marginal_gain: 0.07966461}
