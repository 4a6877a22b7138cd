module xtext

go 1.24

require golang.org/x/text v0.0.0

// From Debian's golang-golang-x-text-dev.
replace golang.org/x/text => /usr/share/gocode/src/golang.org/x/text
