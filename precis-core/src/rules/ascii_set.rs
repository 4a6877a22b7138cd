//! A set of ASCII characters.

use crate::unicode::repertoire::CURRENT;
use crate::unicode::tables::flags::SINGLED_OUT;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct AsciiSet([u64; 2]);

impl AsciiSet {
    pub const EMPTY: Self = Self([0; 2]);
    const ALL: Self = Self([u64::MAX; 2]);
    const NOT_SYMBOLS: Self = {
        let (mut set, mut byte) = (Self::EMPTY, 0);
        while byte < 0x80 {
            if !CURRENT.has(byte as char, SINGLED_OUT) {
                set = set.with(byte);
            }
            byte += 1;
        }
        set
    };

    pub const fn of(members: &[u8]) -> Self {
        let mut set = Self::EMPTY;
        let mut at = 0;
        while at < members.len() {
            set = set.with(members[at]);
            at += 1;
        }
        set
    }

    pub const fn range(first: u8, last: u8) -> Self {
        let bits = u128::MAX >> (127 - last) & u128::MAX << first;
        Self([bits as u64, (bits >> 64) as u64])
    }

    pub const fn has_all(&self, other: Self) -> bool {
        other.0[0] & !self.0[0] | other.0[1] & !self.0[1] == 0
    }

    pub fn matching(is_member: impl Fn(char) -> bool) -> Self {
        (0..0x80).filter(|&byte| is_member(char::from(byte))).fold(Self::EMPTY, Self::with)
    }

    pub const fn with(mut self, byte: u8) -> Self {
        self.0[byte as usize / 64] |= 1 << (byte % 64);
        self
    }

    #[inline(always)]
    pub const fn contains(&self, character: char) -> bool {
        character.is_ascii() && self.0[character as usize / 64] >> (character as u32 % 64) & 1 != 0
    }

    #[inline(always)]
    const fn meets(&self, other: Self) -> bool {
        self.0[0] & other.0[0] | self.0[1] & other.0[1] != 0
    }

    /// Whether text with the flags `seen` can hold a member.
    #[inline(always)]
    pub const fn may_occur(&self, seen: u32) -> bool {
        self.meets(if seen & SINGLED_OUT == 0 { Self::NOT_SYMBOLS } else { Self::ALL })
    }
}

/// RFC 7622 section 3.3.1 and RFC 6122 appendix A.5: what an XMPP localpart cannot hold.
pub const NOT_IN_LOCALPART: AsciiSet = AsciiSet::of(b"\"&'/:<>@");
