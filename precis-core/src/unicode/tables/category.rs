//! The category that decided a derived property: RFC 5892 section 2, RFC 8264 section 9.
//
// Written by tools/generate: do not edit.
// Derived from data of Unicode, Inc., under the Unicode License v3 (LICENSE-UNICODE).

use crate::unicode::lookup::Property;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Category { Ascii7, Controls, ExceptionContext, ExceptionDisallowed, ExceptionValid, HasCompat, IgnorableBlocks, IgnorableProperties, JoinControl, Ldh, LetterDigits, OldHangulJamo, Other, OtherLetterDigits, PrecisIgnorableProperties, Punctuation, Spaces, Symbols, Unassigned, Unstable }

impl Category {
    pub const fn property(self) -> Property {
        match self {
            Self::Ascii7 => Property::Pvalid,
            Self::Controls => Property::Disallowed,
            Self::ExceptionContext => Property::ContextO,
            Self::ExceptionDisallowed => Property::Disallowed,
            Self::ExceptionValid => Property::Pvalid,
            Self::HasCompat => Property::FreePval,
            Self::IgnorableBlocks => Property::Disallowed,
            Self::IgnorableProperties => Property::Disallowed,
            Self::JoinControl => Property::ContextJ,
            Self::Ldh => Property::Pvalid,
            Self::LetterDigits => Property::Pvalid,
            Self::OldHangulJamo => Property::Disallowed,
            Self::Other => Property::Disallowed,
            Self::OtherLetterDigits => Property::FreePval,
            Self::PrecisIgnorableProperties => Property::Disallowed,
            Self::Punctuation => Property::FreePval,
            Self::Spaces => Property::FreePval,
            Self::Symbols => Property::FreePval,
            Self::Unassigned => Property::Unassigned,
            Self::Unstable => Property::Disallowed,
        }
    }
}
