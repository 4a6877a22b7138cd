//! The `Block` that this processor uses.

#[cfg(any(precis_portable, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
pub use super::portable::Block;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(precis_portable)))]
pub use super::sse2::Block;

#[cfg(all(test, target_arch = "x86_64", target_feature = "sse2"))]
mod tests {
    use crate::fast::vector::range::ByteRange;
    use crate::fast::vector::{portable, sse2};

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
            }
        }
    }
}
