//! CSV.

#![no_main]

use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, file_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_any_file(Some(Format::Table), bytes);
    check_round_trip(Format::Table, Some("username"), bytes, |names| {
        let row = |name: &str| format!("{SECRET},\"{}\",\"{SECRET}\"\r\n", name.replace('"', "\"\""));
        // NULs beside line ends would make it UTF-16.
        (!names.iter().any(|name| name.contains('\0'))).then(|| file_of("password,username,hint\r\n", names, row))
    });
});
