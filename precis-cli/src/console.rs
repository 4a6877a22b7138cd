//! Standard output, messages and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

use precis_core::Error;

use crate::escape::Bare;
use crate::style::Palette;

/// Why the command stops early.
pub enum Failure {
    /// A file cannot be read or written as asked.
    File(String),
    Output(io::Error),
}

impl Failure {
    pub fn about(file: &str, message: impl Display) -> Self {
        Self::File(Bare(&format!("{file}: {message}")).to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<csv::Error> for Failure {
    fn from(error: csv::Error) -> Self {
        match error.into_kind() {
            csv::ErrorKind::Io(error) => Self::Output(error),
            other => Self::Output(io::Error::other(format!("{other:?}"))),
        }
    }
}

pub struct Console {
    pub out: BufWriter<StdoutLock<'static>>,
    pub is_terminal: bool,
    pub palette: Palette,
    /// Whether there was a refusal, a mismatch or a finding.
    pub found_fault: bool,
}

impl Console {
    pub fn new() -> Self {
        let stdout = io::stdout();
        Self {
            is_terminal: stdout.is_terminal(),
            palette: Palette::new(stdout.is_terminal()),
            out: BufWriter::with_capacity(1 << 16, stdout.lock()),
            found_fault: false,
        }
    }

    /// The message leaves the text out, since it may be a password.
    pub fn refuse(&mut self, place: &str, error: &Error) -> Result<(), Failure> {
        self.found_fault = true;
        if self.is_terminal {
            self.out.flush()?;
        }
        tell(format_args!("{place}: {error} ({}: {})", error.kind(), error.reason()));
        Ok(())
    }

    pub fn finish(mut self, result: Result<(), Failure>) -> ExitCode {
        let flushed = self.out.flush();
        match result.and(flushed.map_err(Failure::from)) {
            Err(Failure::File(message)) => tell(message),
            // A reader that has seen enough is no failure.
            Err(Failure::Output(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
                tell(format!("cannot write: {error}"))
            }
            _ => return ExitCode::from(u8::from(self.found_fault)),
        }
        ExitCode::from(2)
    }
}

/// Writes a message to standard error. If that fails, there is nowhere to say so.
pub fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("precis: {message}\n").as_bytes());
}
