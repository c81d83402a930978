// Package retry holds the models of when to stop retransmitting and inspect.
package retry

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic {
	return []catalog.Topic{{Title: "Retransmission policies", Entries: []catalog.Entry{
		catalog.Define(catalog.Info{
			Name:    "stop_and_wait",
			Answers: "How many failed tries in a row should prompt an inspection of a line with intermittent faults",
			Source:  "Osaki (2002), 11.2",
			Example: "{fault_rate: 0.01, clearing_rate: 0.1, permanent_rate: 0.05, error_normal: 0.2, error_hidden: 0.6, error_permanent: 1, try_time: 1, inspection_time: 20}",
		}, stopAndWait),
		catalog.Define(catalog.Info{
			Name:    "selective_repeat",
			Answers: "How often to resend a block before inspecting, where each error makes the next likelier",
			Source:  "Osaki (2002), 11.3",
			Example: "{success: 0.7, block_time: 1, round_trip: 10, inspection_time: 50}",
		}, selectiveRepeat),
		catalog.Define(catalog.Info{
			Name:    "hybrid_retransmission",
			Answers: "Whether to send the correcting code with every block or only on request, and the error chance at which the answer turns",
			Source:  "Osaki (2002), 11.4",
			Example: "{error: 0.3, coded_error_ratio: 1.2, block_time: 1, code_time: 0.5, inspection_time: 60, deadline: 4, coded_corrects: 0.81, code_corrects: 0.9, kept_code_corrects: 0.81}",
		}, hybrid),
	}}}
}
