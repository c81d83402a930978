package conditions

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type serverInput struct {
	Wear         `yaml:",inline"`
	ArrivalRate  float64     `yaml:"arrival_rate" check:"required,positive" help:"rate of Poisson arrivals"`
	Service      catalog.Law `yaml:"service" check:"required" help:"law of a service time"`
	Preventive   catalog.Law `yaml:"preventive_time" check:"required" help:"law of the length of preventive work"`
	Repair       catalog.Law `yaml:"repair_time" check:"required" help:"law of the length of a repair"`
	DiscountRate float64     `yaml:"discount_rate" check:"required,positive" help:"continuous rate of discount"`
	Longest      int         `yaml:"longest_queue" check:"positive,max=200" help:"longest queue to list values for; default 10"`
}

type serverOutput struct {
	ServeFrom []float64   `yaml:"serve_from" help:"for each grade, the shortest queue at which service goes on; null if the server is always maintained"`
	Values    [][]float64 `yaml:"values" help:"discounted customers lost, for each queue length from 0: from each grade, then from a failure"`
}

func wearingServer() catalog.Entry {
	return catalog.Define(catalog.Info{
		Name: "queue_server_maintenance", Answers: "at what queue length and grade to stop an M/G/1 server for maintenance, so as to lose fewest customers",
		Source: "Osaki 2002, §8.5",
		Example: "{wear_rates: [0.1, 0.15], failure_rates: [0.005, 0.05, 0.4], arrival_rate: 1, service: {constant: 0.5}, " +
			"preventive_time: {constant: 1}, repair_time: {constant: 8}, discount_rate: 0.1}",
	}, solveServer)
}

// server is the semi-Markov decision process of equation 8.31.
type server struct {
	serverInput
	// q is the generator over the grades and failure.
	q      []float64
	states int
	// ends[k][j·states+l] is the discounted chance that a service begun in grade k
	// has j arrivals and is finished in grade l, or is cut short by a failure.
	ends [][]float64
}

func solveServer(in serverInput) (out serverOutput, err error) {
	chain, err := in.chain()
	if err != nil {
		return out, err
	}
	s := &server{serverInput: in, q: grademath.Chain(chain).Generator(), states: len(in.Failure) + 1}
	if err := s.tabulate(); err != nil {
		return out, err
	}
	if in.Longest == 0 {
		in.Longest = 10
	}
	// The queue is cut off, and the cut moved out until it no longer matters.
	var shorter []float64
	for size, listed := in.Longest+20, (in.Longest+1)*s.states; size < 4000; size *= 2 {
		values, serveFrom, err := s.solve(size)
		if err != nil || shorter != nil && floats.EqualApprox(values[:listed], shorter[:listed], 1e-9) {
			return serverOutput{serveFrom, slices.Collect(slices.Chunk(values[:listed], s.states))}, err
		}
		shorter = values
	}
	return out, errors.New("the queue grows too long to follow")
}

// tabulate lets arrivals, wear and discounting all be ticks of one Poisson clock,
// and sums over the number of ticks in a service.
func (s *server) tabulate() error {
	n, pace := s.states, s.ArrivalRate+s.DiscountRate-slices.Min(s.q)
	longest := pace * s.Service.Distribution.Quantile(1-1e-12)
	ticks := min(longest+8*math.Sqrt(longest), 28*pace/s.DiscountRate) + 20
	if !(ticks < 2000) {
		return errors.New("a service can last too long beside the time between arrivals")
	}
	chances := expect(s.Service.Distribution, func(t float64) []float64 {
		x, poisson := max(pace*t, 1e-300), make([]float64, int(ticks))
		for k := range poisson {
			poisson[k] = math.Exp(float64(k)*math.Log(x) - x - numeric.LogGamma(float64(k+1)))
		}
		return poisson
	})
	for grade := range n - 1 {
		size := (len(chances) + 1) * n
		ends, now, next, running := make([]float64, size), make([]float64, size), make([]float64, size), 1.0
		now[grade] = 1
		for k, chance := range chances {
			running -= chance
			clear(next)
			for at, mass := range now[:(k+1)*n] {
				if l := at % n; l < n-1 {
					ends[at] += chance * mass
					ends[at-l+n-1] += running * mass * s.Failure[l] / pace
					next[at+n] += mass * s.ArrivalRate / pace
					next[at] += mass * (1 - (s.ArrivalRate+s.DiscountRate)/pace)
					floats.AddScaled(next[at-l:][:n-1], mass/pace, s.q[l*n:][:n-1])
				}
			}
			now, next = next, now
		}
		for len(ends) > n && floats.Sum(ends[len(ends)-n:]) < 1e-14 {
			ends = ends[:len(ends)-n]
		}
		s.ends = append(s.ends, ends)
	}
	return nil
}

// discounted returns the mean of a stoppage's length, discounted as it runs.
func (s *server) discounted(d life.Distribution) float64 {
	return expect(d, func(t float64) []float64 { return []float64{-math.Expm1(-s.DiscountRate*t) / s.DiscountRate} })[0]
}

// solve iterates on queues shorter than size, beyond which values rise in a line.
func (s *server) solve(size int) (values, serveFrom []float64, err error) {
	n, failed, reach := s.states, s.states-1, 0
	for _, ends := range s.ends {
		reach = max(reach, len(ends)/n)
	}
	values, serveFrom = make([]float64, (size+reach+1)*n), make([]float64, failed)
	planned, forced := s.discounted(s.Preventive.Distribution), s.discounted(s.Repair.Distribution)
	stopping := func(queue int, length float64) float64 {
		return float64(queue) + s.ArrivalRate*length + (1-s.DiscountRate*length)*values[0]
	}
	err = settle(values, func() {
		for at := size * n; at < len(values); at++ {
			values[at] = 2*values[at-n] - values[at-2*n]
		}
		for queue := range size + reach + 1 {
			values[queue*n+failed] = stopping(queue, forced)
		}
		for grade := range failed {
			serveFrom[grade] = math.Inf(1)
			for queue := range size {
				serving, stop := s.serving(values, queue, grade), stopping(queue, planned)
				if values[queue*n+grade] = min(serving, stop); serving <= stop {
					serveFrom[grade] = min(serveFrom[grade], float64(queue))
				}
			}
		}
	})
	return values, serveFrom, err
}

// serving returns the value of going on with a queue, which counts the customer in
// service.
func (s *server) serving(values []float64, queue, grade int) (sum float64) {
	n := s.states
	if queue == 0 {
		rates := s.q[grade*n:][:n]
		sum = floats.Dot(rates, values[:n]) - rates[grade]*values[grade] + s.ArrivalRate*values[n+grade]
		return sum / (s.DiscountRate + s.ArrivalRate - rates[grade])
	}
	ends := s.ends[grade]
	for at := n - 1; at < len(ends); at += n {
		sum += ends[at] // a failure also loses the customer in service
	}
	return sum + floats.Dot(ends, values[(queue-1)*n:][:len(ends)])
}
