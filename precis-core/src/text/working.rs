//! The text that the rules are mapping: UTF-8 in one buffer, and a second buffer for each step to write to.

use super::buffer::{Buffer, Bytes, Room};
use super::limits::{MAX_CODE_POINTS, SHORT_GROWN_BYTES, SHORT_GROWN_CHARACTERS};
use super::origins::{self, Characters, Origins};
use crate::unicode::normalize::{self, Normalization};
use crate::unicode::repertoire::{CURRENT, Repertoire};
use crate::unicode::tables::flags::COMBINES_BACKWARD;

/// As the flags of the characters that a mapping acts on: any character at all.
pub const ANY: u32 = u32::MAX;

/// What a mapping puts in place of a character.
pub enum Replacement {
    Character(char),
    Text(&'static str),
}

impl From<Option<char>> for Replacement {
    fn from(character: Option<char>) -> Self {
        character.map_or(Self::Text(""), Self::Character)
    }
}

/// The text at one stage.
pub struct Stage<'room> {
    text: Buffer<'room>,
    repertoire: &'static Repertoire,
    /// Every flag that one of its characters has.
    flags: u32,
    /// How many characters a step gave it. Those past `MAX_CODE_POINTS` are dropped.
    count: usize,
    /// Present if origins are recorded.
    records: Option<Bytes<'room>>,
    last_origin: usize,
}

impl<'room> Stage<'room> {
    fn new(text: Buffer<'room>, records: Option<Bytes<'room>>) -> Self {
        Self { text, repertoire: &CURRENT, flags: 0, count: 0, records, last_origin: 0 }
    }

    fn restart(&mut self, repertoire: &'static Repertoire) {
        self.text.clear();
        self.records.iter_mut().for_each(|records| records.truncate(0));
        (self.repertoire, self.flags, self.count, self.last_origin) = (repertoire, 0, 0, 0);
    }

    /// Appends a character, which is given after its origin.
    #[inline(never)]
    pub fn push(&mut self, (origin, character): (usize, char)) {
        self.count += 1;
        if self.count <= MAX_CODE_POINTS {
            self.flags |= self.repertoire.packed(character);
            self.text.push(character);
            if let Some(records) = &mut self.records {
                origins::record(core::mem::replace(&mut self.last_origin, origin), origin, records);
            }
        }
    }
}

pub struct WorkingText<'room> {
    current: Stage<'room>,
    spare: Stage<'room>,
    /// Where in the input the text was loaded from.
    start: usize,
    rewrites: usize,
    is_overgrown: bool,
}

impl WorkingText<'_> {
    /// Lends `work` a text that forgets its origins once it is rewritten. It starts in `BYTES` of stack for each stage,
    /// which this frame keeps from its callers.
    #[inline(never)]
    pub fn with_room<const BYTES: usize, R>(work: impl FnOnce(&mut WorkingText) -> R) -> R {
        let (mut first, mut second) = (Room::<BYTES>::NEW, Room::<BYTES>::NEW);
        work(&mut WorkingText::new(
            Stage::new(Buffer::new(&mut first), None),
            Stage::new(Buffer::new(&mut second), None),
        ))
    }

    /// As `with_room`, for a text that records its origins.
    #[inline(never)]
    pub fn with_origins<R>(work: impl FnOnce(&mut WorkingText) -> R) -> R {
        const RECORDS: usize = SHORT_GROWN_CHARACTERS + 32;
        let (mut first, mut second) = (Room::<SHORT_GROWN_BYTES>::NEW, Room::<SHORT_GROWN_BYTES>::NEW);
        let (mut first_records, mut second_records) = (Room::<RECORDS>::NEW, Room::<RECORDS>::NEW);
        work(&mut WorkingText::new(
            Stage::new(Buffer::new(&mut first), Some(Bytes::new(&mut first_records))),
            Stage::new(Buffer::new(&mut second), Some(Bytes::new(&mut second_records))),
        ))
    }
}

impl<'room> WorkingText<'room> {
    fn new(current: Stage<'room>, spare: Stage<'room>) -> Self {
        Self { current, spare, start: 0, rewrites: 0, is_overgrown: false }
    }

    /// Starts on `text`, which is at `start` in the input.
    pub fn load(&mut self, repertoire: &'static Repertoire, text: &str, start: usize) {
        self.current.restart(repertoire);
        self.current.text.push_str(text);
        self.use_repertoire(repertoire);
        (self.start, self.rewrites, self.is_overgrown) = (start, 0, false);
    }

