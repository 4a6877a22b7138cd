//! Reads one column of a CSV or TSV file. It uses the `csv` crate's parser directly, since its reader would hold a
//! whole row however long that is.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::Value;
use super::decode::MALFORMED;
use super::header::{self, Header};
use super::lines::Lines;
use crate::console::Failure;

pub fn read_column(
    lines: &mut Lines,
    column: &str,
    mut take: impl FnMut(u64, &[u8]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let head = lines.head()?;
    let is_malformed = head.contains(&MALFORMED);
    let header = match header::find(head, column) {
        Ok(header) => header,
        Err(message) => {
            // A wrong encoding is the likelier cause, and reading on reports that.
            while is_malformed && lines.next_piece()?.is_some() {}
            return Err(lines.failure(message));
        }
    };
    lines.skip_head(header.end)?;

    let mut row = RowReader::new(header);
    // The line on which the row that is being read starts.
    let mut start = None;
    while let Some(piece) = lines.next_piece()? {
        if start.is_none() && piece.bytes.is_empty() {
            continue;
        }
        let line = *start.get_or_insert(piece.line);
        row.feed(piece.bytes);
        if piece.ends_line && row.feed(b"\n") {
            if row.is_too_wide {
                return Err(lines.failure(format!(
                    "line {line} has more values than the header has columns; one may lack its quotes"
                )));
            } else if row.has_values {
                take(line, row.name.bytes())?;
            }
            row.clear();
            start = None;
        }
    }
    start.map_or(Ok(()), |line| {
        Err(lines.failure(format!("a quote that opens in the row at line {line} is never closed")))
    })
}

struct RowReader {
    parser: Reader,
    header: Header,
    cell: [u8; 1024],
    index: usize,
    name: Value,
    has_values: bool,
    is_too_wide: bool,
}

impl RowReader {
    fn new(header: Header) -> Self {
        let mut parser = ReaderBuilder::new().delimiter(header.delimiter).terminator(Terminator::Any(b'\n')).build();
        // The parser drops a U+FEFF from its very first input, where that would be part of a name.
        parser.read_field(b"\n", &mut [0]);
        Self {
            parser,
            header,
            cell: [0; 1024],
            index: 0,
            name: Value::default(),
            has_values: false,
            is_too_wide: false,
        }
    }

    /// Whether the row ended.
    fn feed(&mut self, mut bytes: &[u8]) -> bool {
        while !bytes.is_empty() {
            let (result, read, written) = self.parser.read_field(bytes, &mut self.cell);
            bytes = &bytes[read..];
            self.has_values |= written > 0;
            self.is_too_wide |= written > 0 && self.index >= self.header.width;
            if self.index == self.header.column {
                self.name.push(&self.cell[..written]);
            }
            match result {
                ReadFieldResult::Field { record_end: true } => return true,
                ReadFieldResult::Field { record_end: false } => self.index += 1,
                _ => {}
            }
        }
        false
    }

    fn clear(&mut self) {
        self.name.clear();
        (self.index, self.has_values) = (0, false);
    }
}
