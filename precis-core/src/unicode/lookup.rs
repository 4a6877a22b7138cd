//! The types that the generated tables are written in.

use super::tables::details::Category;

/// Code points below this, which take one or two bytes in UTF-8, are looked up directly.
pub const DIRECT: usize = 0x800;
/// The code points in a block, and the blocks in a group.
const FAN: usize = 64;
const GROUPS: usize = (char::MAX as usize + 1) / FAN / FAN;
/// The blocks of the Basic Multilingual Plane.
const BASIC_BLOCKS: usize = 0x10000 / FAN;

/// A value for every code point: in two array reads in the first plane, and three in the others.
pub struct Trie<T: 'static> {
    groups: &'static [u8; GROUPS],
    blocks: &'static [u16],
    values: &'static [T],
}

impl<T: Copy> Trie<T> {
    /// Checks, at compile time, what the unchecked reads rely on.
    pub const fn new(groups: &'static [u8; GROUPS], blocks: &'static [u16], values: &'static [T]) -> Self {
        let mut at = 0;
        while at < blocks.len() {
            assert!((blocks[at] as usize + 1) * FAN <= values.len());
            if at < GROUPS {
                assert!((groups[at] as usize + 1) * FAN <= blocks.len());
                assert!(at >= BASIC_BLOCKS / FAN || groups[at] as usize == at);
            }
            at += 1;
        }
        assert!(at >= BASIC_BLOCKS);
        Self { groups, blocks, values }
    }

    /// The value of a code point up to U+10FFFF.
    #[inline(always)]
    pub const fn get(&self, code_point: u32) -> T {
        let (mut block, low) = (code_point as usize / FAN, code_point as usize % FAN);
        if block >= BASIC_BLOCKS {
            block = self.groups[block / FAN] as usize * FAN + block % FAN;
        }
        // SAFETY: `new` checked that the first plane and every group lie within `blocks`.
        unsafe { self.read(block, low) }
    }

    /// The value of a code point of the first plane, given as its upper ten bits and its lower six.
    #[inline(always)]
    const fn get_in_block(&self, block: usize, low: usize) -> T {
        // SAFETY: `new` checked that the first plane lies within `blocks`.
        unsafe { self.read(block % BASIC_BLOCKS, low) }
    }

    /// # Safety
    ///
    /// `block` is an index of `blocks`.
    #[inline(always)]
    const unsafe fn read(&self, block: usize, low: usize) -> T {
        // SAFETY: `new` checked that every block lies within `values`.
        unsafe { *self.values.as_ptr().add(*self.blocks.as_ptr().add(block) as usize * FAN + low % FAN) }
    }
}

/// The combining class and the flags of every code point. There are few distinct values, so the trie has a byte each.
pub struct Packed {
    /// The values of the code points below `DIRECT`, in one read.
    pub direct: [u32; DIRECT],
    palette: [u32; 256],
    trie: Trie<u8>,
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

    /// The value of a code point of the first plane, given as its upper ten bits and its lower six.
    #[inline(always)]
    pub const fn get_in_block(&self, block: usize, low: usize) -> u32 {
        self.palette[self.trie.get_in_block(block, low) as usize]
    }
}

/// Replacements for some characters. It holds one pointer a column, so that loading the library relocates little.
pub struct Mapping {
    pub sources: &'static [char],
    pub starts: &'static [u16],
    pub targets: &'static [char],
}

impl Mapping {
    /// Logarithmic time.
    pub fn get(&self, source: char) -> Option<&'static [char]> {
        self.sources.binary_search(&source).ok().map(|row| self.row(row))
    }

    /// The replacement of `sources[row]`.
    pub fn row(&self, row: usize) -> &'static [char] {
        &self.targets[usize::from(self.starts[row])..usize::from(self.starts[row + 1])]
    }
}

/// A case mapping.
pub struct CaseMapping {
    /// The packed flag of the characters that it changes.
    pub flag: u32,
    /// The result where it is one character of the same UTF-8 length, whatever the context. Else the index itself.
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

/// The values of Joining_Type that a contextual rule mentions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joining {
    Left,
    Right,
    Dual,
    Transparent,
    Other,
}

/// One bit for each row of `details::SCRIPTS`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ScriptSet(pub [u64; 3]);

/// The properties that few strings need. The numbers are rows of the lists in `details`.
pub struct Details {
    pub precis: Category,
    pub idna: Category,
    pub joining: Joining,
    pub general_category: u8,
    /// Past the end of `VERSIONS` for an unassigned code point.
    pub age: u8,
    pub script: u8,
    pub script_extensions: u16,
    pub traits: u8,
}

#[expect(clippy::too_many_arguments, reason = "it keeps each generated record on a fraction of a line")]
pub const fn details(
    precis: Category,
    idna: Category,
    joining: Joining,
    general_category: u8,
    age: u8,
    script: u8,
    script_extensions: u16,
    traits: u8,
) -> Details {
    Details { precis, idna, joining, general_category, age, script, script_extensions, traits }
}
