//! Any text in one pass, with one packed lookup a character: it validates the UTF-8, maps case, decomposes, composes a
//! character with the one before it, and collects the flags that say which checks are due. It gives up on the rest.
//!
//! What it gives is stable: no character of it has a flag that a mapping acts on, and it is normalized.
//!
//! It only looks until something must change, and writes from there on. ASCII capitals do not count as that, since
//! `Output` lowercases them for less.

use super::Block;
use super::output::{Output, copy};
use super::skip::{Cursor, Look, Skim, Stops, Write, WriteCase, first_character};
use crate::text::buffer::Buffer;
use crate::unicode::casing::{CAPITAL_SIGMA, reaches_cased};
use crate::unicode::lookup::CaseMapping;
use crate::unicode::normalize::{Normalization, compose};
use crate::unicode::tables::flags::{COMBINES_BACKWARD, COMBINES_FORWARD, DECOMPOSES, UNASSIGNED};
use crate::unicode::{COMBINING_CLASS, Repertoire};

/// How much longer than the input the result may grow.
const SLACK: usize = 64;

/// What a profile's rules come to, as flags.
#[derive(Clone, Copy)]
pub struct Terms {
    pub repertoire: &'static Repertoire,
    pub case: Option<&'static CaseMapping>,
    pub final_sigma: bool,
    pub form: Option<Normalization>,
    /// The characters that are left to the rules: those that some other mapping acts on, and unassigned ones if they
    /// are refused.
    pub gives_up: u32,
    /// The flag of U+0020 if that is only left alone between two other characters.
    pub inner_space: u32,
    /// The characters that are refused wherever they stand in the output, if the first of them settles the matter.
    pub refused: u32,
    /// The characters that may be at fault in some other way.
    pub suspect: u32,
}

#[derive(Clone, Copy)]
pub struct ScanPlan {
    stops: Stops,
    terms: Terms,
    /// The characters that the form decomposes.
    decomposes: u32,
    /// The characters that a mapping or the form acts on.
    acted_on: u32,
}

/// The mapped and normalized text.
pub struct Scanned<'a> {
    pub input: &'a str,
    /// Whether the text was appended to the buffer. If not, it is `ScanPlan::unwritten` of the input.
    pub appended: bool,
    /// The flags of its characters after the plain prefix.
    pub seen: u32,
    /// Whether each character is at the offset of the input character that it came from.
    pub aligned: bool,
}

/// Why a scan has no result.
pub enum Halt {
    GiveUp,
    /// The character at this offset will be the first fault in the output.
    Refused(usize),
}

impl ScanPlan {
    pub const fn new(terms: Terms) -> Self {
        let (decomposes, composes) = match terms.form {
            Some(form) => (form.changes(), if form.composes() { COMBINES_BACKWARD } else { 0 }),
            None => (0, 0),
        };
        let acts = terms.gives_up | terms.inner_space | decomposes | composes;
        let case = if let Some(case) = terms.case { case.flag } else { 0 };
        let stops = Stops::new(terms.repertoire, acts | terms.refused, acts | terms.refused | case);
        Self { stops, terms, decomposes, acted_on: acts | case }
    }

