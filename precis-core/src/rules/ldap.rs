//! Insignificant character handling: RFC 4518 section 2.6, with errata 1757 and 1758.

use crate::text::buffer::Buffer;
use crate::unicode::LEGACY;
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

impl Insignificant {
    /// Rewrites the text that `out` holds from `start` on.
    pub fn apply(self, start: usize, out: &mut Buffer) {
        let mut text = Buffer::new();
        text.push_str(&out[start..]);
        out.truncate(start);
        let is_listed =
            |character| character == ' ' || (matches!(self, Self::SpacesAndHyphens) && HYPHENS.contains(&character));
        // A space or a hyphen that carries a combining mark is an ordinary character.
        let characters = text.char_indices().map(|(at, character)| {
            let carries_mark = || text[at + character.len_utf8()..].starts_with(|next| LEGACY.has(next, LDAP_MARK));
            (!is_listed(character) || carries_mark()).then_some(character)
        });
        match self {
            Self::Padded(substring) => pad(substring, characters, out),
            Self::Spaces | Self::SpacesAndHyphens => out.extend(characters.flatten()),
        }
    }
}

/// In `text`, `None` is a space.
fn pad(substring: Option<Substring>, text: impl Iterator<Item = Option<char>>, out: &mut Buffer) {
    let mut spaced = matches!(substring, None | Some(Substring::Initial));
    let mut started = false;
    for character in text {
        if let Some(character) = character {
            if spaced {
                out.push_str(if started { "  " } else { " " });
            }
            out.push(character);
            started = true;
        }
        spaced = character.is_none();
    }
    if !started {
        out.push_str(if substring.is_none() { "  " } else { " " });
    } else if spaced || matches!(substring, None | Some(Substring::Final)) {
        out.push(' ');
    }
}
