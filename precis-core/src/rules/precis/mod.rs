//! The PRECIS framework: RFC 8264.

mod check;
mod mapping;
pub mod profiles;
pub mod userparts;

use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::rules::ascii_set::AsciiSet;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};
use crate::text::working::characters;
use crate::unicode::CURRENT;
use crate::unicode::casing::Locale;
use crate::unicode::normalize::Normalization;

pub use mapping::{Case, Spaces, map_width};

/// RFC 8264 section 7: the first application, and three more.
const MAX_APPLICATIONS: usize = 4;

/// RFC 8264 sections 4.2 and 4.3.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Identifier,
    Freeform,
}

/// The rules that make a profile: RFC 8264 section 5.2.
#[derive(Clone, Copy)]
pub struct Rules {
    pub class: Class,
    pub width: bool,
    /// Whether the `map` of the tailoring applies.
    pub additional: bool,
    pub spaces: Spaces,
    pub locale: Option<Locale>,
    pub case: Case,
    pub form: Option<Normalization>,
    pub bidi: bool,
    pub allows_empty: bool,
    pub userparts: bool,
    /// Characters of the class that the profile's own specification refuses.
    pub excluded: AsciiSet,
}

impl Rules {
    /// The class check alone.
    pub const fn of(class: Class) -> Self {
        Self {
            class,
            width: false,
            additional: true,
            spaces: Spaces::Keep,
            locale: None,
            case: Case::Keep,
            form: None,
            bidi: false,
            allows_empty: true,
            userparts: false,
            excluded: AsciiSet::EMPTY,
        }
    }

    /// Preparation (RFC 8265 section 3.3.2): width mapping, then the class.
    pub const fn for_preparation(self) -> Self {
        Self { width: self.width, additional: false, userparts: self.userparts, ..Self::of(self.class) }
    }

    /// Appends the enforced form of `span`, which is one userpart if the profile has those.
    pub fn enforce(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        job.require_assigned(&CURRENT, job.cells(&span))?;
        // A userpart that mapping empties would leave a space at an end.
        let allows_empty = self.allows_empty && (!self.userparts || span.is_empty());
        let start = out.len();
        out.push_str(job.text(&span));
        job.with_draft(&span, |job, draft| {
            // `out` holds the text as it was before each application.
            for _ in 0..MAX_APPLICATIONS {
                self.apply_mappings(job, draft)?;
                if characters(draft.cells()).eq(out[start..].chars()) {
                    let text = &out[start..];
                    if text.is_empty() && !allows_empty {
                        return Err(job.error(Reason::Empty));
                    }
                    let tailoring = job.tailoring;
                    return self.check(text, CURRENT.flags_in(text.chars()), tailoring, job.reporter(draft.cells()));
                }
                out.truncate(start);
                out.extend(characters(draft.cells()));
            }
            Err(job.error(Reason::NotStable))
        })
    }
}
