//! Domain names that need no mapping but lowercasing, in one pass that collects each label's flags for the rules' own
//! checks. Any other name of IDNA2008 is given to the scan first.

use super::ascii::Unfinished;
use super::output::Output;
use super::plan::Allowance;
use super::scan::{Mappings, Scanner};
use super::utf8::{first_character, get_in_block, three_bytes, two_bytes};
use super::vector::block::Block;
use super::vector::range::ByteRange;
use super::vector::search::find_window;
use crate::rules::bidi;
use crate::rules::domain::idna2008;
use crate::rules::domain::label::{ACE_PREFIX, Label, MAX_LABEL, MAX_NAME};
use crate::rules::domain::name::{Rules, Standard};
use crate::rules::stringprep::profiles::NAMEPREP;
use crate::text::buffer::{Buffer, Room};
use crate::unicode::normalize::Normalization;
use crate::unicode::repertoire::{CURRENT, LEGACY, Repertoire};
use crate::unicode::tables::current::LOWERCASE;
use crate::unicode::tables::flags::{B_2, COMBINES_BACKWARD, SINGLED_OUT, UNASSIGNED};

/// RFC 5895, but that it lowercases Cherokee and leaves U+3002, after which no label passes.
static MAPPING: Scanner =
    Scanner::new(Mappings { width: true, case: Some(&LOWERCASE), form: Some(Normalization::Nfc), ..Mappings::NONE });

// The kinds of ASCII in a label. Any other byte is of none.
const SMALL: u8 = 1;
const CAPITAL: u8 = 2;
const DIGIT: u8 = 4;
const HYPHEN: u8 = 8;
const UNDERSCORE: u8 = 16;
static KINDS: [u8; 256] = {
    let (mut kinds, mut byte) = ([0; 256], 0u8);
    while byte < 0x80 {
        kinds[byte as usize] = match byte {
            b'a'..=b'z' => SMALL,
            b'0'..=b'9' => DIGIT,
            b'A'..=b'Z' => CAPITAL,
            b'-' => HYPHEN,
            b'_' => UNDERSCORE,
            _ => 0,
        };
        byte += 1;
    }
    kinds
};

/// The length of the plain name that starts `input`: letters and digits, joined by single hyphens or dots, and no
/// longer than one label may be. No label rule can object to such a name, and none of its labels is an A-label.
#[inline(always)]
pub fn plain_name(input: &[u8]) -> Option<usize> {
    const JOINERS: ByteRange = ByteRange::new(b'-', b'.');
    const ALL: [ByteRange; 3] = [JOINERS, ByteRange::new(b'0', b'9'), ByteRange::new(b'a', b'z')];
    let is_letter_or_digit = |byte: &u8| KINDS[usize::from(*byte)] & (SMALL | CAPITAL | DIGIT) != 0;
    input.first().filter(|first| is_letter_or_digit(first))?;
    let last = find_window(
        input,
        #[inline(always)]
        |[first, second]: [Block; 2]| {
            !second.lowercase().within_any(&ALL).lanes()
                | first.within(&JOINERS).lanes() & second.within(&JOINERS).lanes()
        },
    );
    let last = last.unwrap_or(input.len() - 1);
    (is_letter_or_digit(&input[last]) && last < MAX_LABEL).then_some(last + 1)
}

/// What is known of a label's characters outside ASCII.
#[derive(Clone, Copy)]
struct Beyond {
    seen: u32,
    count: usize,
    least: usize,
    greatest: usize,
}

impl Beyond {
    const NONE: Self = Self { seen: 0, count: 0, least: usize::MAX, greatest: 0 };

    #[inline(always)]
    fn add(&mut self, code_point: usize, packed: u32) {
        *self = Self {
            seen: self.seen | packed,
            count: self.count + 1,
            least: self.least.min(code_point),
            greatest: self.greatest.max(code_point),
        };
    }

    /// A length that the A-label cannot exceed, if the label also has `ascii` ASCII characters.
    ///
    /// Whatever its bias, Punycode writes any number below 1,261 in three digits, and each further digit takes it at least
    /// ten times as far. No number needs more than eight, and all after the first add up to at most `total`.
    #[inline(always)]
    fn longest_encoding(&self, ascii: usize) -> usize {
        let (others, total) = (self.count - 1, (self.greatest - self.least + 1).saturating_mul(ascii + self.count + 1));
        ACE_PREFIX.len() + ascii + 1 + 8 + (8 * others).min(3 * others + total / 1261)
    }
}

#[derive(Clone, Copy)]
pub struct DomainPath {
    rules: Rules,
    repertoire: &'static Repertoire,
    form: Normalization,
    /// The characters that no check looks for, though they are mapped or refused.
    left_to_rules: u32,
    /// Those among them that a pin may refuse.
    pinned: u32,
    gives_a_labels: bool,
}

