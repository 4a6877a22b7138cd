//! JSON and JSON Lines.

#![no_main]

use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, escaped, file_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_any_file(Some(Format::Json), bytes);
    check_round_trip(Format::Json, Some("user.name"), bytes, |names| {
        let escape = |character: char| {
            (character < ' ' || "\"\\".contains(character)).then(|| format!("\\u{:04x}", u32::from(character)))
        };
        let row = |name: &str| {
            format!(
                r#"{{"name": "{SECRET}", "all": [{{"user": {{"name": "{}", "x": "{SECRET}"}}}}]}}"#,
                escaped(name, escape)
            )
        };
        Some(file_of("", names, row))
    });
});
