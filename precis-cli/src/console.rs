//! Standard output, messages and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

/// Why the command stops early.
pub enum Failure {
    /// The input cannot be read as asked.
    Input(String),
    Output(io::Error),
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
    /// Whether there was a refusal, a mismatch or a finding.
    pub found_fault: bool,
}

impl Console {
    pub fn new() -> Self {
        let stdout = io::stdout();
        Self {
            is_terminal: stdout.is_terminal(),
            out: BufWriter::with_capacity(1 << 16, stdout.lock()),
            found_fault: false,
        }
    }

    pub fn finish(mut self, result: Result<(), Failure>) -> ExitCode {
        let flushed = self.out.flush();
        match result.and(flushed.map_err(Failure::from)) {
            Err(Failure::Input(message)) => tell(message),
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
