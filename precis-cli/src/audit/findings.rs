//! Works out the findings.

use precis_core::{Error, internal, skeleton};

use super::groups::Grouping;
use super::list::{Index, List};
use super::migration::{Account, Migration};
use crate::arguments::AuditOptions;
use crate::console::Failure;

/// How many characters of an overlong name are kept, to show which one it is.
const OVERLONG_START: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Refused,
    Changed,
    Collision,
    Split,
    Lookalike,
    AlreadyInvalid,
}

/// An audit that is reading its list.
pub struct Audit<'p> {
    findings: Findings<'p>,
    by_new_key: Grouping,
    by_old_key: Grouping,
    seeks_lookalikes: bool,
}

pub struct Findings<'p> {
    pub migration: Migration<'p>,
    pub list: List,
    pub refused: Vec<(Index, Error)>,
    pub already_invalid: Vec<(Index, Error)>,
    pub changed: Vec<Index>,
    pub collisions: Vec<Vec<Index>>,
    pub splits: Vec<Vec<Index>>,
    pub lookalikes: Vec<Vec<Index>>,
}

/// A name that is too long to have a skeleton looks like nothing but itself.
fn look_of(text: &str) -> String {
    skeleton(text).unwrap_or_else(|_| text.into())
}

impl<'p> Audit<'p> {
    pub fn new(options: &'p AuditOptions) -> Self {
        Self {
            findings: Findings {
                migration: Migration { from: options.from.as_deref(), to: &options.to },
                list: List::default(),
                refused: Vec::new(),
                already_invalid: Vec::new(),
                changed: Vec::new(),
                collisions: Vec::new(),
                splits: Vec::new(),
                lookalikes: Vec::new(),
            },
            by_new_key: Grouping::default(),
            by_old_key: Grouping::default(),
            seeks_lookalikes: options.lookalikes,
        }
    }

    pub fn len(&self) -> usize {
        self.findings.list.len()
    }

    pub fn add(&mut self, line: u64, input: &[u8]) -> Result<(), Failure> {
        let findings = &mut self.findings;
        let mut keep = |name: &str| {
            findings
                .list
                .push(line, name)
                .ok_or_else(|| Failure::Input(format!("a list holds at most {} names", Index::MAX)))
        };
        let name = match internal::decode(input) {
            Ok(name) => name,
            Err(error) => {
                let start: String = String::from_utf8_lossy(input).chars().take(OVERLONG_START).collect();
                findings.refused.push((keep(&(start + "..."))?, error));
                return Ok(());
            }
        };
        let index = keep(name)?;
        let old = findings.migration.try_old(name).unwrap_or_else(|error| {
            findings.already_invalid.push((index, error));
            Account::literal(name)
        });
        let new = match findings.migration.try_new(name) {
            Ok(new) => new,
            Err(error) => {
                findings.refused.push((index, error));
                // Its account can still be moved, and then collide.
                findings.migration.carried_over(name).inspect(|moved| self.by_new_key.add(index, moved.key()));
                return Ok(());
            }
        };
        if new.stored != old.stored {
            findings.changed.push(index);
        }
        self.by_new_key.add(index, new.key());
        if findings.migration.from.is_some() {
            self.by_old_key.add(index, old.key());
        }
        Ok(())
    }

    pub fn finish(self) -> Findings<'p> {
        let Self { mut findings, by_new_key, by_old_key, seeks_lookalikes } = self;
        let (migration, name) = (findings.migration, |index| findings.list.name(index));
        let old_key = |name: &str| migration.old(name).key().to_owned();
        let new_key = |name: &str| migration.accepted(name).key().to_owned();
        if seeks_lookalikes {
            // Where the stored form is not the key, it is the one that people see.
            let forms: [for<'a> fn(&'a Account) -> &'a str; 2] = [|account| account.key(), |account| &account.stored];
            for form in &forms[..1 + usize::from(internal::has_own_key(migration.to))] {
                let look = |name: &str| look_of(form(&migration.accepted(name)));
                let by_look = by_new_key.by_other_key(|index| look(name(index)));
                findings.lookalikes.extend(by_look.into_groups(name, |name| (look(name), new_key(name))));
            }
            findings.lookalikes.sort_unstable();
            findings.lookalikes.dedup();
        }
        std::thread::scope(|scope| {
            scope.spawn(|| findings.splits = by_old_key.into_groups(name, |name| (old_key(name), new_key(name))));
            findings.collisions = by_new_key.into_groups(name, |name| (new_key(name), old_key(name)));
        });
        findings
    }
}

/// One name's part in a finding.
pub struct Row<'a> {
    pub line: u64,
    pub name: &'a str,
    pub detail: Detail<'a>,
}

pub enum Detail<'a> {
    Error(&'a Error),
    /// The stored forms, and for a finding about several names its number, counted from 1 for each kind.
    Forms {
        old: &'a str,
        new: &'a str,
        group: Option<usize>,
    },
}

impl Findings<'_> {
    /// How many names, or groups of names, are of this kind.
    pub fn count(&self, kind: Kind) -> usize {
        match kind {
            Kind::Refused => self.refused.len(),
            Kind::AlreadyInvalid => self.already_invalid.len(),
            Kind::Changed => self.changed.len(),
            Kind::Collision => self.collisions.len(),
            Kind::Split => self.splits.len(),
            Kind::Lookalike => self.lookalikes.len(),
        }
    }

    pub fn for_each_row(&self, kind: Kind, mut take: impl FnMut(Row) -> Result<(), Failure>) -> Result<(), Failure> {
        let mut give =
            |index, detail: Detail| take(Row { line: self.list.line(index), name: self.list.name(index), detail });
        let groups = match kind {
            Kind::Refused => {
                return self.refused.iter().try_for_each(|(index, error)| give(*index, Detail::Error(error)));
            }
            Kind::AlreadyInvalid => {
                return self.already_invalid.iter().try_for_each(|(index, error)| give(*index, Detail::Error(error)));
            }
            Kind::Changed => std::slice::from_ref(&self.changed),
            Kind::Collision => &self.collisions,
            Kind::Split => &self.splits,
            Kind::Lookalike => &self.lookalikes,
        };
        for (group, number) in groups.iter().zip(1..) {
            for &index in group {
                let name = self.list.name(index);
                let (old, new) = (self.migration.old(name).stored, self.migration.accepted(name).stored);
                give(index, Detail::Forms { old: &old, new: &new, group: (kind != Kind::Changed).then_some(number) })?;
            }
        }
        Ok(())
    }
}
