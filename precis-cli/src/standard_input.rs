//! Texts from standard input, one a line, as they come.

use std::fmt::Display;
use std::io::{self, Write};

use precis_input::{Lines, Manner, Value};

use crate::console::{Console, Failure};

pub fn failure(message: impl Display) -> Failure {
    Failure::about("standard input", message)
}

pub struct StandardInput {
    lines: Lines,
    line: Value,
}

impl StandardInput {
    pub fn new() -> Self {
        Self { lines: Lines::new(Box::new(io::stdin()), None, Manner::Stream), line: Value::default() }
    }

    /// The number and the text of the next line.
    pub fn next_line(&mut self, console: &mut Console) -> Result<Option<(u64, &[u8])>, Failure> {
        self.line.clear();
        loop {
            // Whoever waits for an answer before sending more must get it.
            if !self.lines.has_line_ready() {
                console.out.flush()?;
            }
            let Some(piece) = self.lines.next_piece().map_err(failure)? else { return Ok(None) };
            self.line.push(piece.bytes);
            if piece.line_end.is_some() {
                return Ok(Some((piece.line, self.line.bytes())));
            }
        }
    }
}
