package kernel

import (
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
