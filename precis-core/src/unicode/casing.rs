//! Case mappings and their contexts: the Unicode Standard, section 3.13.

use alloc::string::String;

use super::details::details_of;
use super::repertoire::CURRENT;
use super::tables::current::CASE_FOLDING;
use super::tables::details::{CASE_IGNORABLE, CASED};

pub const CAPITAL_SIGMA: char = '\u{3A3}';
pub const FINAL_SIGMA: char = '\u{3C2}';
const DOT_ABOVE: char = '\u{307}';
const ABOVE: u8 = 230;

/// A language with case mappings of its own (RFC 7790 section 2.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Locale {
    /// `tr`
    Turkish,
    /// `az`
    Azerbaijani,
    /// `lt`
    Lithuanian,
}

/// toCasefold: full case folding.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for character in text.chars() {
        match CASE_FOLDING.full.get(character) {
            Some(replacement) => folded.push_str(replacement),
            None => folded.push(character),
        }
    }
    folded
}

/// Final_Sigma, given the characters outward on each side.
pub fn is_final_sigma(before: impl Iterator<Item = char>, after: impl Iterator<Item = char>) -> bool {
    reaches_cased(before) && !reaches_cased(after)
}

/// One side of the Final_Sigma context: whether the nearest character that is not case-ignorable is cased.
///
/// The walk stops at any other sigma, so all the sigmas of a string take linear time together.
fn reaches_cased(outward: impl Iterator<Item = char>) -> bool {
    let mut traits = outward.map(|character| details_of(character.into()).traits);
    traits.find(|traits| traits & CASE_IGNORABLE == 0).is_some_and(|traits| traits & CASED != 0)
}

/// The nearest starter or mark above, which decides the contexts More_Above, Before_Dot and After_I. Like
/// `reaches_cased`, it stops at any character that starts such a walk.
fn nearest_above(mut outward: impl Iterator<Item = char>) -> Option<char> {
    outward.find(|&character| matches!(CURRENT.combining_class(character), 0 | ABOVE))
}

impl Locale {
    /// What SpecialCasing.txt lowercases `character` to in this language, where that is not the usual result.
    pub(crate) fn lowercase(
        self,
        before: impl Iterator<Item = char>,
        character: char,
        after: impl Iterator<Item = char>,
    ) -> Option<&'static str> {
        let is_above = |character| CURRENT.combining_class(character) == ABOVE;
        match (self, character) {
            (Self::Lithuanian, 'I') => nearest_above(after).is_some_and(is_above).then_some("i\u{307}"),
            (Self::Lithuanian, 'J') => nearest_above(after).is_some_and(is_above).then_some("j\u{307}"),
            (Self::Lithuanian, 'Į') => nearest_above(after).is_some_and(is_above).then_some("į\u{307}"),
            (Self::Lithuanian, 'Ì') => Some("i\u{307}\u{300}"),
            (Self::Lithuanian, 'Í') => Some("i\u{307}\u{301}"),
            (Self::Lithuanian, 'Ĩ') => Some("i\u{307}\u{303}"),
            (Self::Lithuanian, _) => None,
            (_, 'İ') => Some("i"),
            (_, 'I') => (nearest_above(after) != Some(DOT_ABOVE)).then_some("ı"),
            (_, DOT_ABOVE) => (nearest_above(before) == Some('I')).then_some(""),
            _ => None,
        }
    }

    /// Whether `lowercase` has a result for `character` in some context.
    pub(crate) fn affects(self, character: char) -> bool {
        // One of these two contexts meets each condition.
        [&[DOT_ABOVE][..], &[]]
            .iter()
            .any(|after| self.lowercase(['I'].into_iter(), character, after.iter().copied()).is_some())
    }
}
