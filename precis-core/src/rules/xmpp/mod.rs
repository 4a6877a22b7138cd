//! XMPP addresses.

pub mod address;
