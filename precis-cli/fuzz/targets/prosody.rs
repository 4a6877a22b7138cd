//! A listing of Prosody's files.

#![no_main]

use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, file_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_any_file(Some(Format::Prosody), bytes);
    check_round_trip(Format::Prosody, None, bytes, |names| {
        let encode =
            |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02x}") };
        Some(file_of("", names, |name| format!("/{SECRET}/{}.dat\n", name.bytes().map(encode).collect::<String>())))
    });
});