    /// The result of a scan that wrote nothing.
    #[inline(always)]
    pub fn unwritten<'a>(&self, input: &'a str) -> Output<'a> {
        Output::lowercasing(input, if self.terms.case.is_some() { input.len() } else { 0 })
    }

    /// Whether `character` reaches the output as it is, whatever stands around it.
    #[inline(always)]
    pub fn is_inert(&self, character: char) -> bool {
        self.stops.packed(character) & (self.acted_on | COMBINES_FORWARD | DECOMPOSES | COMBINING_CLASS) == 0
    }

    /// Linear time. It leaves `out` as it was unless the result says that it appended.
    ///
    /// # Safety
    ///
    /// The first `plain` bytes of `input` are ASCII, and no stop is among them.
    #[inline(always)]
    pub unsafe fn scan<'a>(&self, input: &'a [u8], plain: usize, out: &mut Buffer) -> Result<Scanned<'a>, Halt> {
        let mut cursor = Cursor { at: plain, seen: 0, last: 0 };
        self.stops.glide(input, &mut cursor, Look);
        if cursor.at < input.len() {
            return self.resume(input, &cursor, out);
        }
        // SAFETY: the glide validated all that is not ASCII.
        let input = unsafe { core::str::from_utf8_unchecked(input) };
        Ok(Scanned { input, appended: false, seen: cursor.seen | cursor.last, aligned: true })
    }

    /// Goes on from a stop to the end.
    #[inline(never)]
    fn resume<'a>(&self, input: &'a [u8], cursor: &Cursor, out: &mut Buffer) -> Result<Scanned<'a>, Halt> {
        let room = out.reserve(input.len() + SLACK);
        let mut scan = Scan { plan: self, input, cursor: *cursor, room, is_writing: false, growth: 0, aligned: true };
        while scan.cursor.at < input.len() {
            scan.step()?;
            let sink = Write(room.wrapping_offset(scan.growth));
            match self.terms.case {
                _ if scan.cursor.at == input.len() => {}
                _ if !scan.is_writing => self.stops.glide(input, &mut scan.cursor, Look),
                None => self.stops.glide(input, &mut scan.cursor, sink),
                Some(case) => self.stops.glide(input, &mut scan.cursor, WriteCase(sink, case.direct)),
            }
        }
        if scan.is_writing {
            // SAFETY: the scan wrote whole characters up to this length.
            unsafe { out.commit(scan.length()) };
        }
        let seen = scan.cursor.seen | scan.cursor.last;
        Ok(Scanned { input: scan.validated(), appended: scan.is_writing, seen, aligned: scan.aligned })
    }

    /// Whether `input`, which is good up to `at`, is free of the errors that come before any of the output: bad UTF-8,
    /// and a refused unassigned code point.
    #[inline(always)]
    pub fn admits(&self, input: &[u8], at: usize) -> bool {
        let stops = Stops::new(self.terms.repertoire, 0, 0);
        let mut cursor = Cursor { at, seen: 0, last: 0 };
        loop {
            stops.glide(input, &mut cursor, Skim);
            match first_character(&input[cursor.at..]) {
                Some(character) if stops.packed(character) & self.terms.gives_up & UNASSIGNED == 0 => {
                    cursor.at += character.len_utf8()
                }
                _ => return cursor.at == input.len(),
            }
        }
    }
}

/// Where the last character is a composite made here, the class in `Cursor::last` is that of the mark it took in last.
struct Scan<'p, 'a> {
    plan: &'p ScanPlan,
    input: &'a [u8],
    cursor: Cursor,
    /// Where the result starts once it is written. There is room for the input and `SLACK`.
    room: *mut u8,
    is_writing: bool,
    /// The length of the result so far, minus that of the input so far. At most `SLACK`.
    growth: isize,
    aligned: bool,
}

