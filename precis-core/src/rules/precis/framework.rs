//! What a PRECIS profile consists of: RFC 8264 sections 4 and 5.2.

use crate::rules::ascii_set::AsciiSet;
use crate::unicode::casing::Locale;
use crate::unicode::lookup::CaseMapping;
use crate::unicode::normalize::Normalization;
use crate::unicode::tables::current::{CASE_FOLDING, LOWERCASE};

/// Sections 4.2 and 4.3.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Identifier,
    Freeform,
}

/// What a PRECIS profile does with spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spaces {
    /// Nothing, as in `UsernameCaseMapped`.
    Keep,
    /// Every space (general category Zs) becomes U+0020, as in `OpaqueString`.
    Map,
    /// As `Map`; then those at the ends go and each run becomes one, as in `Nickname`.
    Collapse,
}

/// What a PRECIS profile does with letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Case {
    /// Nothing.
    Keep,
    /// Unicode's full toLowerCase, as RFC 8264 recommends.
    Lower,
    /// As `Lower`, but U+03A3 always gives U+03C3, as in Go's `x/text` and the `precis-profiles` crate.
    LowerNoFinalSigma,
    /// Unicode's full default case folding, as the earlier RFC 7564 recommended.
    Fold,
}

impl Case {
    pub(crate) const fn mapping(self) -> Option<&'static CaseMapping> {
        match self {
            Self::Keep => None,
            Self::Lower | Self::LowerNoFinalSigma => Some(&LOWERCASE),
            Self::Fold => Some(&CASE_FOLDING),
        }
    }
}

/// The rules that make a profile: section 5.2. `mapping` applies them, and `check` judges the result.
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

    /// The language whose case mapping applies. It refines `case`, so there is none where case is kept.
    pub const fn active_locale(&self) -> Option<Locale> {
        if matches!(self.case, Case::Keep) { None } else { self.locale }
    }
}
