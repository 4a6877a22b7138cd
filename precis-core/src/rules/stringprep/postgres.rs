//! SASLprep as a PostgreSQL server has it. It checks the mapped text before it normalizes, uses current data for that,
//! and hashes the input as it is if a check fails.

use super::profiles::SASLPREP;
use crate::error::refusal::Error;
use crate::rules::enforcement::Enforcement;
use crate::text::reporter::Span;
use crate::unicode::normalize::Normalization;
use crate::unicode::repertoire::{CURRENT, LEGACY};
use crate::unicode::tables::flags::UNASSIGNED;

/// Leaves the result for `span` as the working text.
pub fn enforce(work: &mut Enforcement, span: Span) -> Result<(), Error> {
    work.load(&LEGACY, span.clone());
    SASLPREP.map(work)?;
    let (text, seen) = (work.text.as_str(), work.text.flags());
    if !text.is_empty() && seen & UNASSIGNED == 0 && SASLPREP.check(text, seen, Err).is_ok() {
        work.text.use_repertoire(&CURRENT);
        work.normalize(Normalization::Nfkc)
    } else {
        work.text.load(&LEGACY, &work.reporter.input[span.clone()], span.start);
        work.end_step("fallback to the input")
    }
}
