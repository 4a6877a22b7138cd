//! `precis profiles` and `precis table`.

use std::io::Write;

use precis_core::{Profile, Property, UnicodeVersion, internal};

use crate::console::{Console, Failure};
use crate::names;

/// Where the words for an option are wrapped.
const WIDTH: usize = 80;

pub fn profiles(console: &mut Console) -> Result<(), Failure> {
    for (profile, purpose, options) in internal::catalogue() {
        writeln!(console.out, "{:22} {purpose}\n{:22}   options: {}", profile.to_string(), "", options.join(", "))?;
    }
    Ok(())
}

/// What the profile is for, and what each of its options takes.
pub fn profile(profile: &Profile, console: &mut Console) -> Result<(), Failure> {
    let (out, palette, line) = (&mut console.out, console.palette, profile.to_string());
    writeln!(out, "{}", palette.heading(&line))?;
    let name = line.split(',').next().unwrap_or_default();
    for (_, purpose, _) in internal::catalogue().filter(|(listed, ..)| listed.to_string() == name) {
        writeln!(out, "  {purpose}")?;
    }
    if internal::has_own_key(profile) {
        writeln!(out, "  It compares names by a key that is not their stored form.")?;
    }
    writeln!(out, "\n{}", palette.heading("Options, and what each takes:"))?;
    for (option, values) in internal::options_of(profile) {
        let mut row = format!("  {option:12}");
        let indent = row.len();
        for word in values.split(' ') {
            if row.len() + 1 + word.len() > WIDTH {
                writeln!(out, "{}", std::mem::replace(&mut row, " ".repeat(indent)))?;
            }
            row = row + " " + word;
        }
        writeln!(out, "{row}")?;
    }
    Ok(())
}

pub fn table(idna: bool, version: UnicodeVersion, console: &mut Console) -> Result<(), Failure> {
    let look_up = if idna { UnicodeVersion::idna_property } else { UnicodeVersion::derived_property };
    let values: Vec<Property> = (0..).map_while(|code_point| look_up(version, code_point)).collect();
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(&mut console.out);
    table.write_record(["Codepoint", "Property", "Description"])?;
    let mut first = 0;
    for run in values.chunk_by(PartialEq::eq) {
        let last = first + run.len() as u32 - 1;
        let ends = if first == last { &[first][..] } else { &[first, last] };
        let join = |separator, show: &dyn Fn(u32) -> String| {
            ends.iter().map(|&end| show(end)).collect::<Vec<_>>().join(separator)
        };
        let describe = |end| match names::of_range(end) {
            _ if run[0] == Property::Unassigned => "<RESERVED>".into(),
            Some(range) => format!("<{range}, {}>", if end == first { "FIRST" } else { "LAST" }),
            None => names::of(end),
        };
        let property = if run[0] == Property::FreePval { "ID_DIS or FREE_PVAL" } else { run[0].as_str() };
        table.write_record([&join("-", &|end| format!("{end:04X}")), property, &join("..", &describe)])?;
        first = last + 1;
    }
    Ok(table.flush()?)
}
