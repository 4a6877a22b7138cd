//! The profile line parser, and each profile that it makes against the plain model. The input is a line, then a text.

#![no_main]

use precis_core::Profile;
use precis_core::internal::Flat;
use precis_tests::agreement::{Pair, salvage};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let data = salvage(data);
    let (line, text) = data.split_once('\n').unwrap_or((&data, ""));
    match line.parse::<Profile>() {
        Ok(profile) => {
            assert_eq!(profile.to_string().parse().as_ref(), Ok(&profile));
            Pair::new(profile).inspect(|pair| pair.assert_all(text));
        }
        Err(error) => {
            assert!(error.to_string().bytes().all(|byte| matches!(byte, b' '..=b'~')));
            assert_eq!(Flat::to_profile_error(&Flat::of_profile_error(&error).detail), Some(error));
        }
    }
});
