//! Every built-in profile against the plain model. The input is a byte that picks the profile, then the text.

#![no_main]

use std::sync::LazyLock;

use precis_core::Profile;
use precis_tests::agreement::{Pair, assert_consistent};
use precis_tests::{profile, standard_lines};

static PROFILES: LazyLock<Vec<(Profile, Option<Pair>)>> =
    LazyLock::new(|| standard_lines().iter().map(|line| (profile(line), Pair::new(profile(line)))).collect());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, input)) = data.split_first() else { return };
    let (profile, pair) = &PROFILES[usize::from(choice) % PROFILES.len()];
    assert_consistent(profile, input);
    // Most mutations break the UTF-8. What is left of it still makes a case for the model.
    let text: String = input.utf8_chunks().map(|chunk| chunk.valid()).collect();
    pair.iter().for_each(|pair| pair.assert_all(&text));
});
