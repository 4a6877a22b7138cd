//! Colour, for a terminal.

use std::env;
use std::fmt::{self, Display};

use clap::builder::styling::{AnsiColor, Style};

#[derive(Clone, Copy)]
pub struct Palette {
    pub is_on: bool,
}

pub struct Styled<T>(Style, T);

impl<T: Display> Display for Styled<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(style, text) = self;
        write!(f, "{style}{text}{style:#}")
    }
}

impl Palette {
    pub fn new(is_terminal: bool) -> Self {
        let is_declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self { is_on: is_terminal && !is_declined && env::var_os("TERM").is_none_or(|name| name != "dumb") }
    }

    fn paint<T>(self, style: Style, text: T) -> Styled<T> {
        Styled(if self.is_on { style } else { Style::new() }, text)
    }

    pub fn heading<T>(self, text: T) -> Styled<T> {
        self.paint(Style::new().bold(), text)
    }

    pub fn good<T>(self, text: T) -> Styled<T> {
        self.paint(AnsiColor::Green.on_default(), text)
    }

    pub fn bad<T>(self, text: T) -> Styled<T> {
        self.paint(AnsiColor::Red.on_default(), text)
    }
}
