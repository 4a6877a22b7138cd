//! `precis compare`.

use std::io::{self, IsTerminal, Write};

use precis_core::{Profile, internal};

use crate::console::{Console, Failure};
use crate::standard_input::{self, StandardInput};

pub fn run(profile: &Profile, a: &[u8], b: &[u8], console: &mut Console) -> Result<(), Failure> {
    if let Ok(matches) = internal::compare(profile, a, b) {
        console.found_fault = !matches;
        let verdict = if matches { console.palette.good("match") } else { console.palette.bad("mismatch") };
        return Ok(writeln!(console.out, "{verdict}")?);
    }
    [("first string", a), ("second string", b)]
        .into_iter()
        .try_for_each(|(place, text)| internal::check_key(profile, text).or_else(|error| console.refuse(place, &error)))
}

/// Compares two lines, so that a password need not be an argument.
pub fn standard_input(profile: &Profile, console: &mut Console) -> Result<(), Failure> {
    let mut input = StandardInput::new();
    // Someone at a terminal is done after the second.
    let wanted = if io::stdin().is_terminal() { 2 } else { 3 };
    let mut lines = Vec::new();
    while lines.len() < wanted {
        let Some((_, line)) = input.next_line(console)? else { break };
        lines.push(line.to_vec());
    }
    match &lines[..] {
        [a, b] => run(profile, a, b, console),
        _ => Err(standard_input::failure("expected exactly two lines, one for each string")),
    }
}
