package precis

/*
// These promises let the buffers stay on the goroutine's stack.
#cgo noescape precis_enforce
#cgo nocallback precis_enforce
#cgo noescape precis_prepare
#cgo nocallback precis_prepare
#cgo noescape precis_compare_key
#cgo nocallback precis_compare_key
#cgo noescape precis_skeleton
#cgo nocallback precis_skeleton
#cgo noescape precis_split_jid
#cgo nocallback precis_split_jid
#cgo noescape precis_compare
#cgo nocallback precis_compare
#include <precis.h>
*/
import "C"

import (
	"runtime"
	"unsafe"
)

type operation int

const (
	enforce operation = iota
	prepare
	compareKey
	skeleton
	splitJid
)

// shortOutput is the size of the stack buffer that takes the usual result.
const shortOutput = 256

// maxGuess keeps the buffer for a text that will be refused as too long from being as long as that text.
const maxGuess = 1<<20 + 1

// run returns the result: in scratch if it fits, which takes one C call. Only splitJid uses parts.
func (p *Profile) run(op operation, text string, scratch []byte, parts *C.precis_jid) ([]byte, error) {
	if guess := min(len(text)+len(text)/2, maxGuess); len(text) >= len(scratch) && guess > len(scratch) {
		scratch = make([]byte, guess)
	}
	for {
		var length C.size_t
		var failure C.precis_error
		profile, in, inSize, out, size := p.c(), stringData(text), C.size_t(len(text)), sliceData(scratch), C.size_t(len(scratch))
		switch op {
		case enforce:
			C.precis_enforce(profile, in, inSize, out, size, &length, &failure)
		case prepare:
			C.precis_prepare(profile, in, inSize, out, size, &length, &failure)
		case compareKey:
			C.precis_compare_key(profile, in, inSize, out, size, &length, &failure)
		case skeleton:
			C.precis_skeleton(in, inSize, out, size, &length, &failure)
		case splitJid:
			C.precis_split_jid(profile, in, inSize, out, size, &length, parts, &failure)
		}
		runtime.KeepAlive(p)
		switch failure.status {
		case C.PRECIS_OK:
			return scratch[:length], nil
		case C.PRECIS_ERR_BUFFER_TOO_SMALL:
			scratch = make([]byte, length+1)
		default:
			return nil, toError(&failure)
		}
	}
}

// transform returns text itself if the result is the same, so that nothing is allocated.
func (p *Profile) transform(op operation, text string, parts *C.precis_jid) (string, error) {
	var scratch [shortOutput]byte
	result, err := p.run(op, text, scratch[:], parts)
	if err == nil && string(result) == text {
		return text, nil
	}
	return string(result), err
}

// Enforce returns the canonical form of text, to store or to hash. A refusal is an [*Error].
func (p *Profile) Enforce(text string) (string, error) {
	return p.transform(enforce, text, nil)
}

// Prepare returns, for a PRECIS profile, the width-mapped text if its code points are allowed. For any other profile
// it is the same as [Profile.Enforce].
func (p *Profile) Prepare(text string) (string, error) {
	return p.transform(prepare, text, nil)
}

// CompareKey returns the string to index by. It differs from [Profile.Enforce] only for [Nickname].
func (p *Profile) CompareKey(text string) (string, error) {
	return p.transform(compareKey, text, nil)
}

// Append appends the canonical form of src to dst. On an error it returns dst as it was. The two may overlap.
func (p *Profile) Append(dst, src []byte) ([]byte, error) {
	var scratch [shortOutput]byte
	result, err := p.run(enforce, unsafe.String(unsafe.SliceData(src), len(src)), scratch[:], nil)
	return append(dst, result...), err
}

// Compare reports whether a and b have the same key. If either is invalid it returns false and that error.
// Comparing two keys of one length takes constant time; working them out does not.
func (p *Profile) Compare(a, b string) (bool, error) {
	var failure C.precis_error
	status := C.precis_compare(p.c(), stringData(a), C.size_t(len(a)), stringData(b), C.size_t(len(b)), &failure)
	runtime.KeepAlive(p)
	if status != C.PRECIS_OK && status != C.PRECIS_MISMATCH {
		return false, toError(&failure)
	}
	return status == C.PRECIS_OK, nil
}

// JidParts are the enforced parts of an XMPP address. An absent part is empty, which a present one never is.
type JidParts struct {
	Localpart, Domainpart, Resourcepart string
}

// SplitJid enforces an XMPP address as [Jid] does, and returns its parts.
func SplitJid(text string) (JidParts, error) {
	return Jid.SplitJid(text)
}

// SplitJid is the function [SplitJid] by this profile's rules. Unless those are of [Jid] or [JidRfc6122], with any
// options, the error wraps [ErrProfile].
func (p *Profile) SplitJid(text string) (JidParts, error) {
	var parts C.precis_jid
	address, err := p.transform(splitJid, text, &parts)
	if err != nil {
		return JidParts{}, err
	}
	part := func(span C.precis_span) string {
		if span.length == 0 {
			return ""
		}
		return address[span.offset:][:span.length]
	}
	return JidParts{part(parts.localpart), part(parts.domainpart), part(parts.resourcepart)}, nil
}

// Skeleton returns a key that is the same for strings that look alike: the internal skeleton of UTS #39. Unlike a
// profile's output, it may change with the Unicode version.
func Skeleton(text string) (string, error) {
	return (*Profile)(nil).transform(skeleton, text, nil)
}
