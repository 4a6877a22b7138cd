//! A line on standard error that shows how far an audit is, if that is a terminal.

use std::fmt::Arguments;
use std::io::{self, IsTerminal, Write};

use super::list::Index;

const NAMES_PER_UPDATE: Index = 1 << 17;
const CLEAR_LINE: &str = "\r\x1B[K";

pub struct Progress {
    is_shown: bool,
}

impl Progress {
    pub fn new() -> Self {
        Self { is_shown: io::stderr().is_terminal() }
    }

    pub fn count(&mut self, names: Index) {
        if names % NAMES_PER_UPDATE == 0 {
            self.show(format_args!("read {names} names"));
        }
    }

    /// Makes way for a message.
    pub fn clear(&mut self) {
        self.show(format_args!(""));
    }

    pub fn show(&mut self, state: Arguments) {
        if self.is_shown {
            // The audit matters more than its progress.
            self.is_shown = write!(io::stderr(), "{CLEAR_LINE}{state}").is_ok();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
