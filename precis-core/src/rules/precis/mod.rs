//! PRECIS: the framework of RFC 8264, and its profiles.

pub mod check;
pub mod framework;
pub mod mapping;
pub mod profiles;
pub mod userparts;
