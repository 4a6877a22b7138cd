//! Every built-in profile against the plain model. The input is a byte that picks the profile, then the text.

#![no_main]

use std::sync::LazyLock;

use precis_tests::agreement::Subject;
use precis_tests::standard_lines;

static SUBJECTS: LazyLock<Vec<Subject>> =
    LazyLock::new(|| standard_lines().iter().map(|line| Subject::new(line)).collect());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, input)) = data.split_first() else { return };
    SUBJECTS[usize::from(choice) % SUBJECTS.len()].assert_agrees(input);
});
