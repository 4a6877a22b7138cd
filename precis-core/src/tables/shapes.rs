//! The types that the generated tables are written in.

use super::details::Category;

/// Code points below this, which take one or two bytes in UTF-8, are looked up directly.
pub const DIRECT: usize = 0x800;
const BLOCK: usize = 64;
const BLOCKS: usize = (char::MAX as usize + 1) / BLOCK;

/// A value for every code point, in two array reads.
#[derive(Clone, Copy)]
pub struct Trie<T: 'static> {
    index: &'static [u16; BLOCKS],
    data: &'static [T],
}

impl<T: Copy> Trie<T> {
    /// Checks, at compile time, what the unchecked reads rely on.
    pub const fn new(index: &'static [u16; BLOCKS], data: &'static [T]) -> Self {
        let mut block = 0;
        while block < BLOCKS {
            assert!((index[block] as usize + 1) * BLOCK <= data.len());
            assert!(block >= DIRECT / BLOCK || index[block] as usize == block);
            block += 1;
        }
        Self { index, data }
    }

    /// The value of a code point up to U+10FFFF.
    #[inline(always)]
    pub const fn get(&self, code_point: u32) -> T {
        let block = self.index[code_point as usize / BLOCK] as usize;
        // SAFETY: `new` checked that every block lies within `data`.
        unsafe { *self.data.as_ptr().add(block * BLOCK + code_point as usize % BLOCK) }
    }

    /// The values of the code points below `DIRECT`.
    #[inline(always)]
    pub const fn direct(&self) -> &'static [T; DIRECT] {
        // SAFETY: `new` checked that `data` starts with these blocks, in order.
        unsafe { &*self.data.as_ptr().cast() }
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
        let row = self.sources.binary_search(&source).ok()?;
        Some(&self.targets[usize::from(self.starts[row])..usize::from(self.starts[row + 1])])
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
