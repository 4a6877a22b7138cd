//! Gzip, encodings, and the choice of a format.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| precis_input_fuzz::check_any_file(None, bytes));
