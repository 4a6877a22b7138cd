//! The specifications, a folder or a file each, in safe Rust. `procedure` says which of them a profile runs.
//!
//! A mapping is a step on a `WorkingText`. A check is a function of the mapped text and of `seen`, which has at least
//! the flags of all its characters; the fast paths call the same checks.

pub mod ascii_set;
pub mod bidi;
pub mod context;
pub mod display_name;
pub mod domain;
pub mod email;
pub mod enforcement;
pub mod ldap;
pub mod precis;
pub mod procedure;
pub mod security;
pub mod stringprep;
pub mod tailoring;
pub mod text_rules;
pub mod xmpp;
