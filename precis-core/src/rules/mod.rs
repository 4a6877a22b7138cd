//! The specifications.

pub mod ascii_set;
pub mod bidi;
pub mod context;
pub mod domain;
pub mod ldap;
pub mod precis;
pub mod security;
pub mod stringprep;
pub mod tailoring;
pub mod xmpp;
