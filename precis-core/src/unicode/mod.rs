//! Unicode properties and algorithms, on the generated tables. The standard library's tables are never used: they
//! move with the compiler.

pub mod casing;
pub mod details;
pub mod lookup;
pub mod normalize;
pub mod property;
pub mod record;
pub mod repertoire;
pub mod scripts;
pub mod tables;
pub mod version;
pub mod width;
