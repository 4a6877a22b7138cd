//! `precis enforce` and `precis compare`.

use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::path::Path;

use precis_core::internal::{self, Operation};
use precis_core::{Error, Profile};

use crate::console::{Console, Failure, tell};
use crate::escape::Bare;
use crate::input::{Lines, Manner, Value};

pub fn arguments(profile: &Profile, texts: &[OsString], console: &mut Console) -> Result<(), Failure> {
    texts
        .iter()
        .zip(1..)
        .try_for_each(|(text, number)| print(profile, text.as_encoded_bytes(), ("argument", number), console))
}

pub fn standard_input(profile: &Profile, console: &mut Console) -> Result<(), Failure> {
    let mut lines = Lines::open(Path::new("-"), None, Manner::Stream)?;
    let mut line = Value::default();
    loop {
        // Whoever waits for an answer before sending more must get it.
        if !lines.has_line_ready() {
            console.out.flush()?;
        }
        let Some(piece) = lines.next_piece()? else { return Ok(()) };
        line.push(piece.bytes);
        if piece.line_end.is_some() {
            print(profile, line.bytes(), ("line", piece.line), console)?;
            line.clear();
        }
    }
}

/// Writes exactly one line, which is empty for a refusal.
fn print(profile: &Profile, input: &[u8], (unit, number): (&str, u64), console: &mut Console) -> Result<(), Failure> {
    let Console { out, is_terminal, .. } = console;
    let written = internal::apply(profile, Operation::Enforce, input, |output| {
        // A few profiles let control characters through.
        output
            .with_str(|text| if *is_terminal { write!(out, "{}", Bare(text)) } else { out.write_all(text.as_bytes()) })
    });
    match written {
        Ok(written) => written?,
        Err(error) => refuse(&format!("{unit} {number}"), &error, console)?,
    }
    Ok(console.out.write_all(b"\n")?)
}

/// The message leaves the text out, since it may be a password.
fn refuse(place: &str, error: &Error, console: &mut Console) -> Result<(), Failure> {
    console.found_fault = true;
    if console.is_terminal {
        console.out.flush()?;
    }
    tell(format_args!("{place}: {error} ({}: {})", error.kind(), error.reason()));
    Ok(())
}

pub fn compare(profile: &Profile, a: &OsStr, b: &OsStr, console: &mut Console) -> Result<(), Failure> {
    let (a, b) = (a.as_encoded_bytes(), b.as_encoded_bytes());
    if let Ok(matches) = internal::compare(profile, a, b) {
        console.found_fault = !matches;
        return Ok(writeln!(console.out, "{}", if matches { "match" } else { "mismatch" })?);
    }
    [("first string", a), ("second string", b)].into_iter().try_for_each(|(place, text)| {
        internal::check_key(profile, text).or_else(|error| refuse(place, &error, console))
    })
}
