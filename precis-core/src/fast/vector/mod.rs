//! Sixteen bytes at a time: a `Block` for each kind of processor, and searching and copying on it.

pub mod block;
#[cfg(any(test, precis_portable, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
pub mod range;
pub mod search;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", any(test, not(precis_portable))))]
mod sse2;
