package precis

// #include <precis.h>
import "C"

import (
	"errors"
	"fmt"
	"unsafe"
)

// Each kind of refusal has a sentinel, for [errors.Is].
var (
	ErrInvalidUTF8 = sentinel(C.PRECIS_ERR_INVALID_UTF8)
	ErrEmpty       = sentinel(C.PRECIS_ERR_EMPTY)
	ErrTooLong     = sentinel(C.PRECIS_ERR_TOO_LONG)
	ErrDisallowed  = sentinel(C.PRECIS_ERR_DISALLOWED)
	ErrUnassigned  = sentinel(C.PRECIS_ERR_UNASSIGNED)
	ErrContext     = sentinel(C.PRECIS_ERR_CONTEXT)
	ErrBidi        = sentinel(C.PRECIS_ERR_BIDI)
	ErrUnstable    = sentinel(C.PRECIS_ERR_UNSTABLE)
	ErrSyntax      = sentinel(C.PRECIS_ERR_SYNTAX)
	ErrScript      = sentinel(C.PRECIS_ERR_SCRIPT)
)

// ErrProfile is wrapped by the error for a bad profile line or Unicode version. That is not an [*Error], since no
// string was refused.
var ErrProfile = errors.New("precis: bad profile")

var kinds = map[C.precis_status]struct {
	name     string
	sentinel error
}{
	C.PRECIS_ERR_INVALID_UTF8: {"invalid_utf8", ErrInvalidUTF8},
	C.PRECIS_ERR_EMPTY:        {"empty", ErrEmpty},
	C.PRECIS_ERR_TOO_LONG:     {"too_long", ErrTooLong},
	C.PRECIS_ERR_DISALLOWED:   {"disallowed", ErrDisallowed},
	C.PRECIS_ERR_UNASSIGNED:   {"unassigned", ErrUnassigned},
	C.PRECIS_ERR_CONTEXT:      {"context", ErrContext},
	C.PRECIS_ERR_BIDI:         {"bidi", ErrBidi},
	C.PRECIS_ERR_UNSTABLE:     {"unstable", ErrUnstable},
	C.PRECIS_ERR_SYNTAX:       {"syntax", ErrSyntax},
	C.PRECIS_ERR_SCRIPT:       {"script", ErrScript},
}

func sentinel(status C.precis_status) error {
	return errors.New("precis: " + C.GoString(C.precis_strerror(status)))
}

// An Error says why a string was refused. It never holds the string, which may be a password.
type Error struct {
	Kind      string // the broad kind, such as "disallowed" or "too_long"
	Reason    string // a stable name for the category or rule, such as "has_compat"
	CodePoint rune   // the input character at fault, or -1
	Offset    int    // the byte offset of that character or of the first byte that is not UTF-8, or -1

	// The message is only written if it is asked for, which would be a second C call.
	failure C.precis_error
}

// Error returns a sentence for a person.
func (e *Error) Error() string {
	if e.failure.status == C.PRECIS_OK { // made from the exported fields alone
		return "precis: " + e.Kind + ": " + e.Reason
	}
	return "precis: " + message(e.failure)
}

// Unwrap returns the sentinel of the error's kind.
func (e *Error) Unwrap() error {
	for _, kind := range kinds {
		if kind.name == e.Kind {
			return kind.sentinel
		}
	}
	return nil
}

func message(failure C.precis_error) string {
	return printed(func(out *C.char, size C.size_t) C.size_t { return C.precis_error_message(&failure, out, size) })
}

func toError(failure *C.precis_error) error {
	kind, isRefusal := kinds[failure.status]
	switch {
	case isRefusal:
		// Both constants for "none" have all bits set, and so convert to -1.
		return &Error{kind.name, static(failure.reason), rune(failure.code_point), int(failure.offset), *failure}
	case failure.status == C.PRECIS_ERR_PROFILE:
		return fmt.Errorf("%w: %s", ErrProfile, message(*failure))
	default:
		return errors.New("precis: " + message(*failure))
	}
}

// static is a string of the library's that is never freed, without a copy.
func static(text *C.char) string {
	length := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(text), length)) != 0 {
		length++
	}
	return unsafe.String((*byte)(unsafe.Pointer(text)), length)
}
