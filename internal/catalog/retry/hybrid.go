package retry

import (
	"cmp"
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

type hybridInput struct {
	Error      float64 `yaml:"error" check:"required,probability" help:"chance of errors in a data block, or in a block of correcting code"`
	Ratio      float64 `yaml:"coded_error_ratio" check:"required,min=1" help:"how many times as likely errors are in a block that holds both"`
	Block      float64 `yaml:"block_time" check:"required,positive" help:"time to send data or code alone"`
	Code       float64 `yaml:"code_time" check:"required,nonnegative" help:"further time to send both together"`
	Inspection float64 `yaml:"inspection_time" check:"required,nonnegative" help:"time to inspect and restart after the deadline"`
	Deadline   float64 `yaml:"deadline" check:"positive" help:"time after which sending stops; default none"`
	Coded      float64 `yaml:"coded_corrects" check:"required,fraction" help:"chance that a block that holds both corrects its own errors"`
	Fresh      float64 `yaml:"code_corrects" check:"required,fraction" help:"chance that sound code corrects the data sent before it"`
	Kept       float64 `yaml:"kept_code_corrects" check:"required,fraction" help:"chance that code corrects the data sent after it"`
}

type hybridOutput struct {
	Together  float64 `yaml:"type_1_time" help:"mean time to a success, sending the code with the data"`
	OnRequest float64 `yaml:"type_2_time" help:"the same, sending code and data in turn"`
	Better    int     `yaml:"better_type" help:"1 or 2"`
	BreakEven float64 `yaml:"break_even_error" help:"error chance above which type 1 is quicker, at the same ratio; null if there is none"`
}

func hybrid(in hybridInput) (out hybridOutput, err error) {
	switch in.Deadline = cmp.Or(in.Deadline, math.Inf(1)); {
	case in.Error*in.Ratio > 1:
		return out, errors.New("error times coded_error_ratio is a chance, and must not exceed 1")
	case in.fitting(in.Block+in.Code) < 1 || in.fitting(in.Block) < 2:
		return out, errors.New("the deadline must allow two blocks, and one block with its code")
	}
	out = hybridOutput{in.together(in.Error), in.onRequest(in.Error), 2, math.NaN()}
	if out.Together < out.OnRequest {
		out.Better = 1
	}
	lead := func(q float64) float64 { return in.together(q) - in.onRequest(q) }
	const cells = 64
	for k := 1.0; k <= cells; k++ {
		if q := k / cells / in.Ratio; lead(q) < 0 {
			out.BreakEven = numeric.Root(lead, (k-1)/cells/in.Ratio, q)
			break
		}
	}
	return out, nil
}

// fitting returns how many blocks of some length fit before the deadline.
func (in hybridInput) fitting(length float64) float64 {
	return numeric.Floor(min(in.Deadline/length, 1e300))
}

// meanTime returns the mean time to a success, from the expected blocks sent in a
// round and the chance that all of them fail.
func (in hybridInput) meanTime(length, sent, allFail float64) float64 {
	time := length * sent
	if allFail > 0 {
		time += allFail * (max(in.Deadline-in.fitting(length)*length, 0) + in.Inspection)
	}
	return time / (1 - allFail)
}

// together is (11.39).
func (in hybridInput) together(q float64) float64 {
	length, fails := in.Block+in.Code, min(q*in.Ratio, 1)*(1-in.Coded)
	n := in.fitting(length)
	return in.meanTime(length, geometric(fails, n), math.Pow(fails, n))
}

// onRequest is (11.44) and (11.45). After a failed data block, its code fails to mend
// it with one chance, and the next data block fails too with another.
func (in hybridInput) onRequest(q float64) float64 {
	unmended := 1 - in.Fresh*(1-q)
	round := unmended * q * (1 - in.Kept)
	n := in.fitting(in.Block)
	codes := math.Floor(n / 2)
	data := n - codes
	allFail := q * math.Pow(round, data-1)
	if codes == data {
		allFail *= unmended
	}
	return in.meanTime(in.Block, 1+q*geometric(round, codes)+q*unmended*geometric(round, data-1), allFail)
}

// geometric returns the sum of the first n powers of r, from the 0th, for r from 0 to 1.
func geometric(r, n float64) float64 {
	if r == 1 || n == 0 {
		return n
	}
	return -math.Expm1(n*math.Log(r)) / (1 - r)
}
