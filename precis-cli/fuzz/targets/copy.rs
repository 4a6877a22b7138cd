//! The text format of databases.

#![no_main]

use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, escaped, file_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_any_file(Some(Format::Copy), bytes);
    check_round_trip(Format::Copy, Some("2"), bytes, |names| {
        let escape = |character: char| match character {
            '\\' | '\t' | '+' => Some(format!("\\{character}")),
            '\n' => Some(r"\n".into()),
            '\0'..='\x0F' => Some(format!("\\{:03o}", u32::from(character))),
            '\x10'..='\x1F' => Some(format!("\\x{:02x}", u32::from(character))),
            _ => None,
        };
        Some(file_of("", names, |name| format!("{SECRET}\t{}\t\\N\n", escaped(name, escape))))
    });
});
