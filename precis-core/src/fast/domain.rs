//! Domain names that need no mapping but lowercasing, in one pass that collects each label's flags for the rules' own
//! checks. Any other name of IDNA2008 is given to the scan first.

use super::ascii::Unfinished;
use super::output::Output;
use super::plan::Allowance;
use super::scan::{Mappings, ScanRoom, Scanner};
use super::utf8::{first_character, get_packed, three_bytes, two_bytes};
use super::vector::block::Block;
use super::vector::range::ByteRange;
use super::vector::search::find_window;
use crate::rules::bidi;
use crate::rules::domain::idna2008;
use crate::rules::domain::label::{ACE_PREFIX, Label, MAX_LABEL, MAX_NAME};
use crate::rules::domain::name::{Rules, Standard};
use crate::rules::stringprep::profiles::NAMEPREP;
use crate::text::buffer::{Buffer, Room, write_utf8};
use crate::text::limits::SHORT;
use crate::unicode::lookup::DIRECT;
use crate::unicode::normalize::Normalization;
use crate::unicode::repertoire::{CURRENT, LEGACY, Repertoire};
use crate::unicode::tables::current::LOWERCASE;
use crate::unicode::tables::flags::{B_2, COMBINES_BACKWARD, SINGLED_OUT, UNASSIGNED};

/// RFC 5895, but that it lowercases Cherokee and leaves U+3002, after which no label passes.
static MAPPING: Scanner =
    Scanner::new(Mappings { width: true, case: Some(&LOWERCASE), form: Some(Normalization::Nfc), ..Mappings::NONE });

/// Room for what a `DomainPath` or the scan makes of a short input: A-labels decode to four bytes for each at most.
pub type NameRoom = Room<{ 5 * SHORT }>;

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
#[cfg_attr(not(debug_assertions), inline(always))]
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

/// What is known of the labels of a name so far, and how much of it is written.
struct Progress<'o, 'room> {
    out: &'o mut Buffer<'room>,
    /// The name before this offset is in `out`.
    copied: usize,
    /// How much longer than the name as it is given its ASCII form may be. It wraps.
    growth: usize,
    /// The flags of the characters outside ASCII.
    seen: u32,
    meets_bidi_rule: bool,
}

