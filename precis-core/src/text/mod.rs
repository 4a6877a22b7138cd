//! Text while the rules work on it: buffers, limits, offsets and the trace.

#[allow(unsafe_code)]
pub mod buffer;
pub mod limits;
pub mod origins;
pub mod reporter;
pub mod trace;
pub mod working;
