//! Writes the findings.

mod records;
mod text;

use std::fmt;
use std::io::{self, Write};

use super::findings::{Findings, Row};
use super::parallel;
use crate::arguments::{AuditOptions, Format, Kind};
use crate::console::{Console, Failure};

/// Each kind, with its name for scripts and its heading for people.
type Section = (Kind, &'static str, &'static str);
const SECTIONS: [Section; 7] = [
    (Kind::Refused, "refused", "Names that are refused"),
    (Kind::Changed, "changed", "Names whose stored form changes"),
    (Kind::Collision, "collision", "Groups of accounts that collide"),
    (Kind::Split, "split", "Accounts that split"),
    (Kind::Lookalike, "lookalike", "Groups of accounts that look alike"),
    (Kind::AlreadyInvalid, "already_invalid", "Names that the old profile refuses"),
    (Kind::Merged, "merged", "Accounts with several spellings"),
];

struct Report<'a> {
    findings: &'a Findings<'a>,
    /// Those that were sought.
    sections: Vec<Section>,
    /// LDIF has ids for the renames even where the report has none.
    has_ids: bool,
    has_scopes: bool,
}

pub fn write(findings: &Findings, options: &AuditOptions, console: &mut Console) -> Result<(), Failure> {
    let sections = SECTIONS.into_iter().filter(|&(kind, ..)| options.seeks(kind)).collect();
    let report = Report { findings, sections, has_ids: options.id.is_some(), has_scopes: options.scope.is_some() };
    Ok(match options.format {
        Format::Text => text::write(&report, console.palette, &mut console.out),
        Format::Json => records::write_json(&report, &mut console.out),
        Format::Csv => records::write_csv(&report, &mut console.out),
    }?)
}

impl Report<'_> {
    /// Writes what `render` makes of each row, and of its position among those of its kind.
    fn write_rows(
        &self,
        kind: Kind,
        out: &mut impl Write,
        render: impl Fn(&mut String, usize, Row) -> fmt::Result + Sync,
    ) -> io::Result<()> {
        let render_batch = |mut batch: std::ops::Range<usize>| {
            let mut text = String::with_capacity(128 * batch.len());
            batch.try_for_each(|at| render(&mut text, at, self.findings.row(kind, at))).map(|()| text)
        };
        parallel::try_in_order(self.findings.rows(kind), render_batch, |text| {
            out.write_all(text.map_err(io::Error::other)?.as_bytes())
        })
    }

    fn id(&self, row: &Row) -> Option<&str> {
        self.findings.list.id(row.index).filter(|_| self.has_ids)
    }
}
