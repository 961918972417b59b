package round

import "math"

// Counts returns the least and the greatest count that "at least k" may ask for, if k lies between these
// bounds. A k within rounding of a whole number, as 0.8*10 is, counts as that number.
func Counts(lo, hi float64) (least, most int) {
	whole := func(x float64) int { return int(math.Ceil(min(max(x, 0), math.MaxInt32))) }
	if hi-lo <= 1e-12*min(hi, math.MaxInt32) {
		hi = lo
	}
	return whole(lo), whole(hi)
}
