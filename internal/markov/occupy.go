package markov

// Endless is above any time or count that Occupy gives for a chain that can be
// left, and below what it gives for states that cannot.
const Endless = 1e60

// Occupy replaces x, the law of the first state, by the mean time spent in each
// state before the chain is left. Moves holds the rates between states and exits
// those of leaving; given chances for one step, it counts visits instead. The
// diagonal of moves is not read, and both are overwritten.
//
// The elimination never subtracts (Grassmann, Taksar and Heyman, 1985).
func Occupy(x, moves, exits []float64) {
	n := len(x)
	for k := n - 1; k >= 0; k-- {
		row, out := moves[k*n:k*n+k], exits[k]
		for _, rate := range row {
			out += rate
		}
		if out < 1e-90 { // a trap: a slow leak stands in for the limit
			out, exits[k] = 1e-90, 1e-90
		}
		moves[k*n+k] = out
		for i := range k {
			if share := moves[i*n+k] / out; share != 0 {
				addTimes(moves[i*n:i*n+k], share, row)
				exits[i] += share * exits[k]
			}
		}
		addTimes(x[:k], x[k]/out, row)
	}
	for k := range n {
		for i := range k {
			x[k] += x[i] * moves[i*n+k]
		}
		x[k] /= moves[k*n+k]
	}
}
