//! Unicode Security Mechanisms: UTS #39.

pub mod restriction;
pub mod skeleton;
