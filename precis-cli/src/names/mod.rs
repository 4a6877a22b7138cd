//! The names of characters.

#[rustfmt::skip]
mod generated;

use precis_core::{Property, derived_property};

/// The name that UnicodeData.txt gives the whole range that the code point is in, such as `HANGUL SYLLABLE`.
pub fn of_range(code_point: u32) -> Option<&'static str> {
    generated::RANGES.iter().find(|&&(first, last, _)| (first..=last).contains(&code_point)).map(|range| range.2)
}

/// The Unicode name, or a label in angle brackets for a code point that has none.
pub fn of(code_point: u32) -> String {
    if let Ok(row) = generated::NAMES.binary_search_by_key(&code_point, |&(listed, _)| listed) {
        return generated::NAMES[row].1.into();
    }
    match char::from_u32(code_point).and_then(unicode_names2::name) {
        Some(name) => name.to_string(),
        None if derived_property(code_point) == Some(Property::Unassigned) => "<RESERVED>".into(),
        None => format!("<{}>", of_range(code_point).unwrap_or("NOT A CHARACTER")),
    }
}
