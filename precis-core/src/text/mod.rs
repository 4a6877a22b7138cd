//! Buffers, limits, offsets and the trace.

pub mod buffer;
pub mod limits;
pub mod reporter;
pub mod working;
