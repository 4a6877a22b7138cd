//! The core's tests, in one program so that they link once.

mod against_model;
mod allocations;
mod errors;
mod idna;
mod limits;
mod lines;
mod operations;
mod properties;
mod published_tables;
mod stored_data;
mod vectors;
