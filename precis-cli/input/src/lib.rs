//! Reads names from files as people save them: bytes, then text, then lines, then the cells of a table.

#[path = "source/decode.rs"]
mod decode;
#[path = "formats/table/header.rs"]
mod header;
#[path = "source/lines.rs"]
mod lines;
#[path = "formats/table/quoted.rs"]
mod table;

use std::path::Path;

use precis_core::internal::MAX_BYTES;

use crate::console::{Failure, tell};
pub use decode::Manner;
pub use lines::Lines;

/// A line or a cell. Of one that is over the limit it keeps one byte too many, which is enough to be refused.
#[derive(Default)]
pub struct Value(Vec<u8>);

impl Value {
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(&bytes[..bytes.len().min(MAX_BYTES + 1 - self.0.len())]);
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// Gives each name to `take`, with the number of the line on which its row starts. Empty rows are passed over.
pub fn read_names(
    lines: &mut Lines,
    path: &Path,
    column: Option<&str>,
    mut take: impl FnMut(u64, &[u8]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if let Some(column) = column {
        return table::read_column(lines, column, take);
    }
    let is_named_as_table = path
        .extension()
        .is_some_and(|extension| ["csv", "tsv"].iter().any(|known| extension.eq_ignore_ascii_case(known)));
    let head = lines.head()?;
    let has_quotes = || head.split(|byte| b"\r\n".contains(byte)).any(|line| line.starts_with(b"\""));
    if header::looks_like_table(head) || (is_named_as_table && has_quotes()) {
        let message = "it looks like a table; name the column of the names with --column";
        if is_named_as_table {
            return Err(lines.failure(format!("{message}, or give the file as - to take whole lines as names")));
        }
        tell(format!("note: taking whole lines as names, though {message}"));
    }
    let mut name = Value::default();
    while let Some(piece) = lines.next_piece()? {
        name.push(piece.bytes);
        if piece.line_end.is_some() && !name.bytes().is_empty() {
            take(piece.line, name.bytes())?;
            name.clear();
        }
    }
    Ok(())
}
