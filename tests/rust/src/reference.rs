//! The reference data, which is not part of the repository: see docs/architecture.md.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// A path in the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The text of a reference file. Without it, says that checks are skipped, or fails if nothing may be.
pub fn read(name: &str) -> Option<String> {
    let folder = std::env::var_os("PRECIS_REFERENCE").map_or_else(|| in_repository("../shared"), PathBuf::from);
    let text = std::fs::read(folder.join(name)).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if text.is_none() {
        assert!(std::env::var_os("PRECIS_NO_SKIP").is_none(), "{name} is not in {}", folder.display());
        // Not `eprintln`, which the test harness would capture.
        let notice = format!("SKIPPED: the checks that need the reference file {name}\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    text
}

/// The fields of each data line of a Unicode file.
pub fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    let data = text.lines().map(|line| line.split('#').next().unwrap().trim());
    data.filter(|line| !line.is_empty() && !line.starts_with('@')).map(|line| line.split(';').map(str::trim).collect())
}

/// The number of `00AD`.
pub fn hex(text: &str) -> u32 {
    u32::from_str_radix(text, 16).unwrap_or_else(|_| panic!("{text:?} is not hex"))
}

/// The code points of `0041`, `0041..005A` or `0041-005A`.
pub fn span(text: &str) -> RangeInclusive<u32> {
    let (first, last) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    hex(first)..=hex(last)
}

/// The text of `0069 0307`.
pub fn sequence(text: &str) -> String {
    text.split_whitespace().map(|word| char::from_u32(hex(word)).unwrap()).collect()
}

/// The rows between the markers `----- Start NAME -----` and `----- End NAME -----`.
pub fn marked_rows<'a>(text: &'a str, name: &str) -> impl Iterator<Item = Vec<&'a str>> + use<'a> {
    let (_, rest) = text.split_once(&format!("----- Start {name} -----")).unwrap();
    let (body, _) = rest.split_once(&format!("----- End {name} -----")).unwrap();
    rows(body).filter(|row| row[0].chars().all(|character| character.is_ascii_hexdigit() || character == '-'))
}