impl Progress<'_, '_> {
    /// Writes the name up to a label, which is to be given in its other form.
    #[inline(always)]
    fn skip_label(&mut self, name: &[u8], start: usize, end: usize) {
        // SAFETY: the labels before this one have been validated.
        let before = unsafe { Output::new(&name[core::mem::replace(&mut self.copied, end)..start], 0) };
        if before.len() > 0 {
            before.push_to(self.out);
        }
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
    /// The characters that bring the Bidi Rule upon every label.
    bidi_triggers: u32,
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
            bidi_triggers: if matches!(rules.standard, Standard::Idna2008 { .. }) { bidi::TRIGGERS } else { 0 },
        }
    }

    /// The result, if the name is accepted. `out` is empty.
    #[inline(never)]
    pub fn accept<'a>(&self, input: &'a [u8], out: &'a mut Buffer) -> Option<Output<'a>> {
        if plain_name(input) == Some(input.len()) {
            // SAFETY: a plain name is ASCII.
            return Some(unsafe { Output::new(input, input.len()) });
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
        let mut room = ScanRoom::NEW;
        let mut mapped = Buffer::new(&mut room);
        let scanned = MAPPING.finish(MAPPING.start(Unfinished::new(input)), &mut mapped).ok()?;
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
        let mut progress = Progress { out, copied: 0, growth: 0, seen: 0, meets_bidi_rule: true };
        let mut start = 0;
        loop {
            let (mut end, mut kinds) = (start, 0);
            while let Some(kind @ 1..) = name.get(end).map(|&byte| KINDS[usize::from(byte)]) {
                (end, kinds) = (end + 1, kinds | kind);
            }
            if name.get(end).is_some_and(|&byte| byte != b'.') {
                end = self.take_u_label(name, start, end, kinds, &mut progress)?;
            } else if !(1..=MAX_LABEL).contains(&(end - start)) {
                return None;
            } else if kinds & (DIGIT | HYPHEN | UNDERSCORE) != 0 {
                self.take_ascii_label(name, start, end, kinds, &mut progress)?;
            }
            if end == name.len() {
                break;
            } else if end.wrapping_add(progress.growth) > MAX_NAME {
                return None;
            }
            start = end + 1;
        }
        let Progress { out, copied, growth, seen, meets_bidi_rule } = progress;
        if name.len().wrapping_add(growth) > MAX_NAME || (seen & self.bidi_triggers != 0 && !meets_bidi_rule) {
            return None;
        }
        // SAFETY: every label has been validated.
        let name = unsafe { core::str::from_utf8_unchecked(name) };
        if copied > 0 {
            Output::of(&name[copied..]).push_to(out);
        }
        Some(name)
    }

    /// Judges an ASCII label of a fit length that is not all letters.
    #[inline(never)]
    fn take_ascii_label(
        &self,
        name: &[u8],
        start: usize,
        end: usize,
        kinds: u8,
        progress: &mut Progress,
    ) -> Option<()> {
        // SAFETY: each of its bytes is of one of the kinds.
        let label = unsafe { core::str::from_utf8_unchecked(&name[start..end]) };
        if !has_ace_prefix(label) {
            if !self.rules.is_lenient {
                idna2008::check_hyphens(label, Err).ok().filter(|()| kinds & UNDERSCORE == 0)?;
                // It has none of the characters that the rule would look for between its ends.
                progress.meets_bidi_rule &= bidi::check(label, 0).is_ok();
            }
            return Some(());
        }
        if !self.gives_a_labels {
            progress.skip_label(name, start, end);
        }
        let (mut decoded, mut kinds, mut beyond) = (Label::EMPTY, 0, 0);
        decoded.decode(label)?;
        let (packed, decoded_at) = (self.repertoire.packed, progress.out.len());
        let (room, mut length) = (progress.out.reserve(4 * MAX_LABEL).0, 0);
        for &character in decoded.characters() {
            // SAFETY: there is room for four bytes of each.
            unsafe { write_utf8(character, room.add(length)) };
            length += character.len_utf8();
            match character as usize {
                ascii @ ..0x80 => kinds |= KINDS[ascii],
                code_point @ ..DIRECT => beyond |= packed.direct[code_point],
                code_point @ ..0x10000 => beyond |= get_packed(packed, (code_point >> 6, code_point)),
                _ => beyond |= packed.get(character.into()),
            }
        }
        // SAFETY: whole characters were written up to this length.
        unsafe { progress.out.commit(length) };
        progress.meets_bidi_rule &= self.check(&progress.out[decoded_at..], kinds, beyond)?;
        progress.seen |= beyond;
        if self.gives_a_labels {
            progress.out.truncate(decoded_at);
        }
        Some(())
    }

    /// Reads on from `at` in a label that has other bytes there than those of `kinds`, judges it, and gives its end.
    #[inline(never)]
    fn take_u_label(
        &self,
        name: &[u8],
        start: usize,
        at: usize,
        mut kinds: u8,
        progress: &mut Progress,
    ) -> Option<usize> {
        let packed = self.repertoire.packed;
        let (mut rest, mut ascii, mut others, mut beyond) = (&name[at..], at - start, 0, 0);
        loop {
            let before = rest.len();
            while let Some(code_point) = two_bytes(rest) {
                (rest, others, beyond) = (&rest[2..], others + 1, beyond | packed.direct[code_point]);
            }
            while let Some(parts) = three_bytes(rest) {
                (rest, others, beyond) = (&rest[3..], others + 1, beyond | get_packed(packed, parts));
            }
            match rest.first().map(|&byte| (byte, KINDS[usize::from(byte)])) {
                None | Some((b'.', _)) => break,
                Some((_, kind @ 1..)) => (rest, ascii, kinds) = (&rest[1..], ascii + 1, kinds | kind),
                _ if rest.len() < before => {}
                _ => {
                    let character = first_character(rest).filter(|found| !found.is_ascii())?;
                    (rest, others, beyond) =
                        (&rest[character.len_utf8()..], others + 1, beyond | packed.get(character.into()));
                }
            }
        }
        let end = name.len() - rest.len();
        // SAFETY: it has just been validated, and an encoded surrogate counts as unassigned.
        let label = (beyond & UNASSIGNED == 0).then(|| unsafe { core::str::from_utf8_unchecked(&name[start..end]) })?;
        progress.meets_bidi_rule &= self.check(label, kinds, beyond)?;
        progress.seen |= beyond;
        let longest = if self.gives_a_labels {
            progress.skip_label(name, start, end);
            push_encoded(label, progress.out)?
        } else {
            longest_encoding(label, ascii, others)?
        };
        progress.growth = progress.growth.wrapping_add(longest).wrapping_sub(label.len());
        Some(end)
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

/// A length that the A-label of `label` cannot exceed, unless it is too long. It has this many characters in ASCII and
/// outside it. Most labels are too short to need encoding for that.
///
/// Whatever its bias, Punycode writes any number below 1,261 in three digits, and each further digit takes it at least ten
/// times as far. No number needs more than eight, and those after the first only add up to the way across the label from
/// its least code point to its greatest.
#[inline(always)]
fn longest_encoding(label: &str, ascii: usize, others: usize) -> Option<usize> {
    #[inline(never)]
    fn by_spread(label: &str, with_first: usize, others: usize) -> Option<usize> {
        let code_points = label.chars().filter(|character| !character.is_ascii()).map(|character| character as usize);
        let (least, greatest) =
            code_points.fold((usize::MAX, 0), |(least, greatest), each| (least.min(each), greatest.max(each)));
        let total = (greatest - least + 1) * (MAX_LABEL + 1);
        Some(with_first + 3 * (others - 1) + total / 1261)
            .filter(|&most| most <= MAX_LABEL)
            .or_else(|| encode(label, |_| ()))
    }
    let with_first = ACE_PREFIX.len() + ascii + 1 + 8;
    Some(with_first + 8 * (others - 1))
        .filter(|&most| most <= MAX_LABEL)
        .or_else(|| by_spread(label, with_first, others))
}

#[inline(never)]
fn push_encoded(label: &str, out: &mut Buffer) -> Option<usize> {
    out.push_str(ACE_PREFIX);
    // SAFETY: Punycode is ASCII.
    encode(label, |encoded| unsafe { Output::new(encoded, 0) }.push_to(out))
}
