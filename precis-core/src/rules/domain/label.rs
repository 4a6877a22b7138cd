//! What IDNA2003 and IDNA2008 have in common: the ASCII form of a label, its limits, and hyphens at its ends.

use super::punycode;
use crate::error::reason::{Fault, Reason};
use crate::error::refusal::Error;
use crate::text::buffer::Buffer;
use crate::text::reporter::Reporter;

/// RFC 1034 section 3.1, in bytes.
pub const MAX_LABEL: usize = 63;
pub const MAX_NAME: usize = 253;
pub const ACE_PREFIX: &str = "xn--";

/// The characters of a label that is not all ASCII.
pub struct Label {
    characters: [char; MAX_LABEL],
    length: usize,
}

impl Label {
    pub const EMPTY: Self = Self { characters: ['\0'; MAX_LABEL], length: 0 };

    #[inline]
    pub fn characters(&self) -> &[char] {
        &self.characters[..self.length]
    }

    /// Becomes `text`. `None` if that is too long for DNS by its characters alone, which spares it Punycode's
    /// quadratic time.
    #[inline]
    pub fn read(&mut self, text: &str) -> Option<()> {
        self.length = 0;
        text.chars().try_for_each(|character| {
            *self.characters.get_mut(self.length)? = character;
            self.length += 1;
            Some(())
        })
    }

    /// Becomes the label of which `a_label` is the exact encoding, if there is one. `a_label` has the prefix, and is
    /// taken as lowercase: there Punycode is one-to-one, so nothing is gained by encoding the result again.
    #[inline]
    pub fn decode(&mut self, a_label: &str) -> Option<()> {
        let encoded = a_label.as_bytes().get(ACE_PREFIX.len()..).filter(|_| a_label.len() <= MAX_LABEL)?;
        self.length = punycode::decode(encoded, &mut self.characters)?;
        // Without digits, all is ASCII.
        encoded.last().is_some_and(|&last| last != b'-').then_some(())
    }

    /// Writes what follows the prefix in the A-label, and gives its length. `None` if that is too long.
    #[inline]
    pub fn encode(&self, out: &mut [u8; MAX_LABEL - ACE_PREFIX.len()]) -> Option<usize> {
        punycode::encode(self.characters(), out)
    }

    #[inline]
    pub fn push_to(&self, out: &mut Buffer) {
        self.characters().iter().for_each(|&character| out.push(character));
    }
}

/// Whether a mapped label is of the kind that hosts in use have, and that the option `lenient` lets through.
pub fn is_deployed(label: &str) -> bool {
    !label.starts_with(ACE_PREFIX)
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
}

/// Appends `label` as DNS holds it, unless that is too long.
pub fn push_ascii_form(label: &str, out: &mut Buffer) -> Option<()> {
    if label.is_ascii() {
        return (label.len() <= MAX_LABEL).then(|| out.push_str(label));
    }
    let (mut characters, mut encoded) = (Label::EMPTY, [0; MAX_LABEL - ACE_PREFIX.len()]);
    characters.read(label)?;
    let length = characters.encode(&mut encoded)?;
    out.push_str(ACE_PREFIX);
    encoded[..length].iter().for_each(|&byte| out.push(byte.into()));
    Some(())
}

#[inline]
pub fn check_edge_hyphens<E>(label: &str, mut report: impl FnMut(Fault) -> Result<(), E>) -> Result<(), E> {
    if label.starts_with('-') {
        report(Reason::EdgeHyphen.at((0, '-')))?;
    }
    if label.len() > 1 && label.ends_with('-') { report(Reason::EdgeHyphen.at((label.len() - 1, '-'))) } else { Ok(()) }
}

/// The length of a name's ASCII form so far.
#[derive(Default)]
pub struct NameLength(usize);

impl NameLength {
    /// Counts a label, which starts at `offset` in the input, and refuses it or the name if too long. It is measured at
    /// the end of `scratch`.
    pub fn add(&mut self, reporter: &Reporter, label: &str, offset: usize, scratch: &mut Buffer) -> Result<(), Error> {
        let start = scratch.len();
        push_ascii_form(label, scratch).ok_or_else(|| reporter.error_at(Reason::LabelTooLong, offset))?;
        self.0 += usize::from(self.0 > 0) + scratch.len() - start;
        scratch.truncate(start);
        if self.0 > MAX_NAME { Err(reporter.error(Reason::DomainTooLong)) } else { Ok(()) }
    }
}
