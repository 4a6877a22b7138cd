//! Ordinary ASCII host names and addresses, in one pass.

use super::ascii::AsciiPlan;
use super::output::Output;
use crate::rules::domain::MAX_LABEL;

const OTHER: u8 = 0;
const LETTER_OR_DIGIT: u8 = 1;
const JOINER: u8 = 2;
static KINDS: [u8; 256] = {
    let (mut kinds, mut byte) = ([OTHER; 256], 0u8);
    while byte < 0x80 {
        if byte.is_ascii_alphanumeric() {
            kinds[byte as usize] = LETTER_OR_DIGIT;
        } else if matches!(byte, b'-' | b'.') {
            kinds[byte as usize] = JOINER;
        }
        byte += 1;
    }
    kinds
};

/// The length of the plain name that starts `input`: letters and digits, joined by single hyphens or dots, and no
/// longer than one label may be. No label rule can object to such a name, and none of its labels is an A-label.
#[inline]
fn plain_name(input: &[u8]) -> Option<usize> {
    let (mut previous, mut doubled, mut length) = (JOINER, 0, 0);
    for &byte in input {
        let kind = KINDS[usize::from(byte)];
        if kind == OTHER {
            break;
        }
        doubled |= previous & kind;
        previous = kind;
        length += 1;
    }
    ((doubled | previous) & JOINER == 0 && length <= MAX_LABEL).then_some(length)
}

/// The result, if `input` is a plain name.
#[inline(never)]
pub fn accept_name(input: &[u8]) -> Option<Output<'_>> {
    // SAFETY: a plain name is ASCII.
    (plain_name(input)? == input.len()).then(|| unsafe { Output::of_ascii(input, input.len()) })
}

/// The result, if `input` is a plain name with a plain localpart, a plain resourcepart, both or neither. The plan of a
/// localpart stops at either separator, which is how the first one is found.
#[inline(never)]
pub fn accept_address<'a>(local: &AsciiPlan, resource: &AsciiPlan, input: &'a [u8]) -> Option<Output<'a>> {
    debug_assert!(local.lowercases && !resource.lowercases);
    let start = match local.find_other(input) {
        Some(at) if input[at] == b'@' => local.fits(at).then_some(at + 1)?,
        _ => 0,
    };
    let end = start + plain_name(&input[start..])?;
    match &input[end..] {
        [] => {}
        [b'/', rest @ ..] if resource.accept(rest).is_ok() => {}
        _ => return None,
    }
    // SAFETY: every byte was found to be plain, or a separator.
    Some(unsafe { Output::of_ascii(input, end) })
}
