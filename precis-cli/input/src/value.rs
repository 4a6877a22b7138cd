//! Text of bounded size.

use crate::limits::VALUE_BYTES;

/// A line or a cell. Of one that is over the limit it keeps one byte too many, which is enough to be refused.
#[derive(Clone, Default)]
pub struct Value(Vec<u8>);

impl Value {
    /// Appends as much as fits.
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(&bytes[..bytes.len().min(VALUE_BYTES + 1 - self.0.len())]);
    }

    /// What was kept.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Empties it.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }
}
