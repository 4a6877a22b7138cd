//! The order of operations of RFC 8264 section 7, and the mapping rules of section 5.2.

use super::framework::{Case, Rules, Spaces};
use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::rules::enforcement::Enforcement;
use crate::text::buffer::Buffer;
use crate::text::reporter::Span;
use crate::text::working::{ANY, Replacement, WorkingText};
use crate::unicode::casing::{CAPITAL_SIGMA, FINAL_SIGMA, is_final_sigma};
use crate::unicode::lookup::CaseMapping;
use crate::unicode::repertoire::CURRENT;
use crate::unicode::tables::flags::{ASCII_SPACE, OTHER_SPACE, WIDE_OR_NARROW};
use crate::unicode::width::ordinary_width;

/// The first application, and three more.
pub const MAX_APPLICATIONS: usize = 4;

impl Rules {
    /// Leaves the enforced form of `span` as the working text. It is one userpart if the profile has those.
    pub fn enforce(&self, work: &mut Enforcement, span: Span, scratch: &mut Buffer) -> Result<(), Error> {
        // A userpart that mapping empties would leave a space at an end.
        let allows_empty = self.allows_empty && (!self.userparts || span.is_empty());
        work.load(&CURRENT, span);
        work.require_assigned()?;
        work.until_stable(MAX_APPLICATIONS, scratch, &|work| self.apply_mappings(work))?;
        let Enforcement { text, reporter, tailoring } = work;
        if text.as_str().is_empty() && !allows_empty {
            return Err(reporter.error(Reason::Empty));
        }
        self.check(text.as_str(), text.flags(), tailoring, reporter.for_faults_in(text.characters()))
    }

    /// One application of every mapping.
    fn apply_mappings(&self, work: &mut Enforcement) -> Result<(), Error> {
        if self.width {
            map_width(work)?;
        }
        if self.additional {
            work.map_as_tailored()?;
        }
        if self.spaces != Spaces::Keep {
            // The Additional Mapping Rules of RFC 8265 section 4.2.2 and RFC 8266 section 2.1.
            work.text.map(OTHER_SPACE, &|_, _, _| Some(Replacement::Character(' ')));
            if self.spaces == Spaces::Collapse {
                collapse_spaces(work.text);
            }
            work.end_step("space mapping")?;
        }
        if let Some(locale) = self.active_locale() {
            work.text.map(ANY, &|before, character, after| {
                locale.lowercase(before.chars().rev(), character, after.chars()).map(Replacement::Text)
            });
            work.end_step("local case mapping")?;
        }
        if let Some(mapping) = self.case.mapping() {
            map_case(work, mapping, self.case == Case::Lower)?;
        }
        self.form.map_or(Ok(()), |form| work.normalize(form))
    }
}

/// The Width Mapping Rule: section 5.2.1.
pub fn map_width(work: &mut Enforcement) -> Result<(), Error> {
    work.text.map(WIDE_OR_NARROW, &|_, character, _| Some(Replacement::Character(ordinary_width(character))));
    work.end_step("width mapping")
}

/// The Case Mapping Rule: section 5.2.3.
pub fn map_case(work: &mut Enforcement, mapping: &CaseMapping, has_final_sigma: bool) -> Result<(), Error> {
    work.text.map(mapping.flag, &|before, character, after| {
        if has_final_sigma && character == CAPITAL_SIGMA && is_final_sigma(before.chars().rev(), after.chars()) {
            return Some(Replacement::Character(FINAL_SIGMA));
        }
        mapping.full.get(character).map(Replacement::Text)
    });
    work.end_step("case mapping")
}

/// Drops each U+0020 at an end, and all but the first of each run.
pub fn collapse_spaces(text: &mut WorkingText) {
    if text.flags() & ASCII_SPACE == 0 || !has_spare_spaces(text.as_str().as_bytes()) {
        return;
    }
    text.rewrite(|_, characters, next| {
        let (mut has_word, mut space) = (false, None);
        for item in characters {
            if item.1 != ' ' {
                space.take().into_iter().chain([item]).for_each(|item| next.push(item));
                has_word = true;
            } else if has_word {
                space.get_or_insert(item);
            }
        }
    });
}

fn has_spare_spaces(text: &[u8]) -> bool {
    text.starts_with(b" ") || text.ends_with(b" ") || text.windows(2).any(|pair| pair == b"  ")
}
