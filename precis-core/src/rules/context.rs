//! The contextual rules of RFC 5892 appendix A, which PRECIS and IDNA2008 share.

use core::ops::{Range, RangeInclusive};

use crate::error::reason::Reason;
use crate::unicode::details::{details_of, general_category};
use crate::unicode::record::Joining;
use crate::unicode::repertoire::CURRENT;
use crate::unicode::tables::details::{GREEK, HAN, HEBREW, HIRAGANA, KATAKANA};

const VIRAMA: u8 = 9;
const EMOJI_STYLE: char = '\u{FE0F}';
const ARABIC_INDIC: RangeInclusive<char> = '\u{660}'..='\u{669}';
const EXTENDED_ARABIC_INDIC: RangeInclusive<char> = '\u{6F0}'..='\u{6F9}';

/// Judges the CONTEXTJ and CONTEXTO characters of one string, in linear time for all of them together.
pub struct Context<'a> {
    text: &'a str,
    // What the rules ask of the whole string is worked out once, on first need.
    has_japanese: Option<bool>,
    mixes_digits: Option<bool>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, has_japanese: None, mixes_digits: None }
    }

    /// The rule that `character` breaks at this byte offset.
    pub fn refuses(&mut self, offset: usize, character: char) -> Option<Reason> {
        let mut before = self.text[..offset].chars().rev();
        let mut after = self.text[offset + character.len_utf8()..].chars();
        let follows_virama = before.clone().next().is_some_and(|c| CURRENT.combining_class(c) == VIRAMA);
        let (reason, holds) = match character {
            '\u{200C}' => {
                (Reason::NonJoiner, follows_virama || (joins(before, Joining::Left) && joins(after, Joining::Right)))
            }
            '\u{200D}' => (Reason::Joiner, follows_virama),
            '\u{B7}' => (Reason::MiddleDot, before.next() == Some('l') && after.next() == Some('l')),
            '\u{375}' => (Reason::Keraia, after.next().map(script) == Some(GREEK)),
            '\u{5F3}' => (Reason::Geresh, before.next().map(script) == Some(HEBREW)),
            '\u{5F4}' => (Reason::Gershayim, before.next().map(script) == Some(HEBREW)),
            '\u{30FB}' => (Reason::KatakanaMiddleDot, self.has_japanese()),
            _ if ARABIC_INDIC.contains(&character) => (Reason::ArabicIndicDigits, !self.mixes_digits()),
            _ if EXTENDED_ARABIC_INDIC.contains(&character) => {
                (Reason::ExtendedArabicIndicDigits, !self.mixes_digits())
            }
            // RFC 8264 section 8: a contextual character that has no rule is invalid.
            _ => (Reason::Other, false),
        };
        (!holds).then(|| self.in_words(reason, offset..offset + character.len_utf8()))
    }

    /// Someone who typed an emoji has no use for a word about viramas.
    fn in_words(&self, reason: Reason, span: Range<usize>) -> Reason {
        let neighbours = [self.text[..span.start].chars().next_back(), self.text[span.end..].chars().next()];
        let is_emoji = |character: char| {
            character == EMOJI_STYLE || (!character.is_ascii() && general_category(character).starts_with('S'))
        };
        match (reason, neighbours.into_iter().flatten().any(is_emoji)) {
            (Reason::Joiner, true) => Reason::JoinerInEmoji,
            (Reason::NonJoiner, true) => Reason::NonJoinerInEmoji,
            _ => reason,
        }
    }

    fn has_japanese(&mut self) -> bool {
        let is_japanese = |character| matches!(script(character), HIRAGANA | KATAKANA | HAN);
        *self.has_japanese.get_or_insert_with(|| self.text.chars().any(is_japanese))
    }

    fn mixes_digits(&mut self) -> bool {
        let has = |digits: RangeInclusive<char>| self.text.chars().any(|character| digits.contains(&character));
        *self.mixes_digits.get_or_insert_with(|| has(ARABIC_INDIC) && has(EXTENDED_ARABIC_INDIC))
    }
}

fn script(character: char) -> u8 {
    details_of(character.into()).script
}

/// Whether the nearest character that is not transparent joins on `side`. U+200C is not transparent, so no two walks
/// in one direction overlap.
fn joins(outward: impl Iterator<Item = char>, side: Joining) -> bool {
    let mut types = outward.map(|character| details_of(character.into()).joining);
    types.find(|&joining| joining != Joining::Transparent).is_some_and(|found| found == side || found == Joining::Dual)
}
