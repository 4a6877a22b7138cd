package precis

// #include <precis.h>
import "C"

import "unsafe"

// The library only reads text, and keeps no pointer, so Go's own memory is passed without a copy.
func stringData(text string) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.StringData(text)))
}

func sliceData(bytes []byte) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.SliceData(bytes)))
}

func bytesOf[T any](value *T) *C.char {
	return (*C.char)(unsafe.Pointer(value))
}

// printed returns all that a function in the manner of snprintf writes.
func printed(print func(out *C.char, size C.size_t) C.size_t) string {
	out := make([]byte, print(nil, 0)+1)
	return string(out[:print(sliceData(out), C.size_t(len(out)))])
}
