//! Unicode data. `shapes` is written by hand; tools/generate writes the rest.

#[rustfmt::skip]
pub mod confusables;
#[rustfmt::skip]
pub mod current;
#[rustfmt::skip]
pub mod details;
#[rustfmt::skip]
pub mod flags;
#[rustfmt::skip]
pub mod legacy;
pub mod shapes;
