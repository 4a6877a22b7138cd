//! Enforcement step by step.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use crate::profile::Operation;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Step, Trace};
use crate::{Error, Profile, text::limits as input};

/// What a profile's rules did with a string.
pub struct Explanation {
    /// The text after each step that ran.
    pub steps: Vec<Step>,
    /// Every fault that was found. The first is the error of `enforce`.
    pub faults: Vec<Error>,
    /// The enforced string, if there is no fault.
    pub output: Option<String>,
}

/// Enforces `input` by the rules alone, with no fast path.
pub fn explain(profile: &Profile, input: &[u8]) -> Explanation {
    let mut trace = Trace::default();
    let mut out = Buffer::new();
    let result = input::decode(input).and_then(|text| {
        let job = &mut Job { trace: Some(&mut trace), ..Job::new(text, &profile.tailoring) };
        profile.engine(Operation::Enforce).append(job, 0..text.len(), &mut out)
    });
    let Trace { steps, mut faults, .. } = trace;
    faults.extend(result.err());
    // An unassigned code point is found before mapping and again after it.
    let mut listed = BTreeSet::new();
    faults.retain(|fault| listed.insert((fault.part().name(), fault.offset(), fault.reason())));
    Explanation { output: faults.is_empty().then(|| String::from(&*out)), steps, faults }
}
