//! The stringprep profiles, one declaration each. None lists table C.5, since UTF-8 cannot hold a surrogate.

use super::framework::{MappingTables, Rules};
use crate::rules::ascii_set::{AsciiSet, NOT_IN_LOCALPART};
use crate::unicode::normalize::Normalization;
use crate::unicode::tables::flags::{B_1, C_1_1, C_1_2, C_2_1, C_2_2, C_3, C_4, C_6, C_7, C_8, C_9};

pub const SPACE: Option<char> = Some(' ');
pub const NOTHING: Option<char> = None;

/// RFC 3491.
pub const NAMEPREP: Rules = Rules {
    mappings: MappingTables(&[(B_1, NOTHING)]),
    folds_case: true,
    form: Some(Normalization::Nfkc),
    prohibited: C_1_2 | C_2_2 | C_3 | C_4 | C_6 | C_7 | C_8 | C_9,
    excluded_ascii: AsciiSet::EMPTY,
    excluded_other: None,
    bidi: true,
    allows_unassigned: false,
};

/// RFC 6122 appendix B.
pub const RESOURCEPREP: Rules = Rules { folds_case: false, prohibited: NAMEPREP.prohibited | C_2_1, ..NAMEPREP };

/// RFC 6122 appendix A.
pub const NODEPREP: Rules =
    Rules { prohibited: NAMEPREP.prohibited | C_1_1 | C_2_1, excluded_ascii: NOT_IN_LOCALPART, ..NAMEPREP };

/// RFC 4013. U+200B is in both tables; deployed software makes it a space.
pub const SASLPREP: Rules = Rules { mappings: MappingTables(&[(C_1_2, SPACE), (B_1, NOTHING)]), ..RESOURCEPREP };

/// draft-ietf-krb-wg-utf8-profile-01, appendices C to E, which delete U+200B.
pub const KERBEROS: Rules = Rules { mappings: MappingTables(&[(B_1, NOTHING), (C_1_2, SPACE)]), ..SASLPREP };

/// RFC 4505 section 3.
pub const TRACE: Rules = Rules {
    mappings: MappingTables(&[]),
    folds_case: false,
    form: None,
    prohibited: C_2_1 | C_2_2 | C_3 | C_4 | C_6 | C_8 | C_9,
    allows_unassigned: true,
    ..NAMEPREP
};

/// RFC 3722.
pub const ISCSI: Rules = Rules {
    excluded_ascii: AsciiSet::of(b"!\"#$%&'()*+,/;<=>?@[\\]^_`{|}~"),
    excluded_other: Some('\u{3002}'),
    ..NODEPREP
};
