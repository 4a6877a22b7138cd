//! PRECIS and stringprep: works out the fast plans from a profile's rules, and decides when their answer stands.

use crate::ascii_set::AsciiSet;
use crate::buffer::Buffer;
use crate::error::Error;
use crate::fast::ascii::{AsciiPlan, as_ascii};
use crate::fast::output::Output;
use crate::fast::scan::{ScanPlan, Scanned};
use crate::job::{Job, Span};
use crate::precis::{Case, Spaces};
use crate::reason::{Fault, Reason};
use crate::stringprep::ldap::Insignificant;
use crate::tables::flags::{ASCII_SPACE, OTHER_SPACE, UNASSIGNED, WIDE_OR_NARROW};
use crate::tailoring::Tailoring;
use crate::unicode::casing::Locale;
use crate::unicode::{CURRENT, LEGACY};
use crate::{precis, stringprep};

#[derive(Clone, Copy)]
pub enum TextRules {
    Precis(precis::Rules),
    Stringprep(stringprep::Rules),
}

/// What the plans need to know of a tailoring and a locale, in a form that a `const fn` can take.
pub struct Customized {
    any: bool,
    /// Whether there is a mapping that no packed flag shows.
    has_mappings: bool,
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

fn is_custom_mapped(tailoring: &Tailoring, locale: Option<Locale>, character: char) -> bool {
    tailoring.replacement(character).is_some() || locale.is_some_and(|locale| locale.affects(character))
}

const fn flags_if(condition: bool, flags: u32) -> u32 {
    if condition { flags } else { 0 }
}

impl TextRules {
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

    const fn insignificant(&self) -> Option<Insignificant> {
        match self {
            Self::Precis(_) => None,
            Self::Stringprep(rules) => rules.insignificant,
        }
    }

    const fn falls_back_to_input(&self) -> bool {
        matches!(self, Self::Stringprep(rules) if rules.as_postgres)
    }

    #[inline]
    const fn refuses(&self, character: char) -> Option<Reason> {
        match self {
            Self::Precis(rules) => rules.refuses(character),
            Self::Stringprep(rules) => rules.refuses(character),
        }
    }

    const fn needs_check(&self, seen: u32) -> bool {
        match self {
            Self::Precis(rules) => rules.needs_check(seen),
            Self::Stringprep(rules) => rules.needs_check(seen),
        }
    }

    /// What case mapping makes of an ASCII character.
    #[inline]
    const fn map_ascii(&self, byte: u8) -> char {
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

    const fn scan_plan(&self) -> ScanPlan {
        match self {
            Self::Precis(rules) => {
                let others = UNASSIGNED
                    | flags_if(rules.width, WIDE_OR_NARROW)
                    | flags_if(!matches!(rules.spaces, Spaces::Keep), OTHER_SPACE)
                    | flags_if(rules.userparts, ASCII_SPACE);
                let inner_space = flags_if(self.places_spaces(), ASCII_SPACE);
                let final_sigma = matches!(rules.case, Case::Lower);
                ScanPlan::new(CURRENT.packed, others, inner_space, rules.case.mapping(), final_sigma, rules.form)
            }
            Self::Stringprep(rules) => {
                let others = rules.replaced_flags() | flags_if(!rules.allows_unassigned, UNASSIGNED);
                ScanPlan::new(LEGACY.packed, others, 0, rules.case_mapping(), false, rules.form)
            }
        }
    }
}

/// What a fast path made of a text.
pub enum Attempt<'a> {
    Borrowed(Output<'a>),
    /// The result is at the end of the buffer.
    Appended,
    /// The error has an offset, in that text.
    Refused(Error),
    /// The buffer is as it was.
    Undecided,
}

#[derive(Clone, Copy)]
pub struct TextEngine {
    scan: ScanPlan,
    /// What the scan gives is the result, unless it has one of these flags.
    doubts: u32,
    /// Or unless this is set.
    always_doubts: bool,
    /// Whether ASCII text meets no mapping but that of case, so that its first refused character is its fault.
    refuses_ascii_in_place: bool,
    customized: bool,
    rules: TextRules,
}

impl TextEngine {
    pub const fn new(rules: TextRules, customized: &Customized) -> Self {
        let (mut doubts, mut bit) = (0, 0);
        while bit < u32::BITS {
            doubts |= flags_if(rules.needs_check(1 << bit), 1 << bit);
            bit += 1;
        }
        let has_last_step = rules.insignificant().is_some() || rules.falls_back_to_input();
        Self {
            scan: rules.scan_plan(),
            doubts,
            always_doubts: customized.any || has_last_step || rules.needs_check(0),
            refuses_ascii_in_place: !customized.has_mappings && !has_last_step,
            customized: customized.any,
            rules,
        }
    }

