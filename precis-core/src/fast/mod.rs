//! Fast paths. They hold no rule of their own: each is a plan that is worked out from a profile's rules, and that
//! either gives the answer of those rules or leaves the text to them. The one exception is refused either way: text
//! that has a fault and also outgrows every limit, where a fast path may name the fault.

pub mod ascii;
pub mod domain;
pub mod output;
pub mod plan;
#[cfg(any(test, precis_portable, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[path = "vector/portable.rs"]
mod portable;
pub mod scan;
pub mod skip;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", any(test, not(precis_portable))))]
#[path = "vector/sse2.rs"]
mod sse2;
pub mod text;

#[cfg(any(precis_portable, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
use portable::Block;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(precis_portable)))]
use sse2::Block;

/// The bytes in a `Block`.
const WIDTH: usize = 16;

/// A range of bytes, repeated for each lane of a `Block`.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
struct ByteRange {
    first: [u8; WIDTH],
    /// The last member minus the first.
    reach: [u8; WIDTH],
}

impl ByteRange {
    const CAPITALS: Self = Self::new(b'A', b'Z');

    const fn new(first: u8, last: u8) -> Self {
        Self { first: [first; WIDTH], reach: [last - first; WIDTH] }
    }
}

/// Four offsets whose four-byte words cover text of 4 to 16 bytes in order. They overlap as needed, so that nothing
/// is read past the end and no branch depends on the length.
#[inline(always)]
fn word_offsets(length: usize) -> [usize; 4] {
    let last = length - 4;
    [0, last.min(4), last.min(8), last]
}

#[cfg(all(test, target_arch = "x86_64", target_feature = "sse2"))]
mod tests {
    use super::{ByteRange, portable, sse2};

    #[test]
    fn the_vector_block_agrees_with_its_portable_twin_on_every_byte_in_every_lane() {
        for start in 0..=255u8 {
            let bytes: [u8; 16] = core::array::from_fn(|lane| start.wrapping_add(lane as u8 * 7));
            let (vector, plain) = (sse2::Block::from_bytes(bytes), portable::Block::from_bytes(bytes));
            assert_eq!(vector.lowercase().to_bytes(), plain.lowercase().to_bytes());
            assert_eq!(plain.lowercase().to_bytes()[..], bytes.to_ascii_lowercase());
            assert_eq!(vector.to_words(), plain.to_words());
            assert_eq!(sse2::Block::from_words(vector.to_words()).to_bytes(), bytes);
            assert_eq!(portable::Block::from_words(plain.to_words()).to_bytes(), bytes);
            for (first, last) in (0..0x80).flat_map(|first| (first..0x80).map(move |last| (first, last))) {
                let range = ByteRange::new(first, last);
                assert_eq!(vector.within(&range).lanes(), plain.within(&range).lanes());
                let both = [range, ByteRange::CAPITALS];
                assert_eq!(vector.within_any(&both).lanes(), plain.within_any(&both).lanes());
                assert_eq!(
                    vector.within(&range).without(vector.within(&ByteRange::CAPITALS)).lanes(),
                    plain.within(&range).without(plain.within(&ByteRange::CAPITALS)).lanes()
                );
            }
        }
    }
}
