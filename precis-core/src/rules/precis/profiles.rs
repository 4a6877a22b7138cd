//! The PRECIS profiles, one declaration each.

use super::framework::{Case, Class, Rules, Spaces};
use crate::rules::ascii_set::NOT_IN_LOCALPART;
use crate::unicode::normalize::Normalization::{Nfc, Nfkc};

/// RFC 8264 section 4.2.
pub const IDENTIFIER_CLASS: Rules = Rules::of(Class::Identifier);

/// RFC 8264 section 4.3.
pub const FREEFORM_CLASS: Rules = Rules::of(Class::Freeform);

/// RFC 8265 section 3.4.
pub const USERNAME_CASE_PRESERVED: Rules =
    Rules { width: true, form: Some(Nfc), bidi: true, allows_empty: false, ..IDENTIFIER_CLASS };

/// RFC 8265 section 3.3.
pub const USERNAME_CASE_MAPPED: Rules = Rules { case: Case::Lower, ..USERNAME_CASE_PRESERVED };

/// RFC 8265 section 4.2.
pub const OPAQUE_STRING: Rules = Rules { spaces: Spaces::Map, form: Some(Nfc), allows_empty: false, ..FREEFORM_CLASS };

/// RFC 8266 section 2.3.
pub const NICKNAME: Rules = Rules { spaces: Spaces::Collapse, form: Some(Nfkc), ..OPAQUE_STRING };

/// RFC 8266 section 2.4.
pub const NICKNAME_CASE_MAPPED: Rules = Rules { case: Case::Lower, ..NICKNAME };

/// RFC 7622 section 3.3.
pub const JID_LOCALPART: Rules = Rules { excluded: NOT_IN_LOCALPART, ..USERNAME_CASE_MAPPED };
