//! What every operation requires of its input.

use crate::MAX_BYTES;
use crate::error::reason::Reason;
use crate::error::refusal::{Error, Part};

#[inline]
pub fn measure(length: usize) -> Result<(), Error> {
    if length > MAX_BYTES { Err(Error::new(Reason::InputTooLong)) } else { Ok(()) }
}

/// The input as text, if it is within the limit and valid UTF-8.
pub fn decode(input: &[u8]) -> Result<&str, Error> {
    measure(input.len())?;
    core::str::from_utf8(input)
        .map_err(|error| Error::new(Reason::InvalidUtf8).placed(Part::Whole, Some(error.valid_up_to())))
}
