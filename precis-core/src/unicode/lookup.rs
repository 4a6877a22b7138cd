//! The types that the generated tables are written in.

/// Code points below this, which take one or two bytes in UTF-8, are looked up directly.
pub const DIRECT: usize = 0x800;
/// The code points in a block, and the blocks in a group.
pub const FAN: usize = 64;
const GROUPS: usize = (char::MAX as usize + 1) / FAN / FAN;
/// The blocks of the Basic Multilingual Plane.
pub const BASIC_BLOCKS: usize = 0x10000 / FAN;

/// A value for every code point: in two array reads in the first plane, and three in the others.
pub struct Trie<T: 'static> {
    groups: &'static [u8; GROUPS],
    blocks: &'static [u16],
    values: &'static [T],
}

impl<T: Copy> Trie<T> {
    /// Checks, at compile time, what `basic_plane` promises.
    pub const fn new(groups: &'static [u8; GROUPS], blocks: &'static [u16], values: &'static [T]) -> Self {
        let mut at = 0;
        while at < BASIC_BLOCKS {
            assert!((blocks[at] as usize + 1) * FAN <= values.len() && groups[at / FAN] as usize == at / FAN);
            at += 1;
        }
        Self { groups, blocks, values }
    }

    /// The value of a code point up to U+10FFFF.
    #[inline(always)]
    pub const fn get(&self, code_point: u32) -> T {
        let mut block = code_point as usize / FAN;
        if block >= BASIC_BLOCKS {
            block = self.groups[block / FAN] as usize * FAN + block % FAN;
        }
        self.values[self.blocks[block] as usize * FAN + code_point as usize % FAN]
    }

    /// At least `BASIC_BLOCKS` numbers, and the values, in which each of those numbers is that of a run of `FAN`.
    #[inline(always)]
    pub const fn basic_plane(&self) -> (&'static [u16], &'static [T]) {
        (self.blocks, self.values)
    }
}

/// The combining class and the flags of every code point. There are few distinct values, so the trie has a byte each.
pub struct Packed {
    /// The values of the code points below `DIRECT`, in one read.
    pub direct: [u32; DIRECT],
    pub palette: [u32; 256],
    pub trie: Trie<u8>,
}

impl Packed {
    pub const fn new(palette: [u32; 256], trie: Trie<u8>) -> Self {
        let (mut direct, mut code_point) = ([0; DIRECT], 0);
        while code_point < DIRECT {
            direct[code_point] = palette[trie.get(code_point as u32) as usize];
            code_point += 1;
        }
        Self { direct, palette, trie }
    }

    /// The value of a code point up to U+10FFFF.
    #[inline(always)]
    pub const fn get(&self, code_point: u32) -> u32 {
        if (code_point as usize) < DIRECT {
            self.direct[code_point as usize]
        } else {
            self.palette[self.trie.get(code_point) as usize]
        }
    }
}

/// Replacements for some characters. It holds one pointer a column, so that loading the library relocates little.
pub struct Mapping {
    /// For each code point its row, counted from 1, or 0 if it has none.
    pub rows: Trie<u16>,
    /// Where in `text` each row starts, and where the last ends.
    pub starts: &'static [u16],
    pub text: &'static str,
}

impl Mapping {
    #[inline]
    pub fn get(&self, source: char) -> Option<&'static str> {
        let row = usize::from(self.rows.get(source.into())).checked_sub(1)?;
        Some(&self.text[self.starts[row].into()..self.starts[row + 1].into()])
    }
}

/// A case mapping, without regard to context.
pub struct CaseMapping {
    /// The packed flag of the characters that it changes.
    pub flag: u32,
    /// For the scan: most of the results that are one character of the same UTF-8 length. Else the index itself.
    pub direct: &'static [u16; DIRECT],
    pub full: Mapping,
}

/// A derived property value of PRECIS (RFC 8264 section 8) or IDNA2008 (RFC 5892 section 3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// `PVALID`: allowed.
    Pvalid,
    /// `FREE_PVAL`: allowed in FreeformClass, but not in IdentifierClass. IDNA2008 has no such value.
    FreePval,
    /// `CONTEXTJ`: a joiner, allowed where its contextual rule holds.
    ContextJ,
    /// `CONTEXTO`: another character that is allowed where its contextual rule holds.
    ContextO,
    /// `DISALLOWED`: never allowed.
    Disallowed,
    /// `UNASSIGNED`: not a character in this version of Unicode.
    Unassigned,
}

/// One bit for each row of `details::SCRIPTS`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ScriptSet(pub [u64; 3]);