impl<'a> Scan<'_, 'a> {
    #[inline(always)]
    fn validated(&self) -> &'a str {
        // SAFETY: the cursor only ever moves past well-formed characters.
        unsafe { core::str::from_utf8_unchecked(self.input.get_unchecked(..self.cursor.at)) }
    }

    #[inline(always)]
    fn length(&self) -> usize {
        self.cursor.at.wrapping_add_signed(self.growth)
    }

    #[inline(always)]
    fn packed(&self, character: char) -> u32 {
        self.plan.stops.packed(character)
    }

    /// Deals with the character that stopped a glide.
    #[inline(always)]
    fn step(&mut self) -> Result<(), Halt> {
        let (terms, Cursor { at, seen, last }) = (&self.plan.terms, self.cursor);
        let character = first_character(&self.input[at..]).ok_or(Halt::GiveUp)?;
        let packed = self.packed(character);
        if packed & terms.refused != 0
            && self.plan.is_inert(character)
            && (seen | last) & (terms.refused | terms.suspect) == 0
        {
            return Err(Halt::Refused(at));
        }
        if packed & terms.inner_space != 0 && (at == 0 || self.input[at - 1] == b' ' || at + 1 == self.input.len()) {
            return Err(Halt::GiveUp);
        }
        match terms.case.filter(|case| packed & case.flag != 0) {
            None if packed & self.plan.decomposes != 0 => self.decompose(character, packed),
            None => self.put(character, packed, character.len_utf8()),
            // The next glide writes, and maps it.
            Some(case) if !self.is_writing && case.get_direct(character).is_some() => {
                self.start_writing();
                Some(())
            }
            Some(case) => self.map_case(case, character, packed),
        }
        .ok_or(Halt::GiveUp)
    }

    #[inline(never)]
    fn map_case(&mut self, case: &CaseMapping, character: char, packed: u32) -> Option<()> {
        let may_be_final = || self.plan.terms.final_sigma && reaches_cased(self.validated().chars().rev());
        if packed & self.plan.terms.gives_up != 0 || (character == CAPITAL_SIGMA && may_be_final()) {
            return None;
        }
        self.start_writing();
        let mut width = character.len_utf8();
        case.full
            .get(character)?
            .iter()
            .try_for_each(|&mapped| self.put(mapped, self.packed(mapped), core::mem::take(&mut width)))
    }

    #[inline(never)]
    fn decompose(&mut self, character: char, packed: u32) -> Option<()> {
        let plan = self.plan;
        let (form, case_flag) = (plan.terms.form?, plan.terms.case.map_or(0, |case| case.flag));
        let (mut width, mut goes_on) = (character.len_utf8(), packed & plan.terms.gives_up == 0);
        self.start_writing();
        form.decompose(plan.terms.repertoire, character, &mut |part| {
            // A mapping would act on such a part in the next application, if there is one.
            let packed = Some(self.packed(part)).filter(|packed| goes_on && packed & case_flag == 0 && part != ' ');
            goes_on = packed.and_then(|packed| self.put(part, packed, core::mem::take(&mut width))).is_some();
        });
        goes_on.then_some(())
    }

    /// Adds a character whose case is mapped to the result, in place of the next `width` bytes of input.
    #[inline(always)]
    fn put(&mut self, character: char, packed: u32, width: usize) -> Option<()> {
        let previous = self.cursor.last;
        let (class, previous_class) = (packed as u8, previous as u8);
        if packed & (self.plan.terms.gives_up | self.plan.decomposes) != 0 || (class != 0 && class < previous_class) {
            return None;
        }
        let may_compose =
            packed & self.plan.acted_on & COMBINES_BACKWARD != 0 && (class != 0 || previous & COMBINES_FORWARD != 0);
        if let Some(last) = may_compose.then(|| self.last_character()).flatten() {
            let last_packed = self.packed(last);
            // A mark could reach past another mark, or into a precomposed character. It cannot reach into one that
            // was composed here, of marks that came in order.
            if class != 0 && (last_packed as u8 != 0 || (previous_class == 0 && last_packed & DECOMPOSES != 0)) {
                return None;
            }
            if let Some(composite) = compose((last, last_packed), (character, packed)) {
                let composite_packed =
                    Some(self.packed(composite)).filter(|&packed| packed & self.plan.acted_on == 0)?;
                self.cursor.last = composite_packed | u32::from(class);
                self.start_writing();
                return self.write(composite, width, last.len_utf8());
            }
        }
        self.cursor.seen |= previous;
        self.cursor.last = packed;
        self.write(character, width, 0)
    }

    /// The last character of the result so far.
    #[inline(always)]
    fn last_character(&self) -> Option<char> {
        if !self.is_writing {
            let last = self.validated().chars().next_back()?;
            return Some(if self.plan.terms.case.is_some() { last.to_ascii_lowercase() } else { last });
        }
        // SAFETY: the scan wrote whole characters up to this length.
        unsafe { core::str::from_utf8_unchecked(core::slice::from_raw_parts(self.room, self.length())) }
            .chars()
            .next_back()
    }

    /// Writes what was only looked at so far.
    #[inline(always)]
    fn start_writing(&mut self) {
        if !self.is_writing {
            let looked_at = self.validated().as_bytes();
            // SAFETY: there is room for all of the input, in a buffer that cannot overlap it.
            unsafe {
                copy(
                    looked_at,
                    self.room,
                    |block| if self.plan.terms.case.is_some() { Block::lowercase(block) } else { block },
                )
            };
            self.is_writing = true;
        }
    }

    /// Puts `character` in place of the next `width` bytes of input and the last `erased` bytes of the result.
    #[inline(always)]
    fn write(&mut self, character: char, width: usize, erased: usize) -> Option<()> {
        let growth = character.len_utf8() as isize - (width + erased) as isize;
        if self.is_writing {
            if self.growth + growth > SLACK as isize {
                return None;
            }
            let code_point = u32::from(character);
            let (lead, tail) = (
                |marker: u8, shift: u32| marker | (code_point >> shift) as u8,
                |shift: u32| 0x80 | (code_point >> shift) as u8 & 0x3F,
            );
            // SAFETY: the character ends `growth` bytes after the input that it replaces, which `SLACK` allows for.
            unsafe {
                let start = self.room.add(self.length() - erased);
                match character.len_utf8() {
                    1 => start.write(lead(0, 0)),
                    2 => start.cast::<[u8; 2]>().write([lead(0xC0, 6), tail(0)]),
                    3 => start.cast::<[u8; 3]>().write([lead(0xE0, 12), tail(6), tail(0)]),
                    _ => start.cast::<[u8; 4]>().write([lead(0xF0, 18), tail(12), tail(6), tail(0)]),
                }
            }
            self.growth += growth;
            self.aligned &= growth == 0 && erased == 0;
        }
        self.cursor.at += width;
        Some(())
    }
}
