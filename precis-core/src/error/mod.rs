//! Why a string is refused.

pub mod reason;
pub mod refusal;
