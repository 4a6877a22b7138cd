//! The limits that docs/command.md states.

pub const MIB: usize = 1 << 20;

/// The longest name that is kept whole, and the longest id or scope.
pub const VALUE_BYTES: usize = MIB;
/// The longest line. It is never held.
pub const LINE_BYTES: usize = 256 * MIB;
/// The longest string of JSON, or tag or text of XML. Their parsers hold one whole.
pub const TOKEN_BYTES: usize = 8 * MIB;
/// How deep JSON and XML may nest.
pub const DEPTH: usize = 128;
/// The largest workbook, which is held.
pub const WORKBOOK_BYTES: usize = 64 * MIB;
/// The most that a workbook may unpack to.
pub const UNPACKED_WORKBOOK_BYTES: usize = 512 * MIB;
/// Real exports shrink 5 to 50 times, and deflate reaches 1,032.
pub const UNPACKING_RATIO: u64 = 200;

/// The most that so many compressed bytes may unpack to.
pub fn unpacked(packed: u64) -> u64 {
    packed.saturating_mul(UNPACKING_RATIO).max(8 * MIB as u64)
}
