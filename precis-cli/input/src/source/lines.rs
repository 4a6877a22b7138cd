//! Splits text into lines, in pieces of bounded size.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::Encoding;
use memchr::{memchr, memchr2};

use super::decode::{Decoding, MALFORMED, Manner};
use crate::console::Failure;
use crate::escape::Bare;

/// How much of the start of a file `head` shows.
const HEAD: usize = 1 << 16;

/// A line, or a part of a long one, without its line end.
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    /// `None` if the line goes on. The last line of a file may end with no bytes.
    pub line_end: Option<&'a [u8]>,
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
    /// Whether a lone CR ends a line. It does if the head has one and no LF; else it is part of a name.
    cr_ends_lines: Option<bool>,
    line: u64,
    is_within_line: bool,
    refuses_malformed: bool,
}

impl Lines {
    /// `-` is standard input.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>, manner: Manner) -> Result<Self, Failure> {
        let (name, source): (String, io::Result<Box<dyn Read>>) = match path.to_string_lossy().as_ref() {
            "-" => ("standard input".into(), Ok(Box::new(io::stdin()))),
            name => (Bare(name).to_string(), File::open(path).map(|file| Box::new(file) as _)),
        };
        let source = source.map_err(|error| Failure::Input(format!("{name}: {error}")))?;
        Ok(Self {
            name,
            decoding: Decoding::new(source, encoding, manner),
            buffer: Vec::new(),
            taken: 0,
            has_more: true,
            cr_ends_lines: None,
            line: 1,
            is_within_line: false,
            refuses_malformed: manner == Manner::Whole,
        })
    }

    /// Makes a lone CR end a line, as it does in a table wherever it is not quoted.
    pub fn end_lines_at_cr(&mut self) {
        self.cr_ends_lines = Some(true);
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
        let rest = &self.buffer[self.taken..];
        find_line_end(rest.strip_suffix(b"\r").unwrap_or(rest), self.cr_ends_lines == Some(true)).is_some()
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece<'_>>, Failure> {
        let (length, line_end) = loop {
            // A CR at the very end may be half of a CRLF.
            let rest = &self.buffer[self.taken..];
            let rest = if self.has_more { rest.strip_suffix(b"\r").unwrap_or(rest) } else { rest };
            if self.cr_ends_lines.is_none() {
                // The answer must not depend on how the text was cut into reads.
                let head = &self.buffer[..self.buffer.len().min(HEAD)];
                let has_lf = head.contains(&b'\n');
                self.cr_ends_lines =
                    (has_lf || head.len() == HEAD || !self.has_more).then(|| !has_lf && head.contains(&b'\r'));
            }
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
        Ok(Some(Piece { bytes, line_end: line_end.map(|width| &self.buffer[start + length..][..width]), line }))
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
