//! Fields between colons.

#![no_main]

use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, file_of};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_any_file(Some(Format::Passwd), bytes);
    check_round_trip(Format::Passwd, None, bytes, |names| {
        // The format has no escapes, and many NULs would be UTF-16.
        let fits = names.iter().all(|name| !name.starts_with('#') && !name.contains([':', '\n', '\0']));
        fits.then(|| file_of(&format!("# {}\n", SECRET.repeat(25)), names, |name| format!("{name}:{SECRET}:1\n")))
    });
});
