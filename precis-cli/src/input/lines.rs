//! Splits text into lines, in pieces of bounded size.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::Encoding;
use memchr::{memchr, memchr_iter, memchr2};

use super::decode::{Decoding, MALFORMED};
use crate::console::Failure;
use crate::escape::Bare;

/// How much of the start of a file `head` shows.
const HEAD: usize = 1 << 16;

/// A line, or a part of a long one, without its line end.
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub ends_line: bool,
    /// Counted from 1.
    pub line: u64,
}

pub struct Lines {
    name: String,
    decoding: Decoding,
    buffer: Vec<u8>,
    /// How much of `buffer` was given out.
    taken: usize,
    has_more: bool,
    /// Whether a lone CR ends a line. It does if most of the first line ends are such; else it is part of a name.
    cr_ends_lines: Option<bool>,
    line: u64,
    is_within_line: bool,
    refuses_malformed: bool,
}

impl Lines {
    /// `-` is standard input.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self, Failure> {
        let (name, source): (String, io::Result<Box<dyn Read>>) = match path.to_string_lossy().as_ref() {
            "-" => ("standard input".into(), Ok(Box::new(io::stdin()))),
            name => (Bare(name).to_string(), File::open(path).map(|file| Box::new(file) as _)),
        };
        let source = source.map_err(|error| Failure::Input(format!("{name}: {error}")))?;
        Ok(Self {
            name,
            decoding: Decoding::new(source, encoding),
            buffer: Vec::new(),
            taken: 0,
            has_more: true,
            cr_ends_lines: None,
            line: 1,
            is_within_line: false,
            refuses_malformed: false,
        })
    }

    /// Makes a line that is not valid in the encoding a failure. Otherwise it is given out, and is not UTF-8.
    pub fn refuse_malformed(&mut self) {
        self.refuses_malformed = true;
    }

    pub fn failure(&self, message: impl Display) -> Failure {
        Failure::Input(format!("{}: {message}", self.name))
    }

    /// The start of the text. Only for use before any piece is taken.
    pub fn head(&mut self) -> Result<&[u8], Failure> {
        while self.has_more && self.buffer.len() < HEAD {
            self.refill()?;
        }
        Ok(&self.buffer)
    }

    /// Passes over the lines that start within the first `length` bytes of `head`.
    pub fn skip_head(&mut self, length: usize) -> Result<(), Failure> {
        let mut skipped = 0;
        while skipped < length || self.is_within_line {
            let Some(end) = self.next_piece()?.map(|piece| piece.bytes.len()) else { break };
            skipped = self.taken.max(skipped + end);
        }
        Ok(())
    }

    /// Whether `next_piece` can give a whole line without waiting for input.
    pub fn has_line_ready(&self) -> bool {
        memchr(b'\n', &self.buffer[self.taken..]).is_some()
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece<'_>>, Failure> {
        let (length, line_end) = loop {
            // A CR at the very end may be half of a CRLF.
            let rest = &self.buffer[self.taken..];
            let rest = if self.has_more { rest.strip_suffix(b"\r").unwrap_or(rest) } else { rest };
            self.cr_ends_lines = self.cr_ends_lines.or_else(|| mostly_lone_crs(rest));
            match find_line_end(rest, self.cr_ends_lines == Some(true)) {
                Some((length, width)) => break (length, Some(width)),
                None if !self.has_more && rest.is_empty() && !self.is_within_line => return Ok(None),
                None if !self.has_more => break (rest.len(), Some(0)),
                None if rest.len() >= HEAD => break (rest.len(), None),
                None => self.refill()?,
            }
        };
        let (start, line) = (self.taken, self.line);
        self.taken += length + line_end.unwrap_or(0);
        self.is_within_line = line_end.is_none();
        self.line += u64::from(line_end.is_some());
        let bytes = &self.buffer[start..start + length];
        if self.refuses_malformed && memchr(MALFORMED, bytes).is_some() {
            return Err(self.malformed(line));
        }
        Ok(Some(Piece { bytes, ends_line: line_end.is_some(), line }))
    }

    fn malformed(&self, line: u64) -> Failure {
        self.failure(format_args!(
            "line {line} is not valid {}; if the file is in another encoding, name that with --encoding, as in \
             --encoding windows-1252",
            self.decoding.encoding().name()
        ))
    }

    fn refill(&mut self) -> Result<(), Failure> {
        self.buffer.drain(..std::mem::take(&mut self.taken));
        self.has_more = self.decoding.read_into(&mut self.buffer).map_err(|error| self.failure(error))?;
        Ok(())
    }
}

/// `None` if `text` has no line end to judge by.
fn mostly_lone_crs(text: &[u8]) -> Option<bool> {
    let lone = memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n')).count();
    let others = memchr_iter(b'\n', text).count();
    (lone + others > 0).then_some(lone > others)
}

/// The length of the first line, and of its line end.
fn find_line_end(text: &[u8], cr_ends_lines: bool) -> Option<(usize, usize)> {
    if cr_ends_lines {
        let at = memchr2(b'\r', b'\n', text)?;
        Some((at, if text[at..].starts_with(b"\r\n") { 2 } else { 1 }))
    } else {
        let at = memchr(b'\n', text)?;
        Some(if text[..at].ends_with(b"\r") { (at - 1, 2) } else { (at, 1) })
    }
}
