// Ldap-match prints the values that match an LDAP assertion, by caseIgnoreMatch or, if it has a *, by
// caseIgnoreSubstringsMatch (RFC 4517, RFC 4518).
//
//	go run . 'juliet *let' 'Juliet   CAPULET' 'Julietta Capulet'
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"precis"
)

func prepare(line, text string) string {
	profile, err := precis.New(line)
	if err == nil {
		text, err = profile.Enforce(text)
	}
	if err != nil {
		log.Fatal(err)
	}
	return text
}

// matcher prepares an assertion once, and returns a test for prepared values.
func matcher(assertion string) func(key string) bool {
	pieces := strings.Split(assertion, "*")
	if len(pieces) == 1 {
		wanted := prepare("LdapCaseIgnore", assertion)
		return func(key string) bool { return key == wanted }
	}
	last := len(pieces) - 1
	for i, piece := range pieces {
		place := "any"
		if i == 0 {
			place = "initial"
		} else if i == last {
			place = "final"
		}
		if piece != "" {
			pieces[i] = prepare("LdapCaseIgnore,substring="+place, piece)
		}
	}
	return func(key string) bool {
		rest, found := strings.CutPrefix(key, pieces[0])
		for i := 1; found && i < last; i++ {
			_, rest, found = strings.Cut(rest, pieces[i])
		}
		return found && strings.HasSuffix(rest, pieces[last])
	}
}

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: ldap-match ASSERTION VALUE...")
	}
	matches := matcher(os.Args[1])
	for _, value := range os.Args[2:] {
		// A value that cannot be prepared makes the match Undefined, which a search treats as no match.
		if key, err := precis.LdapCaseIgnore.Enforce(value); err == nil && matches(key) {
			fmt.Println(value)
		}
	}
}