impl DomainPath {
    pub const fn new(rules: Rules, allowance: &Allowance) -> Self {
        let (repertoire, form, mapped) = match rules.standard {
            Standard::Idna2008 { .. } => (&CURRENT, Normalization::Nfc, 0),
            Standard::Idna2003 { .. } => (&LEGACY, Normalization::Nfkc, NAMEPREP.mappings.flags() | B_2 | SINGLED_OUT),
        };
        Self {
            rules,
            repertoire,
            form,
            left_to_rules: UNASSIGNED | mapped | allowance.pinned,
            pinned: allowance.pinned,
            gives_a_labels: matches!(rules.standard, Standard::Idna2008 { ascii: true }),
        }
    }

    /// The result, if the name is accepted. `out` is empty.
    #[inline(always)]
    pub fn accept<'a>(&self, input: &'a [u8], out: &'a mut Buffer) -> Option<Output<'a>> {
        if plain_name(input) == Some(input.len()) {
            // SAFETY: a plain name is ASCII.
            return Some(unsafe { Output::of_ascii(input, input.len()) });
        }
        self.accept_other(input, out)
    }

    #[inline(never)]
    fn accept_other<'a>(&self, input: &'a [u8], out: &'a mut Buffer) -> Option<Output<'a>> {
        let name = match self.convert(input, out) {
            Some(name) if out.is_empty() => name,
            Some(_) => out,
            None => self.map_and_convert(input, out).map(|()| &**out)?,
        };
        Some(Output::lowercasing_if(true, name))
    }

    #[inline(never)]
    fn map_and_convert(&self, input: &[u8], out: &mut Buffer) -> Option<()> {
        // Nameprep works on each label alone, and can give it a dot.
        let Standard::Idna2008 { .. } = self.rules.standard else { return None };
        let mut room: Room = Room::NEW;
        let mut mapped = Buffer::new(&mut room);
        let scanned = MAPPING.scan(Unfinished::new(input), &mut mapped).ok()?;
        if !scanned.is_written {
            MAPPING.unwritten(scanned.input).push_to(&mut mapped);
        }
        out.clear();
        let name = self.convert(mapped.as_bytes(), out).filter(|_| scanned.seen_replaced & self.pinned == 0)?;
        if out.is_empty() {
            out.push_str(name);
        }
        Some(())
    }

