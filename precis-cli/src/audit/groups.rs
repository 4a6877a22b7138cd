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
            if bucket.len() == 1 {
                continue;
            }
            // A name may be listed very often, so its keys are worked out once.
            let mut indexes: Vec<Index> = bucket.iter().map(|&entry| entry as Index).collect();
            indexes.sort_unstable_by_key(|&index| name(index));
            let spellings: Vec<&[Index]> = indexes.chunk_by(|&a, &b| name(a) == name(b)).collect();
            if spellings.len() == 1 {
                continue;
            }
            let mut members: Vec<_> = spellings.into_iter().map(|copies| (keys(name(copies[0])), copies)).collect();
            members.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
            for sharing in members.chunk_by(|((a, _), _), ((b, _), _)| a == b) {
                if sharing[0].0 != sharing[sharing.len() - 1].0 {
                    let mut group: Vec<Index> = sharing.iter().flat_map(|(_, copies)| *copies).copied().collect();
                    group.sort_unstable();
                    groups.push(group);
                }
            }
        }
        groups.sort_unstable();
        groups
    }
}
