package kernel

import (
	"slices"
	"unsafe"

	"github.com/hc4gen/hc4gen/interval"
)

// A Number is a value for a run-time constant.
type Number interface{ float64 | interval.Interval }

// Slice returns the memory of a generated struct, which holds nothing but E, as a slice.
func Slice[E Number, S any](s *S) []E {
	var element E
	return unsafe.Slice((*E)(unsafe.Pointer(s)), unsafe.Sizeof(*s)/unsafe.Sizeof(element))
}

// Struct is the reverse of [Slice]. It panics if box has another length.
func Struct[S any](box []interval.Interval) *S {
	var s *S
	if uintptr(len(box))*unsafe.Sizeof(box[0]) != unsafe.Sizeof(*s) {
		panic("hc4gen: the box is not one of this model")
	}
	return (*S)(unsafe.Pointer(unsafe.SliceData(box)))
}

// Enclose sets each interval to the value at its index.
func Enclose[T Number](intervals []interval.Interval, values []T) {
	for i := range values {
		switch value := any(&values[i]).(type) {
		case *float64:
			intervals[i] = interval.Point(*value)
		case *interval.Interval:
			intervals[i] = *value
		}
	}
}

// Leading is [Slice] for the first so many numbers of a struct that goes on with tables.
func Leading[E Number, S any](s *S, count int) []E {
	return unsafe.Slice((*E)(unsafe.Pointer(s)), count)
}

// Cells returns the memory of a table's rows, which hold nothing but E, as one slice.
func Cells[E Number, Row any](rows []Row) []E {
	var element E
	var row Row
	return unsafe.Slice((*E)(unsafe.Pointer(unsafe.SliceData(rows))), uintptr(len(rows))*unsafe.Sizeof(row)/unsafe.Sizeof(element))
}

// Rows is the reverse of [Cells], for intervals.
func Rows[Row any](cells []interval.Interval) []Row {
	var row Row
	return unsafe.Slice((*Row)(unsafe.Pointer(unsafe.SliceData(cells))), uintptr(len(cells))*unsafe.Sizeof(interval.Interval{})/unsafe.Sizeof(row))
}

// Vouch ends the gradient of a generated function. It reports whether that is smooth and has no
// empty result, and otherwise makes every slope the whole line.
func Vouch(smooth bool, values []interval.Interval, slopes ...[]interval.Interval) bool {
	smooth = smooth && !slices.ContainsFunc(values, interval.Interval.IsEmpty)
	for _, list := range slopes {
		smooth = smooth && !slices.ContainsFunc(list, interval.Interval.IsEmpty)
	}
	for _, list := range slopes {
		for i := 0; i < len(list) && !smooth; i++ {
			list[i] = interval.Entire()
		}
	}
	return smooth
}
