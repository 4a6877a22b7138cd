//! The record that `explain` keeps of one enforcement.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::refusal::{Error, Part};

/// The text after one step.
#[cfg_attr(not(feature = "internal"), expect(dead_code, reason = "only `internal::explain` reads a trace"))]
pub struct Step {
    /// The part of an address that the step worked on.
    pub part: Option<&'static str>,
    /// What the step does.
    pub name: &'static str,
    /// The text that it was given.
    pub before: String,
    /// Its result.
    pub after: String,
    /// Whether it already ran on this text, as the steps of PRECIS do until the text is stable.
    pub is_repeat: bool,
}

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub faults: Vec<Error>,
    /// The text that the next step will be given, and the steps that have run on it.
    current: String,
    ran: Vec<&'static str>,
}

impl Trace {
    #[cold]
    pub fn start(&mut self, text: &str) {
        self.current = text.into();
        self.ran.clear();
    }

    #[cold]
    pub fn add(&mut self, part: Part, name: &'static str, after: &str) {
        let before = core::mem::replace(&mut self.current, after.into());
        let is_repeat = self.ran.contains(&name);
        self.steps.push(Step { part: part.name(), name, before, after: after.into(), is_repeat });
        self.ran.push(name);
    }
}
