//! The C interface. It converts arguments and decides nothing.
//!
//! The documentation of the public items here becomes include/precis.h, so it speaks C.

#![allow(non_camel_case_types, reason = "the types have their C names")]

#[cfg(not(panic = "unwind"))]
compile_error!("libprecis turns a panic into PRECIS_ERR_INTERNAL, which needs panic = \"unwind\"");

/// cbindgen:ignore
mod call;
mod destination;
pub mod error;
pub mod operations;
pub mod profile;
pub mod status;
pub mod unicode;
