//! XMPP.

pub mod address;
