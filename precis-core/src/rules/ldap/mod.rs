//! LDAP.

pub mod insignificant;
pub mod profiles;
