//! Enforcement step by step.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::refusal::Error;
use crate::profile::definition::Operation;
use crate::profile::operations::Profile;
use crate::text::buffer::{Buffer, Room};
use crate::text::limits;
use crate::text::trace::{Step, Trace};
use crate::text::working::WorkingText;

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
    let mut room: Room = Room::NEW;
    let mut out = Buffer::new(&mut room);
    let (procedure, tailoring) = (&profile.engine(Operation::Enforce).procedure, &profile.options.tailoring);
    let result = limits::decode(input).and_then(|input| {
        WorkingText::with_origins(|text| procedure.run(tailoring, input, text, Some(&mut trace), &mut out))
    });
    let Trace { steps, mut faults, .. } = trace;
    faults.extend(result.err());
    // An unassigned code point is found before mapping and again after it.
    let mut listed = BTreeSet::new();
    faults.retain(|fault| listed.insert((fault.part().name(), fault.offset(), fault.reason())));
    Explanation { output: faults.is_empty().then(|| String::from(&*out)), steps, faults }
}
