//! Profiles: their names and options, the line and the builder, and the choice between the fast path and the rules.

pub mod builder;
pub mod builtin;
pub mod definition;
pub mod engine;
pub mod error;
pub mod functions;
pub mod jid;
pub mod line;
pub mod lists;
pub mod lookalikes;
pub mod operations;
pub mod options;
pub mod suggestion;
pub mod values;
pub mod word;
