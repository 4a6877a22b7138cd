//! Finds the names that share one key and differ in another, in eight bytes a name.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use super::list::{Index, List};
use super::parallel;

/// A hash of a name's scope and shared key, above its index.
pub type Entry = u64;

/// Indexes, in the order of the list.
pub type Group = Vec<Index>;

fn hash_of(entry: Entry) -> u64 {
    entry >> Index::BITS
}

pub struct Grouper<'l> {
    list: &'l List,
    /// It is keyed at random, so no list can aim at it.
    hasher: RandomState,
}

impl<'l> Grouper<'l> {
    pub fn new(list: &'l List) -> Self {
        Self { list, hasher: RandomState::new() }
    }

    pub fn entry(&self, index: Index, shared: &str) -> Entry {
        let hash = match self.list.scope(index) {
            Some(scope) => self.hasher.hash_one((scope, shared)),
            None => self.hasher.hash_one(shared),
        };
        hash << Index::BITS | u64::from(index)
    }

    /// The groups, in the order of the list. `keys` gives the shared keys that a name was entered with, and its other.
    pub fn groups(&self, mut entries: Vec<Entry>, keys: impl Fn(&str) -> (Vec<String>, String) + Sync) -> Vec<Group> {
        parallel::sort(&mut entries);
        entries.dedup();
        let mut groups = Vec::new();
        let search = |batch: std::ops::Range<usize>| {
            let is_with_previous = |at: usize| at > 0 && hash_of(entries[at - 1]) == hash_of(entries[at]);
            let mut found = Vec::new();
            for start in batch.filter(|&at| !is_with_previous(at)) {
                let end = (start + 1..entries.len()).find(|&at| !is_with_previous(at)).unwrap_or(entries.len());
                if end - start > 1 {
                    self.search_bucket(&entries[start..end], &keys, &mut found);
                }
            }
            found
        };
        parallel::in_order(entries.len(), search, |found| groups.extend(found));
        groups.sort_unstable();
        groups
    }

    fn search_bucket(&self, bucket: &[Entry], keys: impl Fn(&str) -> (Vec<String>, String), found: &mut Vec<Group>) {
        // A name may be listed very often, so its keys are worked out once.
        let spelling = |index: Index| (self.list.scope(index), self.list.name(index));
        let mut indexes: Vec<Index> = bucket.iter().map(|&entry| entry as Index).collect();
        indexes.sort_unstable_by_key(|&index| spelling(index));
        let spellings: Vec<&[Index]> = indexes.chunk_by(|&a, &b| spelling(a) == spelling(b)).collect();
        if spellings.len() == 1 {
            return;
        }
        let mut members = Vec::new();
        for copies in spellings {
            let (scope, name) = spelling(copies[0]);
            let (shared, other) = keys(name);
            let here = shared.into_iter().filter(|key| hash_of(self.entry(copies[0], key)) == hash_of(bucket[0]));
            members.extend(here.map(|key| ((scope, key), other.clone(), copies)));
        }
        members.sort_unstable();
        for sharing in
            members.chunk_by(|a, b| a.0 == b.0).filter(|sharing| sharing[0].1 != sharing[sharing.len() - 1].1)
        {
            let mut group: Group = sharing.iter().flat_map(|&(.., copies)| copies).copied().collect();
            group.sort_unstable();
            found.push(group);
        }
    }
}

/// Leaves out each group that lies within another. No name is in more than a few.
pub fn widest(mut groups: Vec<Group>) -> Vec<Group> {
    groups.dedup();
    let mut by_member: HashMap<Index, Vec<&Group>> = groups.iter().map(|group| (group[0], Vec::new())).collect();
    for group in &groups {
        group.iter().for_each(|member| by_member.get_mut(member).into_iter().for_each(|of| of.push(group)));
    }
    let is_within = |group: &Group, other: &Group| {
        other.len() > group.len() && group.iter().all(|member| other.binary_search(member).is_ok())
    };
    groups.iter().filter(|group| !by_member[&group[0]].iter().any(|other| is_within(group, other))).cloned().collect()
}
