//! What an audit found, as rows.

use std::borrow::Cow;

use precis_core::Error;

use super::groups::Group;
use super::list::{Index, List};
use super::migration::Migration;
use crate::arguments::Kind;

/// The names of all groups of one kind, each with the number of its group, counted from 1.
pub struct Groups(Vec<(Index, usize)>);

impl Groups {
    pub fn new(groups: Vec<Group>) -> Self {
        let numbered = |(group, number): (Group, usize)| group.into_iter().map(move |index| (index, number));
        Self(groups.into_iter().zip(1..).flat_map(numbered).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = impl Iterator<Item = Index> + Clone> {
        self.0.chunk_by(|a, b| a.1 == b.1).map(|group| group.iter().map(|&(index, _)| index))
    }
}

pub struct Findings<'a> {
    pub migration: Migration<'a>,
    pub list: &'a List,
    pub refused: Vec<(Index, Error)>,
    pub already_invalid: Vec<(Index, Error)>,
    pub changed: Vec<Index>,
    pub collisions: Groups,
    pub splits: Groups,
    pub lookalikes: Groups,
    pub merged: Groups,
}

/// One name's part in a finding.
pub struct Row<'a> {
    pub index: Index,
    pub name: &'a str,
    pub detail: Detail<'a>,
}

pub enum Detail<'a> {
    Error(&'a Error),
    /// The stored forms. A name that is merged with others may have no new one.
    Forms {
        old: Cow<'a, str>,
        new: Option<Cow<'a, str>>,
        group: Option<Member>,
    },
}

#[derive(Clone, Copy)]
pub struct Member {
    pub group: usize,
    pub is_first: bool,
}

enum Section<'a> {
    Errors(&'a [(Index, Error)]),
    Names(&'a [Index]),
    Groups(&'a [(Index, usize)]),
}

impl Findings<'_> {
    fn section(&self, kind: Kind) -> Section<'_> {
        match kind {
            Kind::Refused => Section::Errors(&self.refused),
            Kind::AlreadyInvalid => Section::Errors(&self.already_invalid),
            Kind::Changed => Section::Names(&self.changed),
            Kind::Collision => Section::Groups(&self.collisions.0),
            Kind::Split => Section::Groups(&self.splits.0),
            Kind::Lookalike => Section::Groups(&self.lookalikes.0),
            Kind::Merged => Section::Groups(&self.merged.0),
            Kind::Empty => Section::Names(&[]),
        }
    }

    /// How many names, or groups of names, are of this kind.
    pub fn count(&self, kind: Kind) -> usize {
        match self.section(kind) {
            _ if kind == Kind::Empty => usize::from(self.list.len() == 0),
            Section::Groups(members) => members.last().map_or(0, |&(_, number)| number),
            _ => self.rows(kind),
        }
    }

    pub fn rows(&self, kind: Kind) -> usize {
        match self.section(kind) {
            Section::Errors(errors) => errors.len(),
            Section::Names(names) => names.len(),
            Section::Groups(members) => members.len(),
        }
    }

    pub fn row(&self, kind: Kind, at: usize) -> Row<'_> {
        let (index, group) = match self.section(kind) {
            Section::Errors(errors) => {
                let (index, error) = &errors[at];
                return Row { index: *index, name: self.list.name(*index), detail: Detail::Error(error) };
            }
            Section::Names(names) => (names[at], None),
            Section::Groups(members) => {
                let (index, group) = members[at];
                (index, Some(Member { group, is_first: at == 0 || members[at - 1].1 != group }))
            }
        };
        let name = self.list.name(index);
        let (old, new) = (self.migration.old(name).stored, self.migration.moved(name).map(|(_, new)| new.stored));
        Row { index, name, detail: Detail::Forms { old, new, group } }
    }
}