    /// The name without a final dot, if it is valid but for ASCII capitals. If a label is to be given in its other form,
    /// the whole result is written to `out`, which is empty.
    #[inline(never)]
    fn convert<'a>(&self, input: &'a [u8], out: &mut Buffer) -> Option<&'a str> {
        let name = input.strip_suffix(b".").unwrap_or(input);
        // SAFETY: this is only given whole labels that `read_label` validated, and the dots between them.
        let text = |from, to| unsafe { core::str::from_utf8_unchecked(name.get_unchecked(from..to)) };
        let (mut start, mut copied, mut length) = (0, 0, 0);
        let (mut seen, mut meets_bidi_rule) = (0, true);
        loop {
            let (end, ascii, kinds, beyond) = self.read_label(name, start)?;
            let label = text(start, end);
            if beyond.count > 0 {
                meets_bidi_rule &= self.check(label, kinds, beyond.seen)?;
                seen |= beyond.seen;
                length += if self.gives_a_labels {
                    Output::of(text(core::mem::replace(&mut copied, end), start)).push_to(out);
                    push_encoded(label, out)?
                } else {
                    Some(beyond.longest_encoding(ascii)).filter(|&most| most <= MAX_LABEL).or_else(|| measure(label))?
                };
            } else if !(1..=MAX_LABEL).contains(&label.len()) {
                return None;
            } else if kinds & HYPHEN != 0 && has_ace_prefix(label) {
                if !self.gives_a_labels {
                    Output::of(text(core::mem::replace(&mut copied, end), start)).push_to(out);
                }
                let decoded_at = out.len();
                let (kinds, beyond) = self.push_decoded(label, out)?;
                meets_bidi_rule &= self.check(&out[decoded_at..], kinds, beyond)?;
                (seen, length) = (seen | beyond, length + label.len());
                if self.gives_a_labels {
                    out.truncate(decoded_at);
                }
            } else if self.rules.is_lenient {
                length += label.len();
            } else if kinds & UNDERSCORE != 0 {
                return None;
            } else {
                if kinds & HYPHEN != 0 {
                    idna2008::check_hyphens(label, Err).ok()?;
                }
                // Its letters, digits and inner hyphens meet the other five conditions.
                meets_bidi_rule &= !label.starts_with(|first: char| first.is_ascii_digit());
                length += label.len();
            }
            if length > MAX_NAME {
                return None;
            } else if end == name.len() {
                break;
            }
            (start, length) = (end + 1, length + 1);
        }
        if seen & bidi::TRIGGERS != 0 && !meets_bidi_rule && matches!(self.rules.standard, Standard::Idna2008 { .. }) {
            return None;
        }
        if copied > 0 {
            Output::of(text(copied, name.len())).push_to(out);
        }
        Some(text(0, name.len()))
    }

    /// Where the label at `start` ends, how much of it is ASCII and of which kinds, and the rest. `None` if it has
    /// other ASCII, or is not UTF-8.
    #[inline(always)]
    fn read_label(&self, name: &[u8], start: usize) -> Option<(usize, usize, u8, Beyond)> {
        let packed = self.repertoire.packed;
        let (mut rest, mut ascii, mut kinds, mut beyond) = (&name[start..], 0, 0, Beyond::NONE);
        loop {
            while let [byte, after @ ..] = rest {
                let kind @ 1.. = KINDS[usize::from(*byte)] else { break };
                (rest, ascii, kinds) = (after, ascii + 1, kinds | kind);
            }
            match rest.first() {
                None | Some(b'.') => break,
                Some(..0xE0) => {
                    let mut next = Some(two_bytes(rest)?);
                    while let Some(code_point) = next {
                        beyond.add(code_point, packed.direct[code_point]);
                        rest = &rest[2..];
                        next = two_bytes(rest);
                    }
                }
                Some(..0xF0) => {
                    let mut next = Some(three_bytes(rest)?);
                    while let Some(parts) = next {
                        beyond.add(
                            parts.0 << 6 | parts.1,
                            packed.palette[usize::from(get_in_block(&packed.trie, parts))],
                        );
                        rest = &rest[3..];
                        next = three_bytes(rest);
                    }
                }
                Some(_) => {
                    let character = first_character(rest)?;
                    beyond.add(character as usize, packed.get(character.into()));
                    rest = &rest[4..];
                }
            }
        }
        // An encoded surrogate counts as unassigned.
        (beyond.seen & UNASSIGNED == 0).then_some((name.len() - rest.len(), ascii, kinds, beyond))
    }

    /// Appends the U-label of `a_label`, and gives the kinds of its ASCII and the flags of the rest.
    #[inline(never)]
    fn push_decoded(&self, a_label: &str, out: &mut Buffer) -> Option<(u8, u32)> {
        let (mut label, mut kinds, mut seen) = (Label::EMPTY, 0, 0);
        label.decode(a_label)?;
        for &character in label.characters() {
            out.push(character);
            if character.is_ascii() {
                kinds |= KINDS[character as usize];
            } else {
                seen |= self.repertoire.packed(character);
            }
        }
        Some((kinds, seen))
    }

    /// If a label that is not all ASCII needs no mapping and passes its own checks, whether it meets the Bidi Rule.
    #[inline(never)]
    fn check(&self, label: &str, kinds: u8, beyond: u32) -> Option<bool> {
        // A capital composes with other marks than its small letter does.
        let may_compose = kinds & CAPITAL != 0 && beyond & COMBINES_BACKWARD != 0;
        if beyond & self.left_to_rules != 0 || kinds & UNDERSCORE != 0 || may_compose {
            return None;
        }
        if beyond & self.form.concerns() != 0 && !self.form.surely_holds_for(self.repertoire, label) {
            return None;
        }
        let flags_if = |kind: u8, example| if kinds & kind == 0 { 0 } else { self.repertoire.packed(example) };
        let seen = beyond | flags_if(SMALL | CAPITAL, 'a') | flags_if(DIGIT, '0');
        match self.rules.standard {
            Standard::Idna2008 { .. } => {
                idna2008::check_label(label, seen, Err).ok()?;
                Some(bidi::check(label, seen).is_ok())
            }
            // The hyphen rules of IDNA2008 cover those of IDNA2003, and the ACE prefix.
            Standard::Idna2003 { .. } => {
                idna2008::check_hyphens(label, Err).and_then(|()| NAMEPREP.check(label, seen, Err)).ok().map(|()| true)
            }
        }
    }
}

#[inline(always)]
fn has_ace_prefix(label: &str) -> bool {
    label.as_bytes().get(..ACE_PREFIX.len()).is_some_and(|start| start.eq_ignore_ascii_case(ACE_PREFIX.as_bytes()))
}

/// Lends `take` the A-label of `label`, less its prefix, and gives its whole length.
#[inline(always)]
fn encode(label: &str, take: impl FnOnce(&[u8])) -> Option<usize> {
    let (mut characters, mut encoded) = (Label::EMPTY, [0; MAX_LABEL - ACE_PREFIX.len()]);
    characters.read(label)?;
    let length = characters.encode(&mut encoded)?;
    take(&encoded[..length]);
    Some(ACE_PREFIX.len() + length)
}

#[inline(never)]
fn measure(label: &str) -> Option<usize> {
    encode(label, |_| ())
}

#[inline(never)]
fn push_encoded(label: &str, out: &mut Buffer) -> Option<usize> {
    out.push_str(ACE_PREFIX);
    // SAFETY: Punycode is ASCII.
    encode(label, |encoded| unsafe { Output::of_ascii(encoded, 0) }.push_to(out))
}
