# With no inspections every delay ends in a failure, and the answers are a fair sample.
- model: delay_time_judgement
  in: {at_failures: [2, 4, 12], distribution: exponential}
  want: {delay_scale: 6, delay_shape: null, stretch: 1}
# Half below 10 gives a mean of 10/ln 2, to be stretched to the 20 that gives this share.
- model: delay_time_judgement
  in: {histogram: [{up_to: 10, count: 50}, {count: 50}], distribution: exponential, interval: 10, breakdown_share: 0.21306132}
  want: {mean_delay: 14.42695, stretch: 1.3862944}
- model: delay_time_judgement
  in: {at_inspections: [{ago: 1, longer: 2}]}
  error: need the interval
- model: delay_time_judgement
  in: {histogram: [{up_to: 10, count: 5}, {up_to: 5, count: 5}]}
  error: class 2
- model: delay_time_revision
  in: {delay: {exponential: {rate: 0.05}}, interval: 10, breakdown_share: 0.32661418}
  want: {judged_share: 0.21306132, detection: 0.7}
- model: delay_time_revision
  in: {delay: {weibull: {shape: 2, scale: 5}}, detection: 0.7, interval: 10, breakdown_share: 0.21947573}
  want: {stretch: 4, detection: null}