    /// Adds a character to text that has just been loaded.
    pub fn append(&mut self, character: char) {
        self.current.push((0, character));
    }

    /// Takes flags and normalization from another version of Unicode.
    pub fn use_repertoire(&mut self, repertoire: &'static Repertoire) {
        (self.current.repertoire, self.current.flags) = (repertoire, repertoire.flags_in(&self.current.text));
    }

    pub fn repertoire(&self) -> &'static Repertoire {
        self.current.repertoire
    }

    pub fn as_str(&self) -> &str {
        &self.current.text
    }

    /// Every flag that one of its characters has.
    pub fn flags(&self) -> u32 {
        self.current.flags
    }

    /// How often it was rewritten since it was loaded, with a change or without.
    pub fn rewrites(&self) -> usize {
        self.rewrites
    }

    /// Whether a step gave it more than `MAX_CODE_POINTS`, so that it is cut short and must be refused.
    pub fn is_overgrown(&self) -> bool {
        self.is_overgrown
    }

    pub fn has_lost_origins(&self) -> bool {
        self.rewrites > 0 && self.current.records.is_none()
    }

    pub fn characters(&self) -> Characters<'_> {
        Self::characters_of(&self.current, self.start, self.rewrites)
    }

    fn characters_of<'a>(stage: &'a Stage, start: usize, rewrites: usize) -> Characters<'a> {
        let origins = match &stage.records {
            _ if rewrites == 0 => Origins::Unmoved(start),
            Some(records) => Origins::Recorded { records, previous: 0 },
            None => Origins::Lost,
        };
        Characters::new(&stage.text, origins)
    }

    /// The text, whole and as characters, and an empty buffer to use meanwhile.
    pub fn with_spare_buffer(&mut self) -> (&str, Characters<'_>, &mut Buffer<'room>) {
        self.spare.text.clear();
        (&self.current.text, Self::characters_of(&self.current, self.start, self.rewrites), &mut self.spare.text)
    }

    /// Replaces the text with what `step` makes of it. The step is given it whole, and as characters.
    #[inline]
    pub fn rewrite<R>(&mut self, step: impl FnOnce(&str, Characters, &mut Stage) -> R) -> R {
        self.spare.restart(self.current.repertoire);
        let result =
            step(&self.current.text, Self::characters_of(&self.current, self.start, self.rewrites), &mut self.spare);
        self.finish_step();
        result
    }

    #[inline(never)]
    fn finish_step(&mut self) {
        core::mem::swap(&mut self.current, &mut self.spare);
        self.rewrites += 1;
        self.is_overgrown |= self.current.count > MAX_CODE_POINTS;
    }

    /// Puts what `replace` gives in place of each character that has one of `flags`. It is also told the text before
    /// the character and the text after it.
    #[inline(never)]
    pub fn map(&mut self, flags: u32, replace: &dyn Fn(&str, char, &str) -> Option<Replacement>) {
        if flags != ANY && self.flags() & flags == 0 {
            return;
        }
        let repertoire = self.repertoire();
        self.rewrite(|text, mut characters, next| {
            while let Some((origin, character)) = characters.next() {
                let end = characters.offset();
                let replacement = (flags == ANY || repertoire.has(character, flags))
                    .then(|| replace(&text[..end - character.len_utf8()], character, &text[end..]));
                match replacement.flatten().unwrap_or(Replacement::Character(character)) {
                    Replacement::Character(character) => next.push((origin, character)),
                    Replacement::Text(text) => text.chars().for_each(|character| next.push((origin, character))),
                }
            }
        });
    }

    #[inline(never)]
    pub fn normalize(&mut self, form: Normalization) {
        let repertoire = self.repertoire();
        if self.flags() & form.concerns() == 0 || form.surely_holds_for(repertoire, self.as_str()) {
            return;
        }
        self.rewrite(|_, text, next| form.decompose(repertoire, text, |item| next.push(item)));
        if !self.is_overgrown && !normalize::is_in_canonical_order(repertoire, self.as_str()) {
            self.rewrite(|_, text, next| normalize::reorder(repertoire, text, |item| next.push(item)));
        }
        if !self.is_overgrown && form.composes() && self.flags() & COMBINES_BACKWARD != 0 {
            self.rewrite(|_, text, next| normalize::compose(repertoire, text, |item| next.push(item)));
        }
    }
}
