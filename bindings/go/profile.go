// Package precis decides whether a username, password, nickname or address is allowed, and gives its one canonical
// form. It covers PRECIS (RFC 8264 to 8266), stringprep (RFC 3454), IDNA2008, XMPP addresses (RFC 7622),
// distinguished names (RFC 4514), display names and e-mail logins.
//
// It calls libprecis through cgo, and so gives the same bytes as the Rust, C and Python interfaces.
package precis

/*
#cgo pkg-config: precis
#include <precis.h>
*/
import "C"

import (
	"runtime"
	"strings"
)

// A Profile is the rules for one kind of string. It is immutable and safe for concurrent use.
// Use one of the package's variables, or [New]; the zero Profile refuses everything.
type Profile struct {
	// A copy of a Profile shares the handle, and so keeps the C memory alive.
	handle *handle
}

type handle struct {
	c *C.precis_profile
	// The runtime packs small objects without Go pointers together, and a neighbour would then hold off the cleanup.
	_ *byte
}

// The built-in profiles.
var (
	UsernameCaseMapped    = builtIn("UsernameCaseMapped")    // usernames, lowercased (RFC 8265)
	UsernameCasePreserved = builtIn("UsernameCasePreserved") // usernames in which case matters (RFC 8265)
	OpaqueString          = builtIn("OpaqueString")          // passwords (RFC 8265)
	Nickname              = builtIn("Nickname")              // nicknames, compared without case (RFC 8266)
	NicknameCaseMapped    = builtIn("NicknameCaseMapped")    // the comparison key of a nickname
	IdentifierClass       = builtIn("IdentifierClass")       // the class check alone (RFC 8264)
	FreeformClass         = builtIn("FreeformClass")         // the class check alone (RFC 8264)
	Kerberos              = builtIn("Kerberos")              // Kerberos principals and passwords
	SASLprep              = builtIn("SASLprep")              // SASL usernames and passwords (RFC 4013)
	SASLprepPostgres      = builtIn("SASLprepPostgres")      // what PostgreSQL hashes for SCRAM
	Nodeprep              = builtIn("Nodeprep")              // XMPP localparts on stringprep (RFC 6122)
	Resourceprep          = builtIn("Resourceprep")          // XMPP resourceparts on stringprep (RFC 6122)
	Nameprep              = builtIn("Nameprep")              // domain labels of IDNA2003 (RFC 3491)
	Trace                 = builtIn("Trace")                 // trace text of SASL ANONYMOUS (RFC 4505)
	ISCSI                 = builtIn("iSCSI")                 // iSCSI names (RFC 3722)
	LdapCaseExact         = builtIn("LdapCaseExact")         // the key for caseExactMatch (RFC 4518)
	LdapCaseIgnore        = builtIn("LdapCaseIgnore")        // the key for caseIgnoreMatch (RFC 4518)
	LdapNumericString     = builtIn("LdapNumericString")     // the key for numericStringMatch (RFC 4518)
	LdapTelephoneNumber   = builtIn("LdapTelephoneNumber")   // the key for telephoneNumberMatch (RFC 4518)
	Idna2008              = builtIn("Idna2008")              // domain names (RFC 5891)
	JidLocalpart          = builtIn("JidLocalpart")          // XMPP localparts (RFC 7622)
	JidDomainpart         = builtIn("JidDomainpart")         // XMPP domainparts (RFC 7622)
	JidResourcepart       = builtIn("JidResourcepart")       // XMPP resourceparts (RFC 7622)
	Jid                   = builtIn("Jid")                   // whole XMPP addresses (RFC 7622)
	JidRfc6122            = builtIn("JidRfc6122")            // whole XMPP addresses on stringprep (RFC 6122)
	DisplayName           = builtIn("DisplayName")           // display names in any script, with emoji
	LdapDn                = builtIn("LdapDn")                // the key for distinguishedNameMatch (RFC 4514)
	EmailLogin            = builtIn("EmailLogin")            // e-mail addresses as login keys
)

func builtIn(name string) *Profile {
	return &Profile{&handle{c: C.precis_profile_get(terminated(name))}}
}

// New makes a profile from a line such as "UsernameCaseMapped,unicode=6.3". The error for a bad line wraps
// [ErrProfile], and says what would be accepted. The garbage collector frees the profile.
func New(line string) (*Profile, error) {
	var made *C.precis_profile
	var failure C.precis_error
	if C.precis_profile_new(terminated(line), &made, &failure) != C.PRECIS_OK {
		return nil, toError(&failure)
	}
	owner := &handle{c: made}
	runtime.AddCleanup(owner, func(c *C.precis_profile) { C.precis_profile_free(c) }, made)
	return &Profile{owner}, nil
}

// String returns the line that [New] reads back to this profile.
func (p *Profile) String() string {
	defer runtime.KeepAlive(p)
	return printed(func(out *C.char, size C.size_t) C.size_t { return C.precis_profile_line(p.c(), out, size) })
}

// c is nil for a nil or zero Profile, which the library reports. The caller keeps p alive while it is in use.
func (p *Profile) c() *C.precis_profile {
	if p == nil || p.handle == nil {
		return nil
	}
	return p.handle.c
}

// terminated makes a C string of a profile line or a version. A NUL would cut it short, so it becomes a character
// that is just as invalid.
func terminated(text string) *C.char {
	return stringData(strings.ReplaceAll(text, "\x00", "\x01") + "\x00")
}
