//! XMPP addresses.

pub mod address;
pub mod escaping;
