//! Domain names, and the IP literals that stand in for them in an address.

pub mod idna2003;
pub mod idna2008;
pub mod ip;
pub mod label;
pub mod name;
pub mod punycode;
