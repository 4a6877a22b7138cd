//! The built-in profile that a mistyped name was probably meant to be.

use super::builtin::statics::PROFILES;

/// No longer name is near any of ours.
const LONGEST: usize = 40;

/// The row of `PROFILES` whose name is nearest to `typed`, if any is near. Letter case and punctuation do not count.
pub fn nearest_profile(typed: &str) -> Option<usize> {
    let (mut letters, mut length) = ([0; LONGEST], 0);
    for byte in typed.bytes().filter(u8::is_ascii_alphanumeric) {
        *letters.get_mut(length)? = byte;
        length += 1;
    }
    let typed = &letters[..length];
    let scores = PROFILES.iter().map(|profile| {
        let name = profile.definition.name.as_bytes();
        // A part of a name is nearer than two slips, and further than one.
        let is_part = length >= 4 && name.windows(length).any(|part| part.eq_ignore_ascii_case(typed));
        (2 * edit_distance(typed, name)).min(if is_part { 3 } else { usize::MAX })
    });
    scores
        .enumerate()
        .filter(|&(_, score)| score <= 2 * length.div_ceil(3))
        .min_by_key(|&(_, score)| score)
        .map(|(row, _)| row)
}

/// How many letters must be added, dropped or changed to make one of the other.
fn edit_distance(typed: &[u8], name: &[u8]) -> usize {
    let mut row: [usize; LONGEST + 1] = core::array::from_fn(|length| length);
    for letter in name {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, other) in typed.iter().enumerate() {
            let changed = diagonal + usize::from(!letter.eq_ignore_ascii_case(other));
            diagonal = row[at + 1];
            row[at + 1] = changed.min(row[at] + 1).min(diagonal + 1);
        }
    }
    row[typed.len()]
}
