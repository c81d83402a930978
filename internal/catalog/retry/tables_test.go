package retry

import (
	"fmt"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// The tables are those of Osaki (2002), chapter 11.

func TestTable1(t *testing.T) {
	for hidden, row := range map[float64][6]float64{
		0.1: {5, 5, 5, 10, 9, 9}, 0.2: {7, 7, 7, 10, 9, 9}, 0.3: {9, 8, 8, 10, 9, 9},
		0.4: {12, 10, 10, 12, 11, 11}, 0.5: {14, 13, 13, 15, 13, 13},
	} {
		for i, want := range row {
			in := stopAndWaitInput{
				Fault: 1.0 / 21600, Clearing: 1.0 / 300, Permanent: 1.0 / 300, Try: 1, Inspection: 60,
				Normal: []float64{0, 0.1}[i/3], Hidden: hidden, Broken: []float64{0.99, 0.999, 1}[i%3],
			}
			if got, err := stopAndWait(in); err != nil || got.Best.Tries != want {
				t.Errorf("%+v: %g tries (%v), want %g", in, got.Best.Tries, err, want)
			}
		}
	}
}

func resends(t *testing.T, success, trip, inspection float64) (fastest, leastLoss int) {
	out, err := selectiveRepeat(selectiveInput{Success: success, Block: 1, Trip: trip, Inspection: inspection})
	if err != nil {
		t.Fatal(err)
	}
	return out.Fastest.Resends, out.LeastLoss.Resends
}

// Four cells are printed one too low: (0.92, 35), (0.7, 10), (0.7, 15) and (0.5, 20).
func TestTable2(t *testing.T) {
	for success, row := range map[float64][8]int{
		0.92: {20, 27, 32, 35, 38, 40, 42, 43}, 0.9: {16, 21, 25, 27, 29, 31, 33, 34},
		0.84: {9, 12, 14, 16, 17, 18, 19, 20}, 0.8: {7, 9, 11, 12, 13, 14, 15, 15},
		0.7: {4, 6, 7, 7, 8, 8, 9, 9}, 0.6: {3, 4, 4, 5, 5, 6, 6, 6}, 0.5: {2, 3, 3, 4, 4, 4, 4, 4},
	} {
		for i, want := range row {
			if got, _ := resends(t, success, float64(5*(i+1)), 0); got != want {
				t.Errorf("p %g, column %d: %d, want %d", success, i, got, want)
			}
		}
	}
}

// The row printed for 0.6 is that of 0.5.
func TestTable3(t *testing.T) {
	for success, row := range map[float64][12]int{
		0.92: {26, 34, 42, 47, 37, 45, 53, 58, 45, 54, 62, 67},
		0.9:  {20, 26, 33, 37, 29, 35, 42, 46, 36, 42, 49, 53},
		0.84: {11, 15, 19, 21, 17, 21, 25, 27, 21, 25, 29, 31},
		0.8:  {8, 11, 14, 15, 12, 15, 18, 20, 16, 19, 22, 23},
		0.7:  {3, 4, 6, 6, 6, 8, 9, 10, 9, 10, 11, 12},
		0.6:  {1, 1, 2, 2, 3, 4, 4, 4, 5, 5, 6, 6},
		0.5:  {1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3},
	} {
		for i, want := range row {
			trip := []float64{5, 10, 20, 30}[i%4]
			if _, got := resends(t, success, trip, trip*[]float64{2, 5, 10}[i/4]); got != want {
				t.Errorf("p %g, column %d: %d, want %d", success, i, got, want)
			}
		}
	}
}

// At a deadline of 4 the printed type 1 figures allow three blocks, where two fit.
func TestTable4(t *testing.T) {
	for _, row := range []struct {
		deadline, breakEven float64
		first, second       [5]float64
	}{
		{2, 0.1760877, [5]float64{2.947, 4.462, 6.052, 7.722, 9.477}, [5]float64{2.283, 4.831, 8.954, 15.245, 24.828}},
		{4, 0.4533531, [5]float64{1.567, 1.699, 1.897, 2.162, 2.496}, [5]float64{1.124, 1.295, 1.561, 1.997, 2.702}},
		{8, 0.4281157, [5]float64{1.535, 1.572, 1.610, 1.651, 1.694}, [5]float64{1.119, 1.259, 1.420, 1.606, 1.820}},
		{0, 0.4282605, [5]float64{1.535, 1.572, 1.610, 1.651, 1.693}, [5]float64{1.119, 1.259, 1.420, 1.605, 1.818}},
	} {
		for i := range row.first {
			in := hybridInput{Error: float64(i+1) / 10, Ratio: 1.2, Block: 1, Code: 0.5, Inspection: 60, Deadline: row.deadline, Coded: 0.81, Fresh: 0.9, Kept: 0.81}
			got, err := hybrid(in)
			if err != nil {
				t.Fatal(err)
			}
			cell := fmt.Sprint("deadline ", in.Deadline, ", error ", in.Error)
			testenv.Within(t, cell+", type 1", got.Together, row.first[i], 0.0005)
			testenv.Within(t, cell+", type 2", got.OnRequest, row.second[i], 0.0005)
			testenv.Close(t, cell+", break-even", got.BreakEven, row.breakEven, 1e-6)
		}
	}
}
