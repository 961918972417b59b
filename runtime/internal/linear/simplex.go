package linear

import "math"

const (
	feasibilityTolerance = 1e-9
	pivotTolerance       = 1e-9
)

// A Simplex minimises one variable after another over rows low <= a·t <= high,
// with t in [0, 1]^n, by the dual simplex method on a dense tableau. Every
// variable is bounded, so any basis is a valid start for any objective.
//
// Its answers are approximate. They are only hints, from which a caller derives
// rigorous bounds.
type Simplex struct {
	// Vector asks for AVX2, which gives the same results.
	Vector bool
	// Multipliers has a weight for each row. After Minimize, that combination of
	// rows shows the bound, or the infeasibility.
	Multipliers []float64
	// Work counts floating-point operations, roughly.
	Work int64

	n, stride       int // a row is padded with zeros to whole vectors
	pivotRow        []float64
	tableau         []float64 // each basic variable, and then the cost, in terms of the nonbasic ones
	basic, nonbasic []int     // variables: the n columns, then the rows
	low, high, at   []float64 // by variable
}

// Start begins a problem in n variables.
func (s *Simplex) Start(n int) {
	s.n, s.tableau, s.Multipliers = n, s.tableau[:0], s.Multipliers[:0]
	s.stride = (n + 3) &^ 3
	s.pivotRow = appendZeros(s.pivotRow[:0], s.stride)
	s.basic, s.nonbasic, s.low, s.high, s.at = s.basic[:0], s.nonbasic[:0], s.low[:0], s.high[:0], s.at[:0]
	for j := range n {
		s.nonbasic = append(s.nonbasic, j)
		s.low, s.high, s.at = append(s.low, 0), append(s.high, 1), append(s.at, 0)
	}
	s.tableau = appendZeros(s.tableau, s.stride)
}

// AddRow returns the new row's coefficients, all zero, for the caller to set.
func (s *Simplex) AddRow(low, high float64) []float64 {
	s.basic, s.Multipliers = append(s.basic, len(s.at)), append(s.Multipliers, 0)
	s.low, s.high, s.at = append(s.low, low), append(s.high, high), append(s.at, 0)
	s.tableau = appendZeros(s.tableau, s.stride)
	return s.row(len(s.basic) - 1)
}

func (s *Simplex) row(i int) []float64 { return s.tableau[i*s.stride:][:s.n] }

// Point returns the values of the n variables.
func (s *Simplex) Point() []float64 { return s.at[:s.n] }

// A Status says how Minimize ended.
type Status uint8

// With Unfinished, the multipliers still show some bound.
const (
	Optimal Status = iota
	Unfinished
	Infeasible
)

// Minimize minimises sign times a variable.
func (s *Simplex) Minimize(variable int, sign float64) Status {
	cost := s.row(len(s.basic))
	clear(cost)
	for i, v := range s.basic {
		if v == variable {
			for j, a := range s.row(i) {
				cost[j] = sign * a
			}
		}
	}
	for j, v := range s.nonbasic {
		if v == variable {
			cost[j] = sign
		}
		if cost[j] > 0 {
			s.move(j, s.low[v]-s.at[v])
		} else if cost[j] < 0 {
			s.move(j, s.high[v]-s.at[v])
		}
	}
	status := Unfinished
	for range 4*s.n + 10 {
		leaving, excess := s.mostViolated()
		if leaving < 0 {
			status = Optimal
			break
		}
		entering := s.ratioTest(s.row(leaving), cost, excess)
		if entering < 0 {
			s.weigh(s.row(leaving))
			if v := s.basic[leaving]; v >= s.n {
				s.Multipliers[v-s.n] = -1
			}
			return Infeasible
		}
		s.move(entering, -excess/s.row(leaving)[entering])
		s.pivot(leaving, entering)
	}
	s.weigh(cost)
	return status
}

func (s *Simplex) weigh(combination []float64) {
	clear(s.Multipliers)
	for j, v := range s.nonbasic {
		if v >= s.n {
			s.Multipliers[v-s.n] = combination[j]
		}
	}
}

// move changes the nonbasic variable of column j, and the basic ones with it.
func (s *Simplex) move(j int, step float64) {
	if math.Abs(step) < feasibilityTolerance*feasibilityTolerance {
		return
	}
	s.at[s.nonbasic[j]] += step
	for i, v := range s.basic {
		s.at[v] += float64(step * s.tableau[i*s.stride+j])
	}
	s.Work += int64(len(s.basic))
}

// mostViolated returns a row and how far it is above its range, or below it if
// that is negative. The row is -1 if all are within range.
func (s *Simplex) mostViolated() (row int, excess float64) {
	row, worst := -1, feasibilityTolerance
	for i, v := range s.basic {
		if over := s.at[v] - s.high[v]; over > worst {
			row, worst, excess = i, over, over
		} else if under := s.low[v] - s.at[v]; under > worst {
			row, worst, excess = i, under, -under
		}
	}
	return row, excess
}

// ratioTest returns the column that reduces the excess at least cost, or -1. Among
// near ties, which are the rule here, it takes the largest pivot.
func (s *Simplex) ratioTest(row, cost []float64, excess float64) int {
	best, bestRatio, bestSize := -1, math.Inf(1), 0.0
	for j, a := range row {
		v, size := s.nonbasic[j], math.Abs(a)
		atLow := s.at[v]-s.low[v] <= s.high[v]-s.at[v]
		if size < pivotTolerance || atLow != (a*excess < 0) || s.low[v] == s.high[v] {
			continue
		}
		ratio := math.Abs(cost[j]) / size
		if ratio < bestRatio-feasibilityTolerance || ratio <= bestRatio+feasibilityTolerance && size > bestSize {
			best, bestRatio, bestSize = j, ratio, size
		}
	}
	return best
}

// pivot exchanges the basic variable of row i and the nonbasic one of column j.
func (s *Simplex) pivot(i, j int) {
	row := s.row(i)
	scale := -1 / row[j]
	row[j] = -1
	for k, a := range row {
		s.pivotRow[k] = a * scale
	}
	row[j] = 0 // so that it is left alone
	if s.Vector {
		s.Work += int64(eliminateAVX2(s.tableau, s.stride, j, &s.pivotRow[0]) * (s.stride/4 + 2))
	} else {
		s.Work += int64(s.eliminate(j) * s.n)
	}
	copy(row, s.pivotRow)
	s.Work += int64(4 * (s.n + len(s.basic)))
	s.basic[i], s.nonbasic[j] = s.nonbasic[j], s.basic[i]
}

// eliminate substitutes pivotRow for a column, and returns the rows that had it.
func (s *Simplex) eliminate(column int) (rows int) {
	for k := range len(s.basic) + 1 {
		if row := s.row(k); row[column] != 0 {
			multiple := row[column]
			for j, a := range s.pivotRow[:len(row)] {
				row[j] += float64(multiple * a)
			}
			row[column] = multiple * s.pivotRow[column]
			rows++
		}
	}
	return rows
}
