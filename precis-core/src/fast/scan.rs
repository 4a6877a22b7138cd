//! Any text in one pass, with one packed lookup a character: it validates the UTF-8, maps case, composes a character
//! with the one before it, and collects the flags that say which checks are due. It gives up on anything rarer.
//!
//! What it gives is stable: no character of it has a flag that a mapping acts on, and it is normalized.

use super::output::copy;
use crate::buffer::Buffer;
use crate::tables::flags::{COMBINES_BACKWARD, COMBINES_FORWARD, DECOMPOSES};
use crate::tables::shapes::{CaseMapping, Trie};
use crate::unicode::casing::{CAPITAL_SIGMA, reaches_cased};
use crate::unicode::normalize::{Normalization, compose};

/// How much longer than the input the result may grow.
const SLACK: usize = 64;

/// What a profile's mappings come to, as flags.
#[derive(Clone, Copy)]
pub struct ScanPlan {
    packed: &'static Trie<u32>,
    case: Option<&'static CaseMapping>,
    /// The characters that are left to the rules.
    gives_up: u32,
    /// The characters that the inner loop does not deal with.
    stops: u32,
    final_sigma: bool,
}

/// The mapped and normalized text.
pub struct Scanned<'a> {
    pub input: &'a str,
    /// Whether the text was appended to the buffer. If not, it is the input.
    pub appended: bool,
    /// The flags of its characters.
    pub seen: u32,
    /// Whether each character is at the offset of the input character that it came from.
    pub aligned: bool,
}

impl ScanPlan {
    /// `other_mappings` has the flags of all characters that a mapping other than `case` and `form` acts on.
    /// `inner_space` is the flag of U+0020 if that is only left alone between two other characters.
    pub const fn new(
        packed: &'static Trie<u32>,
        other_mappings: u32,
        inner_space: u32,
        case: Option<&'static CaseMapping>,
        final_sigma: bool,
        form: Option<Normalization>,
    ) -> Self {
        let (changes, composes) = match form {
            Some(form) => (form.changes(), if form.composes() { COMBINES_BACKWARD } else { 0 }),
            None => (0, 0),
        };
        let gives_up = other_mappings | changes;
        let stops = gives_up | composes | inner_space | if let Some(case) = case { case.flag } else { 0 };
        Self { packed, case, gives_up, stops, final_sigma }
    }

    /// Linear time. Leaves `out` as it was unless the result says that it appended.
    #[inline(always)]
    pub fn scan<'a>(&self, input: &'a [u8], out: &mut Buffer) -> Option<Scanned<'a>> {
        let mut scan = Scan {
            plan: self,
            input,
            at: 0,
            out: core::ptr::null_mut(),
            growth: 0,
            seen: 0,
            last: 0,
            last_packed: 0,
            aligned: true,
        };
        if self.case.is_some() {
            scan.out = out.reserve(input.len() + SLACK);
            scan.run::<true, true>().ok()?;
        } else {
            match scan.run::<false, false>() {
                Ok(()) => return Some(scan.finish(false)),
                Err(Halt::GiveUp) => return None,
                Err(Halt::MustWrite) => scan.out = out.reserve(input.len() + SLACK),
            }
            // SAFETY: there is room for all of the input, in a buffer that cannot overlap it.
            unsafe { copy(input, scan.out, |block| block) };
            scan.run::<true, false>().ok()?;
        }
        // SAFETY: the scan wrote whole characters up to this length.
        unsafe { out.commit(input.len().wrapping_add_signed(scan.growth)) };
        Some(scan.finish(true))
    }
}

enum Halt {
    GiveUp,
    /// The character at `at` changes the text, and this pass does not write.
    MustWrite,
}

struct Scan<'p, 'a> {
    plan: &'p ScanPlan,
    input: &'a [u8],
    /// The input before this offset is valid UTF-8, and dealt with.
    at: usize,
    /// When writing, the next character goes to `out + at`, and there is room for the rest of the input after it.
    out: *mut u8,
    /// The length of the result so far, minus `at`. At most `SLACK`.
    growth: isize,
    /// The flags of the result so far, but for its last character, which may yet be composed.
    seen: u32,
    last: u32,
    /// The packed value of `last`. If that is a composite made here, the class is that of the mark it took in last.
    last_packed: u32,
    aligned: bool,
}

