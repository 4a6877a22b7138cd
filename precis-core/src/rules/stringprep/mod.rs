//! Stringprep: the framework of RFC 3454, on Unicode 3.2, and its profiles.

pub mod bidi;
pub mod framework;
pub mod postgres;
pub mod profiles;
