//! Finds the names that share one key and differ in another, in eight bytes a name.

use std::hash::{BuildHasher, RandomState};

use super::list::Index;

/// A hash of the shared key above the index of each name. The hash is keyed at random, so no list can aim at it.
#[derive(Default)]
pub struct Grouping {
    hasher: RandomState,
    entries: Vec<u64>,
}

impl Grouping {
    pub fn add(&mut self, index: Index, shared: &str) {
        self.entries.push(self.hasher.hash_one(shared) << Index::BITS | u64::from(index));
    }

    /// The groups, and the names in each, in the order of the list. `keys` gives a name's shared and other key.
    pub fn into_groups<'a>(
        mut self,
        name: impl Fn(Index) -> &'a str,
        keys: impl Fn(&str) -> (String, String),
    ) -> Vec<Vec<Index>> {
        self.entries.sort_unstable();
        let mut groups = Vec::new();
        for bucket in self.entries.chunk_by(|a, b| a >> Index::BITS == b >> Index::BITS) {
            let indexes = bucket.iter().map(|&entry| entry as Index);
            // Most buckets hold one name, or one name several times.
            if bucket.len() == 1 || indexes.clone().all(|index| name(index) == name(bucket[0] as Index)) {
                continue;
            }
            let mut members: Vec<_> = indexes.map(|index| (keys(name(index)), index)).collect();
            members.sort_by(|((a, _), _), ((b, _), _)| a.cmp(b));
            let sharing = members.chunk_by(|((a, _), _), ((b, _), _)| a == b);
            let differing = sharing.filter(|group| group.iter().any(|((_, other), _)| *other != group[0].0.1));
            groups.extend(differing.map(|group| group.iter().map(|&(_, index)| index).collect::<Vec<_>>()));
        }
        groups.sort_unstable();
        groups
    }
}
