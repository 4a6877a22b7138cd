//! What both kinds of `Block` compare against.

/// The bytes in a `Block`.
pub const WIDTH: usize = 16;

/// A range of bytes, repeated for each lane of a `Block`.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct ByteRange {
    pub first: [u8; WIDTH],
    /// The last member minus the first.
    pub reach: [u8; WIDTH],
}

impl ByteRange {
    pub const CAPITALS: Self = Self::new(b'A', b'Z');

    pub const fn new(first: u8, last: u8) -> Self {
        Self { first: [first; WIDTH], reach: [last - first; WIDTH] }
    }
}
