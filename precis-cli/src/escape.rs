//! Makes strangers' text safe to show.

use std::fmt::{self, Display, Write};

use precis_core::internal::{general_category, is_invisible, is_pvalid};

/// Whether a terminal would act on the character, hide it, or show it as some other blank.
#[inline]
pub fn is_hidden(character: char) -> bool {
    if character.is_ascii() || is_pvalid(character) {
        return character.is_ascii_control();
    }
    is_hidden_by_category(character)
}

fn is_hidden_by_category(character: char) -> bool {
    const BLANK_BRAILLE: char = '\u{2800}';
    general_category(character).starts_with(['C', 'Z']) || is_invisible(character) || character == BLANK_BRAILLE
}

/// Writes `text`, with a backslash before each of `marked`, and each hidden character as `hide` writes it.
#[inline]
fn write_escaped(
    out: &mut impl Write,
    text: &str,
    marked: &[char],
    hide: fn(&mut dyn Write, char) -> fmt::Result,
) -> fmt::Result {
    // Most names have nothing to escape, and many are printable ASCII.
    if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')) {
        return out.write_str(text);
    }
    let mut start = 0;
    for (at, character) in
        text.char_indices().filter(|&(_, character)| is_hidden(character) || marked.contains(&character))
    {
        out.write_str(&text[start..at])?;
        if marked.contains(&character) {
            write!(out, "\\{character}")?
        } else {
            hide(out, character)?
        }
        start = at + character.len_utf8();
    }
    out.write_str(&text[start..])
}

fn as_code_point(out: &mut dyn Write, character: char) -> fmt::Result {
    write!(out, "\\u{{{:04X}}}", u32::from(character))
}

fn as_utf16(out: &mut dyn Write, character: char) -> fmt::Result {
    character.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(out, "\\u{unit:04x}"))
}

fn write_quoted(f: &mut fmt::Formatter<'_>, text: &str, hide: fn(&mut dyn Write, char) -> fmt::Result) -> fmt::Result {
    f.write_char('"')?;
    write_escaped(f, text, &['"', '\\'], hide)?;
    f.write_char('"')
}

/// Text with its hidden characters as `\u{200B}`.
pub struct Bare<'a>(pub &'a str);

impl Display for Bare<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, self.0, &[], as_code_point)
    }
}

/// As `Bare`, in quotes that show spaces at the ends, and so that no two texts look the same for the escapes.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_quoted(f, self.0, as_code_point)
    }
}

/// A JSON string, which decodes to the exact text.
pub struct Json<'a>(pub &'a str);

impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_quoted(f, self.0, as_utf16)
    }
}

fn starts_formula(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// A cell that a spreadsheet keeps as text. A name's own leading apostrophe gets one too, so dropping one is exact.
pub struct SpreadsheetCell<'a>(pub &'a str);

impl Display for SpreadsheetCell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_number_or_date = self.0.contains(|c: char| c.is_ascii_digit())
            && self.0.chars().all(|c| c.is_ascii_digit() || " .,:/-+%eE".contains(c));
        if is_number_or_date || starts_formula(self.0) || self.0.trim_start_matches(' ').starts_with('\'') {
            f.write_char('\'')?;
        }
        write_escaped(f, self.0, &['\\'], as_code_point)
    }
}

/// A value that PostgreSQL's `COPY` and MySQL's `LOAD DATA` both load exactly, and that a spreadsheet keeps as text.
pub struct CopyCell<'a>(pub &'a str);

impl Display for CopyCell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A spreadsheet may also split at these, and drops the quotes around a formula.
        for part in self.0.split_inclusive([',', ';']) {
            if starts_formula(part) || part.starts_with('"') {
                f.write_char('\\')?;
            }
            // The two databases agree on no other escape.
            part.chars().try_for_each(|character| match character {
                '\\' => f.write_str(r"\\"),
                '\t' => f.write_str(r"\t"),
                '\n' => f.write_str(r"\n"),
                '\r' => f.write_str(r"\r"),
                _ => f.write_char(character),
            })?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{is_hidden, is_hidden_by_category};

    #[test]
    fn the_shortcuts_agree_with_the_categories_but_for_the_space() {
        let differing: Vec<char> = ('\0'..=char::MAX).filter(|&c| is_hidden(c) != is_hidden_by_category(c)).collect();
        assert_eq!(differing, [' ']);
    }
}
