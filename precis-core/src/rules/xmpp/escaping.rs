//! The escaping of localparts: XEP-0106.

use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::text::buffer::Buffer;
use crate::text::reporter::Reporter;

/// The table of transformations. The case of a sequence is significant.
const SEQUENCES: [(char, &str); 10] = [
    (' ', r"\20"),
    ('"', r"\22"),
    ('&', r"\26"),
    ('\'', r"\27"),
    ('/', r"\2f"),
    (':', r"\3a"),
    ('<', r"\3c"),
    ('>', r"\3e"),
    ('@', r"\40"),
    ('\\', r"\5c"),
];
const LENGTH: usize = 3;

/// Writes the input with each character of the table as its sequence. A backslash stays unless it starts a sequence, in
/// either letter case, since enforcing lowercases that.
pub fn escape(reporter: &Reporter, out: &mut Buffer) -> Result<(), Error> {
    let input = reporter.input;
    let starts_sequence = |at| {
        let start = input.get(at..at + LENGTH).unwrap_or_default();
        SEQUENCES.iter().any(|(_, sequence)| sequence.eq_ignore_ascii_case(start))
    };
    for (at, character) in input.char_indices() {
        refuse_edge_space(reporter, character, at, 1)?;
        match SEQUENCES.iter().find(|&&(listed, _)| listed == character) {
            Some((_, sequence)) if character != '\\' || starts_sequence(at) => out.push_str(sequence),
            _ => out.push(character),
        }
    }
    Ok(())
}

/// Writes the input with each sequence of the table as its character.
pub fn unescape(reporter: &Reporter, out: &mut Buffer) -> Result<(), Error> {
    let mut rest = reporter.input;
    while let Some(first) = rest.chars().next() {
        let listed = SEQUENCES.iter().find(|(_, sequence)| first == '\\' && rest.starts_with(sequence));
        let (character, length) = listed.map_or((first, first.len_utf8()), |&(listed, _)| (listed, LENGTH));
        refuse_edge_space(reporter, character, reporter.input.len() - rest.len(), length)?;
        out.push(character);
        rest = &rest[length..];
    }
    Ok(())
}

/// An escaped localpart neither starts nor ends with `\20`. `character` stands for `length` bytes of input at `at`.
fn refuse_edge_space(reporter: &Reporter, character: char, at: usize, length: usize) -> Result<(), Error> {
    if character == ' ' && (at == 0 || at + length == reporter.input.len()) {
        return Err(Error::blaming(Reason::EdgeSpace, reporter.part, reporter.input, at, Some(character)));
    }
    Ok(())
}
