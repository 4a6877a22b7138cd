//! Writes the findings as text, JSON or CSV.

use std::fmt::{Display, Write as _};
use std::io::Write;

use precis_core::skeleton;

use super::findings::{Detail, Findings, Kind, Row};
use crate::arguments::{AuditOptions, Format};
use crate::console::Failure;
use crate::escape::{Json, Quoted, SpreadsheetCell};

/// Each kind, with its name for scripts and its heading for people.
type Section = (Kind, &'static str, &'static str);
const SECTIONS: [Section; 6] = [
    (Kind::Refused, "refused", "Names that are refused"),
    (Kind::Changed, "changed", "Names whose stored form changes"),
    (Kind::Collision, "collision", "Groups of accounts that collide"),
    (Kind::Split, "split", "Accounts that split"),
    (Kind::Lookalike, "lookalike", "Groups of accounts that look alike"),
    (Kind::AlreadyInvalid, "already_invalid", "Names that the old profile refuses"),
];

const COLUMNS: [&str; 11] =
    ["finding", "line", "name", "group", "old", "new", "kind", "reason", "code_point", "offset", "message"];

enum Field<'a> {
    Absent,
    Number(u64),
    Text(&'a str),
}

impl Findings<'_> {
    pub fn is_empty(&self) -> bool {
        SECTIONS.iter().all(|&(kind, ..)| self.count(kind) == 0)
    }
}

pub fn write(findings: &Findings, options: &AuditOptions, out: &mut impl Write) -> Result<(), Failure> {
    let was_sought = |&(kind, ..): &Section| match kind {
        Kind::Split | Kind::AlreadyInvalid => options.from.is_some(),
        Kind::Lookalike => options.lookalikes,
        _ => true,
    };
    let sections: Vec<Section> = SECTIONS.into_iter().filter(was_sought).collect();
    match options.format {
        Format::Text => write_text(findings, &sections, out),
        Format::Json => write_json(findings, &sections, out),
        Format::Csv => write_csv(findings, &sections, out),
    }
}

fn write_text(findings: &Findings, sections: &[Section], out: &mut impl Write) -> Result<(), Failure> {
    let (migration, count) = (findings.migration, findings.list.len());
    let from = migration.from.map_or(String::new(), |from| format!(" from {from}"));
    writeln!(out, "Audit of {count} name{}, moving{from} to {}", if count == 1 { "" } else { "s" }, migration.to)?;
    for &(kind, _, heading) in sections {
        writeln!(out, "  {:36}{}", format!("{heading}:"), findings.count(kind))?;
    }
    for &(kind, _, heading) in sections.iter().filter(|&&(kind, ..)| findings.count(kind) > 0) {
        writeln!(out, "\n{heading}")?;
        let mut current = None;
        findings.for_each_row(kind, |Row { line, name, detail }| {
            let (name, is_stored_as) = (Quoted(name), |form| form == name);
            Ok(match detail {
                Detail::Error(error) => writeln!(out, "  line {line}: {name}: {error} ({})", error.reason()),
                Detail::Forms { old, new, group } => {
                    if let Some(number) = group.filter(|_| std::mem::replace(&mut current, group) != group) {
                        writeln!(out, "  group {number}")?;
                    }
                    write!(out, "{}line {line}: {name}", if group.is_some() { "    " } else { "  " })?;
                    if !is_stored_as(old) {
                        write!(out, ", stored as {},", Quoted(old))?;
                    }
                    if old == new {
                        write!(out, " stays")?
                    } else {
                        write!(out, " becomes {}", Quoted(new))?
                    }
                    writeln!(out, "{}", if kind == Kind::Lookalike { stand_ins(new) } else { String::new() })
                }
            }?)
        })?;
    }
    Ok(())
}

/// The characters outside ASCII that look like others, since the names of such a group cannot be told apart by eye.
fn stand_ins(name: &str) -> String {
    let looks_like_another =
        |character: &char| !character.is_ascii() && skeleton(&character.to_string()) != Ok(character.to_string());
    let listed: Vec<_> = name
        .chars()
        .filter(looks_like_another)
        .take(8)
        .map(|character| format!("U+{:04X}", u32::from(character)))
        .collect();
    if listed.is_empty() { String::new() } else { format!(" (with {})", listed.join(" ")) }
}

/// Gives each row to `take`, with a field for each of `COLUMNS`.
fn for_each_record(
    findings: &Findings,
    sections: &[Section],
    mut take: impl FnMut([Field; COLUMNS.len()]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    use Field::{Absent, Number, Text};
    let number = |value: Option<usize>| value.map_or(Absent, |value| Number(value as u64));
    for &(kind, finding, _) in sections {
        findings.for_each_row(kind, |Row { line, name, detail }| {
            let (finding, line, name) = (Text(finding), Number(line), Text(name));
            match detail {
                Detail::Forms { old, new, group } => take([
                    finding,
                    line,
                    name,
                    number(group),
                    Text(old),
                    Text(new),
                    Absent,
                    Absent,
                    Absent,
                    Absent,
                    Absent,
                ]),
                Detail::Error(error) => {
                    let (kind, reason, message) =
                        (Text(error.kind().as_str()), Text(error.reason()), error.to_string());
                    let code_point = error.code_point().map(|character| format!("U+{:04X}", u32::from(character)));
                    let (code_point, offset) = (code_point.as_deref().map_or(Absent, Text), number(error.offset()));
                    take([
                        finding,
                        line,
                        name,
                        Absent,
                        Absent,
                        Absent,
                        kind,
                        reason,
                        code_point,
                        offset,
                        Text(&message),
                    ])
                }
            }
        })?;
    }
    Ok(())
}

fn write_json(findings: &Findings, sections: &[Section], out: &mut impl Write) -> Result<(), Failure> {
    let line = |profile: &dyn Display| Json(&profile.to_string()).to_string();
    let from = findings.migration.from.map_or("null".into(), |from| line(from));
    write!(
        out,
        "{{\"from\": {from}, \"to\": {},\n\"summary\": {{\"names\": {}",
        line(findings.migration.to),
        findings.list.len()
    )?;
    sections.iter().try_for_each(|&(kind, name, _)| write!(out, ", \"{name}\": {}", findings.count(kind)))?;
    write!(out, "}},\n\"findings\": [")?;
    let mut opening = "\n{";
    for_each_record(findings, sections, |fields| {
        let mut separator = std::mem::replace(&mut opening, ",\n{");
        for (column, field) in COLUMNS.iter().zip(fields) {
            match field {
                Field::Absent => continue,
                Field::Number(number) => write!(out, "{separator}\"{column}\": {number}")?,
                Field::Text(text) => write!(out, "{separator}\"{column}\": {}", Json(text))?,
            }
            separator = ", ";
        }
        Ok(out.write_all(b"}")?)
    })?;
    Ok(writeln!(out, "\n]}}")?)
}

fn write_csv(findings: &Findings, sections: &[Section], out: &mut impl Write) -> Result<(), Failure> {
    // Quotes around all text keep a spreadsheet that splits at semicolons from finding a formula inside a name.
    let mut table = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(out);
    table.write_record(COLUMNS)?;
    let mut cell = String::new();
    for_each_record(findings, sections, |fields| {
        for field in fields {
            cell.clear();
            // Writing to a string cannot fail.
            let _ = match field {
                Field::Absent => Ok(()),
                Field::Number(number) => write!(cell, "{number}"),
                Field::Text(text) => write!(cell, "{}", SpreadsheetCell(text)),
            };
            table.write_field(&cell)?;
        }
        Ok(table.write_record(None::<&[u8]>)?)
    })?;
    Ok(table.flush()?)
}
