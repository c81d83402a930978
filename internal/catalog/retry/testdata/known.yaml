- model: stop_and_wait
  in: {fault_rate: 4.6296296296e-5, clearing_rate: 0.0033333333333, permanent_rate: 0.0033333333333, error_normal: 0.1, error_hidden: 0.3, error_permanent: 0.99, try_time: 1, inspection_time: 60, tries: 1}
  want: {at_tries: {all_fail: 0.1000093, mean_time: 7.778478}, best: {tries: 10, all_fail: 1.447897e-7, mean_time: 1.111137}}
- model: stop_and_wait
  in: {fault_rate: 0.01, clearing_rate: 0.1, permanent_rate: 0.05, error_normal: 0.2, error_hidden: 0.6, error_permanent: 1, try_time: 1, inspection_time: 20, tries: 1}
  want: {at_tries: {all_fail: 0.2038858, mean_time: 6.378126}, best: {tries: 8, all_fail: 0.001047912, mean_time: 1.288923}}
# With no faults an inspection mends nothing.
- model: stop_and_wait
  in: {fault_rate: 0, clearing_rate: 0, permanent_rate: 0, error_normal: 0.2, error_hidden: 0.6, error_permanent: 1, try_time: 1, inspection_time: 20}
  want: {best: {tries: null, mean_time: 1.25}}
- model: selective_repeat
  in: {success: 0.7, block_time: 1, round_trip: 10, inspection_time: 50, resends: 3}
  want: {at_resends: {duration: 30.33780, accepted: 12.09142, resent: 7.246376},
    fastest: {resends: 6, time_per_block: 2.386876}, least_loss: {resends: 8, lost_share: 0.6842904}}
- model: hybrid_retransmission
  in: {error: 0.3, coded_error_ratio: 1.2, block_time: 1, code_time: 0.5, inspection_time: 60, coded_corrects: 0.81, code_corrects: 0.9, kept_code_corrects: 0.81, deadline: 4}
  want: {type_1_time: 1.896867, type_2_time: 1.561442, better_type: 2, break_even_error: 0.4533531}
- model: hybrid_retransmission
  in: {error: 0.3, coded_error_ratio: 1.2, block_time: 1, code_time: 0.5, inspection_time: 60, coded_corrects: 0.81, code_corrects: 0.9, kept_code_corrects: 0.81, deadline: 5.5}
  want: {type_1_time: 1.629660, type_2_time: 1.427931, break_even_error: 0.4378545}
# Three blocks fit, though 0.3/0.1 rounds to less than 3: (0.1·21/16 + 63/64)/(63/64).
- model: hybrid_retransmission
  in: {error: 0.5, coded_error_ratio: 1, block_time: 0.1, code_time: 0, inspection_time: 63, coded_corrects: 0.5, code_corrects: 0.5, kept_code_corrects: 0.5, deadline: 0.3}
  want: {type_1_time: 1.133333}
- model: hybrid_retransmission
  in: {error: 0.3, coded_error_ratio: 1.2, block_time: 1, code_time: 0.5, inspection_time: 60, coded_corrects: 0.81, code_corrects: 0.9, kept_code_corrects: 0.81, deadline: 1.9}
  error: must allow two blocks
