//! A safe face on the little of CPython's stable interface that the module needs.

pub mod call;
pub mod class;
mod foreign;
pub mod module;
mod object;

pub(crate) use call::module;
pub use module::Module;
pub use object::{Exception, Object, Raised, Result};
