//! LDIF.

#![no_main]

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, file_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_any_file(Some(Format::Ldif), bytes);
    check_round_trip(Format::Ldif, Some("uid"), bytes, |names| {
        let entry = |name: &str| {
            let is_safe = name.is_ascii() && !name.starts_with([' ', ':', '<']) && !name.contains(['\0', '\r', '\n']);
            let line = if is_safe { format!("uid: {name}") } else { format!("uid:: {}", STANDARD.encode(name)) };
            let parts: Vec<_> = line.as_bytes().chunks(1 + bytes.len() % 9).map(String::from_utf8_lossy).collect();
            format!("dn: cn={SECRET}\n# a comment\n uid: {SECRET}\n{}\nuserPassword: {SECRET}\n\n", parts.join("\n "))
        };
        Some(file_of("version: 1\n", names, entry))
    });
});
