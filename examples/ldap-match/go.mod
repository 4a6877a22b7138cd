module ldap-match

go 1.24

require precis v0.0.0

replace precis => ../../bindings/go
