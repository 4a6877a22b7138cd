//! Why a string is refused.

pub mod kind;
pub mod reason;
pub mod refusal;
