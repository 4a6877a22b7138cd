//! Works out, from the rules of a PRECIS or stringprep profile, what the fast paths may do for it.

use crate::error::reason::Reason;
use crate::fast::ascii::AsciiPlan;
use crate::fast::scan::Terms;
use crate::rules::ascii_set::AsciiSet;
use crate::rules::ldap::Insignificant;
use crate::rules::precis::{Case, Spaces};
use crate::rules::tailoring::Tailoring;
use crate::unicode::casing::Locale;
use crate::unicode::tables::flags::{ASCII_SPACE, OTHER_SPACE, RIGHT_TO_LEFT, UNASSIGNED, WIDE_OR_NARROW};
use crate::unicode::{CURRENT, LEGACY, Repertoire};
use crate::{rules::bidi, rules::precis, rules::stringprep};

#[derive(Clone, Copy)]
pub enum TextRules {
    Precis(precis::Rules),
    Stringprep(stringprep::Rules),
}

/// What the plans need to know of a tailoring and a locale, in a form that a `const fn` can take.
pub struct Customized {
    pub(super) any: bool,
    /// Whether there is a mapping that no packed flag shows.
    pub(super) has_mappings: bool,
    /// What such a mapping acts on.
    mapped: AsciiSet,
    /// What the tailoring refuses in the output.
    refused: AsciiSet,
}

impl Customized {
    pub const NOT: Self = Self { any: false, has_mappings: false, mapped: AsciiSet::EMPTY, refused: AsciiSet::EMPTY };
    /// For an engine that may be given a pin, which never acts on ASCII.
    pub const PINNED: Self = Self { any: true, ..Self::NOT };

    pub fn new(tailoring: &Tailoring, locale: Option<Locale>) -> Self {
        Self {
            any: locale.is_some() || *tailoring != Tailoring::NONE,
            has_mappings: locale.is_some() || !tailoring.map.is_empty(),
            mapped: AsciiSet::matching(|character| is_custom_mapped(tailoring, locale, character)),
            refused: AsciiSet::matching(|c| tailoring.refuses(c).is_some() || !tailoring.allows_script_of(c)),
        }
    }
}

pub fn is_custom_mapped(tailoring: &Tailoring, locale: Option<Locale>, character: char) -> bool {
    tailoring.replacement(character).is_some() || locale.is_some_and(|locale| locale.affects(character))
}

const fn flags_if(condition: bool, flags: u32) -> u32 {
    if condition { flags } else { 0 }
}

impl TextRules {
    pub(super) const fn repertoire(&self) -> &'static Repertoire {
        match self {
            Self::Precis(_) => &CURRENT,
            Self::Stringprep(_) => &LEGACY,
        }
    }

    const fn maps_case(&self) -> bool {
        match self {
            Self::Precis(rules) => rules.case.mapping().is_some(),
            Self::Stringprep(rules) => rules.case_mapping().is_some(),
        }
    }

    /// Whether U+0020 is judged by where it stands.
    const fn places_spaces(&self) -> bool {
        matches!(self, Self::Precis(rules) if rules.userparts || matches!(rules.spaces, Spaces::Collapse))
    }

    pub(super) const fn insignificant(&self) -> Option<Insignificant> {
        match self {
            Self::Precis(_) => None,
            Self::Stringprep(rules) => rules.insignificant,
        }
    }

    pub(super) const fn falls_back_to_input(&self) -> bool {
        matches!(self, Self::Stringprep(rules) if rules.as_postgres)
    }

    #[inline(always)]
    pub(super) const fn refuses(&self, character: char) -> Option<Reason> {
        match self {
            Self::Precis(rules) => rules.refuses(character),
            Self::Stringprep(rules) => rules.refuses(character),
        }
    }

    pub(super) const fn needs_check(&self, seen: u32) -> bool {
        match self {
            Self::Precis(rules) => rules.needs_check(seen),
            Self::Stringprep(rules) => rules.needs_check(seen),
        }
    }

    /// What case mapping makes of an ASCII character.
    #[inline]
    pub(super) const fn map_ascii(&self, byte: u8) -> char {
        (if self.maps_case() { byte.to_ascii_lowercase() } else { byte }) as char
    }

    pub const fn ascii_plan(&self, customized: &Customized, limit: usize) -> AsciiPlan {
        if self.insignificant().is_some() {
            return AsciiPlan::NONE;
        }
        let (mut plain, mut byte) = (AsciiSet::EMPTY, 0);
        while byte < 0x80 {
            let result = self.map_ascii(byte);
            let is_mapped = customized.mapped.contains(byte as char)
                || customized.mapped.contains(result)
                || (result == ' ' && self.places_spaces())
                || matches!(self, Self::Stringprep(rules) if LEGACY.has(result, rules.replaced_flags()));
            if !is_mapped && !customized.refused.contains(result) && self.refuses(result).is_none() {
                plain = plain.with(byte);
            }
            byte += 1;
        }
        AsciiPlan::new(plain, self.maps_case(), limit)
    }

    /// The ASCII characters that are refused wherever they stand in the input.
    pub(super) const fn refused_ascii(&self) -> AsciiSet {
        let (mut refused, mut byte) = (AsciiSet::EMPTY, 0);
        while byte < 0x80 {
            if self.refuses(self.map_ascii(byte)).is_some() && !(byte == b' ' && self.places_spaces()) {
                refused = refused.with(byte);
            }
            byte += 1;
        }
        refused
    }

    /// The flags of the characters that a check refuses whatever the context, and of those that it may.
    const fn faulty_flags(&self) -> (u32, u32) {
        let (refused, direction) = match self {
            Self::Precis(rules) => (rules.outside_class(), bidi::TRIGGERS),
            Self::Stringprep(rules) => (rules.prohibited, RIGHT_TO_LEFT),
        };
        // The direction is checked after every character is, so it never makes an earlier fault.
        (refused, self.checked_flags() & !direction)
    }

    /// The flags for which `needs_check` holds.
    pub(super) const fn checked_flags(&self) -> u32 {
        let (mut flags, mut bit) = (0, 0);
        while bit < u32::BITS {
            flags |= flags_if(self.needs_check(1 << bit), 1 << bit);
            bit += 1;
        }
        flags
    }

    pub(super) const fn scan_terms(&self, refuses_early: bool) -> Terms {
        let (refused, suspect) = self.faulty_flags();
        let (repertoire, refused) = (self.repertoire(), flags_if(refuses_early, refused));
        let inner_space = flags_if(self.places_spaces(), ASCII_SPACE);
        let (case, final_sigma, form, gives_up) = match self {
            Self::Precis(rules) => {
                let gives_up = UNASSIGNED
                    | flags_if(rules.width, WIDE_OR_NARROW)
                    | flags_if(!matches!(rules.spaces, Spaces::Keep), OTHER_SPACE)
                    | flags_if(rules.userparts, ASCII_SPACE);
                (rules.case.mapping(), matches!(rules.case, Case::Lower), rules.form, gives_up)
            }
            Self::Stringprep(rules) => (
                rules.case_mapping(),
                false,
                rules.form,
                rules.replaced_flags() | flags_if(!rules.allows_unassigned, UNASSIGNED),
            ),
        };
        Terms { repertoire, case, final_sigma, form, gives_up, inner_space, refused, suspect }
    }
}
