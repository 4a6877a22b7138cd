//! The C interface. It converts arguments and decides nothing.
//!
//! The documentation of the public items here becomes include/precis.h, in the order of the modules, so it speaks C.
//! What a caller must ensure stands once, at the top of that header: see cbindgen.toml.

#![allow(non_camel_case_types, reason = "the types have their C names")]
#![allow(clippy::missing_safety_doc, reason = "the top of the header says it for every function")]

#[cfg(not(panic = "unwind"))]
compile_error!("libprecis turns a panic into PRECIS_ERR_INTERNAL, which needs panic = \"unwind\"");

pub mod status;

pub mod error;

/// cbindgen:ignore
mod call;

mod destination;

pub mod profile;

pub mod operations;

pub mod address;

pub mod lookalikes;

pub mod message;

pub mod unicode;