    pub fn has_userparts(&self) -> bool {
        matches!(self.rules, TextRules::Precis(rules) if rules.userparts)
    }

    /// The first `plain` bytes of `input` are plain ASCII.
    #[inline(always)]
    pub fn attempt<'a>(&self, tailoring: &Tailoring, input: &'a [u8], plain: usize, out: &mut Buffer) -> Attempt<'a> {
        let Some(&first_other) = input.get(plain) else { return Attempt::Undecided };
        if first_other.is_ascii() && self.refuses_ascii_in_place && (first_other != b' ' || !self.rules.places_spaces())
        {
            let offender = self.rules.map_ascii(first_other);
            if let Some((reason, input)) =
                self.rules.refuses(offender).and_then(|reason| Some((reason, as_ascii(input)?)))
            {
                return Attempt::Refused(Error::new(reason).blaming(input, plain, Some(offender)));
            }
        }
        let start = out.len();
        match self.scan.scan(input, out) {
            None => Attempt::Undecided,
            Some(scanned) if self.always_doubts || scanned.seen & self.doubts != 0 => {
                self.finish(tailoring, &scanned, start, out)
            }
            Some(scanned) => Self::accept(&scanned),
        }
    }

    #[inline(always)]
    fn accept<'a>(scanned: &Scanned<'a>) -> Attempt<'a> {
        if scanned.appended { Attempt::Appended } else { Attempt::Borrowed(Output::of(scanned.input)) }
    }

    /// The steps that follow mapping and normalization, on what the scan gave. If it appended, that was at `start`.
    #[inline(never)]
    fn finish<'a>(&self, tailoring: &Tailoring, scanned: &Scanned<'a>, start: usize, out: &mut Buffer) -> Attempt<'a> {
        let text = if scanned.appended { &out[start..] } else { scanned.input };
        let verdict = match &self.rules {
            TextRules::Precis(rules)
                if self.customized && Self::is_overruled(rules, tailoring, scanned.input, text) =>
            {
                None
            }
            TextRules::Precis(rules) => Some(rules.check(text, scanned.seen, tailoring, Err)),
            // Where nothing changes, the result is the input whether PostgreSQL's checks pass or not.
            TextRules::Stringprep(rules) if rules.as_postgres => (!scanned.appended).then_some(Ok(())),
            TextRules::Stringprep(rules) => Some(rules.check(text, scanned.seen, Err)),
        };
        let fault = match (verdict, self.rules.insignificant()) {
            (Some(Ok(())), None) => return Self::accept(scanned),
            (Some(Ok(())), Some(handling)) => {
                if !scanned.appended {
                    out.push_str(scanned.input);
                }
                handling.apply(start, out);
                return Attempt::Appended;
            }
            (verdict, _) => verdict.and_then(Result::err).filter(|_| scanned.aligned),
        };
        out.truncate(start);
        fault.map_or(Attempt::Undecided, |Fault { reason, offset, character }| {
            Attempt::Refused(Error::new(reason).blaming(scanned.input, offset, Some(character)))
        })
    }

    /// Whether the pin or a custom mapping, which the scan knows nothing of, acts on `input` or on its `result`.
    fn is_overruled(rules: &precis::Rules, tailoring: &Tailoring, input: &str, result: &str) -> bool {
        let locale = rules.active_locale();
        let acts_on = |character| tailoring.is_too_new(character) || is_custom_mapped(tailoring, locale, character);
        (tailoring.pin.is_some() || locale.is_some() || !tailoring.map.is_empty())
            && (input.chars().any(acts_on) || (input != result && result.chars().any(acts_on)))
    }

    /// Appends the result for `span`, with no fast path.
    pub fn follow_rules(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        match &self.rules {
            TextRules::Precis(rules) => rules.enforce(job, span, out),
            TextRules::Stringprep(rules) => rules.enforce(job, span, out),
        }
    }
}
