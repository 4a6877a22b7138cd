//! The internal skeleton of UTS #39 section 4.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use icu_properties::props::DefaultIgnorableCodePoint;

use super::unicode::{has, normalize};
use crate::reference::{self, rows, sequence};

/// Each confusable character, and its prototype. `None` without the reference data.
pub static PROTOTYPES: LazyLock<Option<BTreeMap<char, String>>> = LazyLock::new(|| {
    let text = reference::read("unicode/18.0.0/security/confusables.txt")?;
    let pair = |row: Vec<&str>| (sequence(row[0]).parse().unwrap(), sequence(row[1]));
    Some(rows(text.trim_start_matches('\u{FEFF}')).map(pair).collect())
});

/// `skeleton`, which needs `PROTOTYPES`.
pub fn skeleton(text: &str) -> String {
    let prototype = |c| PROTOTYPES.as_ref().unwrap().get(&c).cloned().unwrap_or(c.into());
    let seen = normalize("NFD", text).replace(has::<DefaultIgnorableCodePoint>, "");
    normalize("NFD", &seen.chars().map(prototype).collect::<String>())
}