/// The six bits of a continuation byte. Any other byte gives more than 0x3F.
#[inline(always)]
fn payload(byte: u8) -> u32 {
    u32::from(byte ^ 0x80)
}

impl<'a> Scan<'_, 'a> {
    #[inline(always)]
    fn finish(&self, appended: bool) -> Scanned<'a> {
        Scanned { input: self.validated(), appended, seen: self.seen | self.last_packed, aligned: self.aligned }
    }

    #[inline(always)]
    fn validated(&self) -> &'a str {
        // SAFETY: `at` only ever moves past a well-formed character.
        unsafe { core::str::from_utf8_unchecked(self.input.get_unchecked(..self.at)) }
    }

    #[inline(always)]
    fn run<const WRITE: bool, const CASE: bool>(&mut self) -> Result<(), Halt> {
        let (packed, stops) = (*self.plan.packed, self.plan.stops);
        let case = self.plan.case.filter(|_| CASE).map(|case| case.direct);
        let direct = |code_point: u32| {
            let mapped = case.map_or(code_point, |case| case[code_point as usize].into());
            // SAFETY: `CaseMapping::direct` maps within its own range.
            (mapped, unsafe { *packed.direct().get_unchecked(mapped as usize) })
        };

        // Takes a character that needs nothing done. Marks pass here too, if their classes rise.
        macro_rules! pass_or_stop {
            ($code_point:ident, $packed:ident, $bytes:expr) => {{
                let bytes = $bytes;
                let falls = bytes.len() > 1 && ($packed as u8).wrapping_sub(1) < self.last_packed as u8;
                if $packed & stops == 0 && !falls {
                    if WRITE {
                        // SAFETY: the bytes are as many as the input character's, and `out` has room for those.
                        unsafe { self.out.wrapping_add(self.at).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
                    }
                    self.at += bytes.len();
                    self.follow($code_point, $packed);
                    continue;
                }
                ($code_point, $packed, bytes.len())
            }};
        }

        while let Some(&lead) = self.input.get(self.at) {
            let rest = &self.input[self.at..];
            let (code_point, value, width) = if lead < 0x80 {
                let (code_point, value) = direct(lead.into());
                pass_or_stop!(code_point, value, [code_point as u8])
            } else if lead < 0xE0 {
                let &[0xC2..=0xDF, second @ 0x80..=0xBF, ..] = rest else { return Err(Halt::GiveUp) };
                let (code_point, value) = direct(u32::from(lead & 0x1F) << 6 | payload(second));
                let bytes = if CASE {
                    [0xC0 | (code_point >> 6) as u8, 0x80 | code_point as u8 & 0x3F]
                } else {
                    [lead, second]
                };
                pass_or_stop!(code_point, value, bytes)
            } else if lead < 0xF0 {
                let &[_, second, third, ..] = rest else { return Err(Halt::GiveUp) };
                let code_point = u32::from(lead & 0xF) << 12 | payload(second) << 6 | payload(third);
                // Overlong forms fall in block 0 of 2,048 code points, and surrogates in block 27.
                if payload(second) | payload(third) > 0x3F || (1u32 | 1 << 27) >> (code_point >> 11) & 1 != 0 {
                    return Err(Halt::GiveUp);
                }
                let value = packed.get(code_point);
                pass_or_stop!(code_point, value, [lead, second, third])
            } else {
                let &[0xF0..=0xF4, second, third, fourth, ..] = rest else { return Err(Halt::GiveUp) };
                let code_point =
                    u32::from(lead & 7) << 18 | payload(second) << 12 | payload(third) << 6 | payload(fourth);
                if payload(second) | payload(third) | payload(fourth) > 0x3F
                    || !(0x10000..=0x10FFFF).contains(&code_point)
                {
                    return Err(Halt::GiveUp);
                }
                let value = packed.get(code_point);
                pass_or_stop!(code_point, value, [lead, second, third, fourth])
            };
            // SAFETY: each branch above ruled out surrogates and values past U+10FFFF.
            self.take::<WRITE, CASE>(unsafe { char::from_u32_unchecked(code_point) }, value, width)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn follow(&mut self, code_point: u32, packed: u32) {
        self.seen |= self.last_packed;
        (self.last, self.last_packed) = (code_point, packed);
    }

    /// Deals with a character that stopped the inner loop, and that takes `width` bytes of input.
    #[inline(always)]
    fn take<const WRITE: bool, const CASE: bool>(
        &mut self,
        character: char,
        packed: u32,
        width: usize,
    ) -> Result<(), Halt> {
        let is_stray_space = || self.at == 0 || self.at + 1 == self.input.len() || self.last == u32::from(b' ');
        if packed & self.plan.gives_up != 0 || (character == ' ' && is_stray_space()) {
            return Err(Halt::GiveUp);
        }
        match self.plan.case.filter(|case| CASE && packed & case.flag != 0) {
            None => {
                self.put::<WRITE>(character, packed, width)?;
            }
            Some(case) => {
                if character == CAPITAL_SIGMA && self.plan.final_sigma && reaches_cased(self.validated().chars().rev())
                {
                    return Err(Halt::GiveUp);
                }
                let mut paid = width;
                for &mapped in case.full.get(character).ok_or(Halt::GiveUp)? {
                    let packed = self.plan.packed.get(mapped.into());
                    if packed & self.plan.gives_up != 0 {
                        return Err(Halt::GiveUp);
                    }
                    self.put::<WRITE>(mapped, packed, core::mem::take(&mut paid))?;
                }
            }
        }
        Ok(())
    }

    /// Adds a character that no mapping acts on to the result, in place of the next `width` bytes of input.
    #[inline(always)]
    fn put<const WRITE: bool>(&mut self, character: char, packed: u32, width: usize) -> Result<(), Halt> {
        let (class, last_class) = (packed as u8, self.last_packed as u8);
        if class != 0 && class < last_class {
            return Err(Halt::GiveUp);
        }
        if packed & self.plan.stops & COMBINES_BACKWARD != 0 && (class != 0 || self.last_packed & COMBINES_FORWARD != 0)
        {
            // A mark could reach past another mark, or into a precomposed character. It cannot reach into one that
            // was composed here, of marks that came in order.
            let last_is_mark = last_class != 0 && self.plan.packed.get(self.last) as u8 != 0;
            if class != 0 && (last_is_mark || (last_class == 0 && self.last_packed & DECOMPOSES != 0)) {
                return Err(Halt::GiveUp);
            }
            // SAFETY: `last` is only ever set to a character.
            let last = unsafe { char::from_u32_unchecked(self.last) };
            if let Some(composite) = compose((last, self.last_packed), (character, packed)) {
                let composite_packed = self.plan.packed.get(composite.into());
                if !WRITE {
                    return Err(Halt::MustWrite);
                } else if composite_packed & self.plan.stops != 0 {
                    return Err(Halt::GiveUp);
                }
                (self.last, self.last_packed) = (composite.into(), composite_packed | u32::from(class));
                return self.write(composite, width, last.len_utf8());
            }
        }
        self.follow(character.into(), packed);
        if WRITE {
            return self.write(character, width, 0);
        }
        self.at += width;
        Ok(())
    }

    /// Writes `character` in place of the next `width` bytes of input and the last `erased` bytes of the result.
    #[inline(always)]
    fn write(&mut self, character: char, width: usize, erased: usize) -> Result<(), Halt> {
        let length = character.len_utf8();
        let growth = length as isize - (width + erased) as isize;
        self.growth += growth;
        if self.growth > SLACK as isize {
            return Err(Halt::GiveUp);
        }
        let start = self.out.wrapping_add(self.at).wrapping_sub(erased);
        // SAFETY: the character ends `growth` bytes after the input that it replaces, which `SLACK` allows for.
        unsafe {
            match *character.encode_utf8(&mut [0; 4]).as_bytes() {
                [a] => start.write(a),
                [a, b] => start.cast::<[u8; 2]>().write([a, b]),
                [a, b, c] => start.cast::<[u8; 3]>().write([a, b, c]),
                ref four => start.copy_from_nonoverlapping(four.as_ptr(), four.len()),
            }
        }
        self.aligned &= growth == 0 && erased == 0;
        self.out = self.out.wrapping_offset(growth);
        self.at += width;
        Ok(())
    }
}
