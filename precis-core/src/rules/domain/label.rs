//! What IDNA2003 and IDNA2008 have in common: the ASCII form of a label, its limits, and hyphens at its ends.

use smallvec::SmallVec;

use super::punycode;
use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::text::reporter::Job;
use crate::text::working::{Cell, characters};

/// RFC 1034 section 3.1, in bytes.
pub const MAX_LABEL: usize = 63;
const MAX_NAME: usize = 253;
const ACE_PREFIX: [char; 4] = ['x', 'n', '-', '-'];

/// Room for one label, in either form.
pub type Label<T> = SmallVec<[T; MAX_LABEL + 1]>;

pub fn is_ascii(label: &[Cell]) -> bool {
    characters(label).all(|character| character.is_ascii())
}

pub fn has_ace_prefix(label: &[Cell]) -> bool {
    characters(label).take(ACE_PREFIX.len()).eq(ACE_PREFIX)
}

/// The label as DNS holds it, or `None` if that is too long.
pub fn to_ascii(label: &[Cell]) -> Option<Label<char>> {
    // Each character takes a byte at least, and Punycode takes quadratic time.
    if label.len() > MAX_LABEL {
        return None;
    }
    if is_ascii(label) {
        return Some(characters(label).collect());
    }
    let mut encoded = Label::from_slice(&ACE_PREFIX);
    punycode::encode(characters(label), |digit| (encoded.len() < MAX_LABEL).then(|| encoded.push(digit)))?;
    Some(encoded)
}

/// The non-ASCII label of which `label`, at most `MAX_LABEL` long and with the ACE prefix, is the exact encoding.
pub fn decode(label: &[Cell]) -> Option<Label<Cell>> {
    let encoded: Label<char> = characters(label).collect();
    let mut decoded = Label::new();
    punycode::decode(&encoded[ACE_PREFIX.len()..], |at, character| decoded.insert(at, label[0].becomes(character)))?;
    (!is_ascii(&decoded) && to_ascii(&decoded)? == encoded).then_some(decoded)
}

pub fn check_edge_hyphens(job: &mut Job, label: &[Cell]) -> Result<(), Error> {
    let ends = [label.first(), label.get(1..).and_then(<[Cell]>::last)];
    job.refuse_each(ends.into_iter().flatten().copied(), |end| (end == '-').then_some(Reason::EdgeHyphen))
}

/// The length of a name's ASCII form so far.
#[derive(Default)]
pub struct NameLength(usize);

impl NameLength {
    /// Counts a label, which starts at `offset` in the input, and refuses it or the name if too long.
    pub fn add(&mut self, job: &Job, label: &[Cell], offset: usize) -> Result<(), Error> {
        let ascii = to_ascii(label).ok_or_else(|| job.error_at(Reason::LabelTooLong, offset))?;
        self.0 += usize::from(self.0 > 0) + ascii.len();
        if self.0 > MAX_NAME { Err(job.error(Reason::DomainTooLong)) } else { Ok(()) }
    }
}
