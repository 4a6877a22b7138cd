//! The names of an audit, packed.

/// A position in the list.
pub type Index = u32;

#[derive(Default)]
pub struct List {
    text: String,
    /// For each name: where it ends in `text`, and its line.
    entries: Vec<(usize, u64)>,
}

impl List {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// `None` if the list is full.
    pub fn push(&mut self, line: u64, name: &str) -> Option<Index> {
        let index = self.len().try_into().ok()?;
        self.text.push_str(name);
        self.entries.push((self.text.len(), line));
        Some(index)
    }

    pub fn name(&self, index: Index) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.entries[previous as usize].0);
        &self.text[start..self.entries[index as usize].0]
    }

    pub fn line(&self, index: Index) -> u64 {
        self.entries[index as usize].1
    }
}
