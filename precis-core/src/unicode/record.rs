//! The record that `tables::details` has for each code point.

use super::tables::category::Category;

/// The values of Joining_Type that a contextual rule mentions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joining {
    Left,
    Right,
    Dual,
    Transparent,
    Other,
}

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
