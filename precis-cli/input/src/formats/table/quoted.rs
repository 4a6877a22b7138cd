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
    lines.end_lines_at_cr();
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

    let width = header.width;
    let mut row = RowReader::new(header);
    // The line on which the row that is being read starts.
    let mut start = None;
    // Some programs end every row but the header with a delimiter. Where only some rows have more, a value was split.
    let (mut first_wide, mut has_exact) = (None, false);
    while let Some(piece) = lines.next_piece()? {
        if start.is_none() && piece.bytes.is_empty() {
            continue;
        }
        let (line, ends_line) = (*start.get_or_insert(piece.line), piece.line_end.is_some());
        row.feed(piece.bytes);
        if row.quoting == Quoting::Broken {
            return Err(lines.failure(format!("in the row at line {line}, text follows a closing quote; a quote within a value must be doubled, and the value quoted")));
        } else if row.quoting == Quoting::Open {
            row.feed(piece.line_end.unwrap_or_default());
        } else if ends_line {
            row.feed(b"\n");
            if row.filled > 0 {
                first_wide = first_wide.or((row.index > width).then_some(line));
                has_exact |= row.index <= width;
                if let Some(wide) = if row.filled > width { Some(line) } else { first_wide.filter(|_| has_exact) } {
                    return Err(lines.failure(format!(
                        "line {wide} has more values than the header has columns; one may lack its quotes"
                    )));
                }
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

/// The parser makes the best of any quoting, and so lets a stray quote swallow rows. This notices.
#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    CellStart,
    Unquoted,
    Open,
    Closed,
    Broken,
}

impl Quoting {
    fn after(self, byte: u8, delimiter: u8) -> Self {
        match self {
            Self::Broken => Self::Broken,
            Self::Open if byte == b'"' => Self::Closed,
            Self::Open => Self::Open,
            Self::CellStart | Self::Closed if byte == b'"' => Self::Open,
            _ if byte == delimiter || byte == b'\n' => Self::CellStart,
            Self::Closed => Self::Broken,
            _ => Self::Unquoted,
        }
    }
}

struct RowReader {
    parser: Reader,
    header: Header,
    quoting: Quoting,
    cell: [u8; 1024],
    /// How many cells have ended.
    index: usize,
    /// How many there are up to the last that is not empty.
    filled: usize,
    name: Value,
}

impl RowReader {
    fn new(header: Header) -> Self {
        let mut parser = ReaderBuilder::new().delimiter(header.delimiter).terminator(Terminator::Any(b'\n')).build();
        // The parser drops a U+FEFF from its very first input, where that would be part of a name.
        parser.read_field(b"\n", &mut [0]);
        Self {
            parser,
            header,
            quoting: Quoting::CellStart,
            cell: [0; 1024],
            index: 0,
            filled: 0,
            name: Value::default(),
        }
    }

    fn feed(&mut self, mut bytes: &[u8]) {
        self.quoting = bytes.iter().fold(self.quoting, |quoting, &byte| quoting.after(byte, self.header.delimiter));
        while !bytes.is_empty() {
            let (result, read, written) = self.parser.read_field(bytes, &mut self.cell);
            bytes = &bytes[read..];
            if written > 0 {
                self.filled = self.index + 1;
            }
            if self.index == self.header.column {
                self.name.push(&self.cell[..written]);
            }
            self.index += usize::from(matches!(result, ReadFieldResult::Field { .. }));
        }
    }

    fn clear(&mut self) {
        self.name.clear();
        (self.index, self.filled) = (0, 0);
    }
}
