//! Insignificant character handling: RFC 4518 section 2.6, with errata 1757 and 1758.

use crate::text::buffer::Buffer;
use crate::unicode::repertoire::LEGACY;
use crate::unicode::tables::flags::LDAP_MARK;

const HYPHENS: [char; 7] = ['-', '\u{58A}', '\u{2010}', '\u{2011}', '\u{2212}', '\u{FE63}', '\u{FF0D}'];

/// A part of an LDAP substring assertion, as in `(cn=initial*any*final)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Substring {
    /// It must match the start of the value.
    Initial,
    /// It may match anywhere.
    Any,
    /// It must match the end of the value.
    Final,
}

#[derive(Clone, Copy)]
pub enum Insignificant {
    /// Section 2.6.1, for a whole value or for a substring.
    Padded(Option<Substring>),
    /// Section 2.6.2.
    Spaces,
    /// Section 2.6.3.
    SpacesAndHyphens,
}

/// A way to find the first U+0020 in some bytes.
pub trait FindSpace: Fn(&[u8]) -> Option<usize> + Copy {}
impl<F: Fn(&[u8]) -> Option<usize> + Copy> FindSpace for F {}

/// The plain way.
pub fn find_space(text: &[u8]) -> Option<usize> {
    text.iter().position(|&byte| byte == b' ')
}

impl Insignificant {
    /// Appends what this makes of `text`.
    #[inline]
    pub fn apply(self, text: &str, find_space: impl FindSpace, out: &mut Buffer) {
        match self {
            Self::Padded(substring) => pad(substring, between_spaces(text, find_space), out),
            Self::Spaces => between_spaces(text, find_space).for_each(|word| out.push_str(word)),
            Self::SpacesAndHyphens => {
                let is_kept = |&(at, character): &(usize, char)| {
                    !(character == ' ' || HYPHENS.contains(&character)) || is_marked(&text[at + character.len_utf8()..])
                };
                text.char_indices().filter(is_kept).for_each(|(_, character)| out.push(character));
            }
        }
    }
}

/// A space or a hyphen that carries a combining mark is an ordinary character. `after` is the text that follows it.
#[inline]
fn is_marked(after: &str) -> bool {
    after.starts_with(|next| LEGACY.has(next, LDAP_MARK))
}

/// What lies before, between and after the spaces of `text`, empty pieces too.
#[inline(always)]
pub fn between_spaces(text: &str, find_space: impl FindSpace) -> impl Iterator<Item = &str> {
    Pieces { rest: Some(text), find_space }
}

struct Pieces<'a, F> {
    rest: Option<&'a str>,
    find_space: F,
}

impl<'a, F: FindSpace> Iterator for Pieces<'a, F> {
    type Item = &'a str;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a str> {
        let (text, mut from) = (self.rest?, 0);
        while let Some(found) = (self.find_space)(&text.as_bytes()[from..]) {
            from += found + 1;
            if !is_marked(&text[from..]) {
                self.rest = Some(&text[from..]);
                return Some(&text[..from - 1]);
            }
        }
        self.rest.take()
    }
}

#[inline]
fn pad<'a>(substring: Option<Substring>, words: impl Iterator<Item = &'a str>, out: &mut Buffer) {
    let mut is_spaced = matches!(substring, None | Some(Substring::Initial));
    let (mut has_word, mut ends_with_space) = (false, false);
    for word in words {
        ends_with_space = word.is_empty();
        if !word.is_empty() {
            if has_word {
                out.push_str("  ");
            } else if is_spaced {
                out.push(' ');
            }
            out.push_str(word);
            has_word = true;
        }
        is_spaced = true;
    }
    if !has_word {
        out.push_str(if substring.is_none() { "  " } else { " " });
    } else if ends_with_space || matches!(substring, None | Some(Substring::Final)) {
        out.push(' ');
    }
}
