//! The preparation of attribute values: RFC 4518 section 2, with erratum 860.

use super::insignificant::{Insignificant, find_space};
use crate::error::refusal::Error;
use crate::rules::enforcement::Enforcement;
use crate::rules::stringprep::framework::{self as stringprep, MappingTables};
use crate::rules::stringprep::profiles::{NAMEPREP, NOTHING, SPACE};
use crate::text::buffer::Buffer;
use crate::unicode::tables::flags::{C_3, C_4, C_8, LDAP_NOTHING, LDAP_SPACE};

/// How one matching rule prepares a value.
#[derive(Clone, Copy)]
pub struct Rules {
    /// Sections 2.2 to 2.5.
    pub stringprep: stringprep::Rules,
    /// Section 2.6.
    pub insignificant: Insignificant,
}

pub const CASE_IGNORE: Rules = Rules {
    stringprep: stringprep::Rules {
        mappings: MappingTables(&[(LDAP_NOTHING, NOTHING), (LDAP_SPACE, SPACE)]),
        prohibited: C_3 | C_4 | C_8,
        excluded_other: Some('\u{FFFD}'),
        bidi: false,
        ..NAMEPREP
    },
    insignificant: Insignificant::Padded(None),
};

pub const CASE_EXACT: Rules =
    Rules { stringprep: stringprep::Rules { folds_case: false, ..CASE_IGNORE.stringprep }, ..CASE_IGNORE };

/// Section 2.2 folds case for numeric strings.
pub const NUMERIC_STRING: Rules = Rules { insignificant: Insignificant::Spaces, ..CASE_IGNORE };

/// RFC 4517 section 4.2.29 folds case for telephone numbers.
pub const TELEPHONE_NUMBER: Rules = Rules { insignificant: Insignificant::SpacesAndHyphens, ..CASE_IGNORE };

impl Rules {
    /// Writes the prepared input to `out`, which is empty.
    pub fn enforce(&self, work: &mut Enforcement, out: &mut Buffer) -> Result<(), Error> {
        self.stringprep.enforce(work, work.whole_input())?;
        self.insignificant.apply(work.text.as_str(), find_space, out);
        work.reporter.note("insignificant character handling", out);
        Ok(())
    }
}
