//! Finds the names that share one key and differ in another, in eight bytes a name.

use std::hash::{BuildHasher, RandomState};
use std::thread;

use super::list::Index;

/// A hash of the shared key above the index of each name. The hash is keyed at random, so no list can aim at it.
#[derive(Default)]
pub struct Grouping {
    hasher: RandomState,
    entries: Vec<u64>,
}

fn entry(hasher: &RandomState, index: Index, shared: &str) -> u64 {
    hasher.hash_one(shared) << Index::BITS | u64::from(index)
}

impl Grouping {
    pub fn add(&mut self, index: Index, shared: &str) {
        self.entries.push(entry(&self.hasher, index, shared));
    }

    /// A grouping of the same names by a key that is slow to work out, which every core then helps with.
    pub fn by_other_key(&self, shared: impl Fn(Index) -> String + Sync) -> Self {
        let (hasher, mut entries) = (self.hasher.clone(), self.entries.clone());
        let share = entries.len() / thread::available_parallelism().map_or(1, usize::from) + 1;
        thread::scope(|scope| {
            for part in entries.chunks_mut(share) {
                scope.spawn(|| {
                    part.iter_mut().for_each(|old| *old = entry(&hasher, *old as Index, &shared(*old as Index)))
                });
            }
        });
        Self { hasher, entries }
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
