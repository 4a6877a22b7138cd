//! Finds a table's header row, and with it the delimiter.

use std::cmp::Reverse;

use csv::{ByteRecord, ReaderBuilder};
use precis_core::NICKNAME;

use crate::escape::Quoted;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// For a table of one column. UTF-8 never has this byte.
const NO_DELIMITER: u8 = 0xFE;
/// How many rows of title may stand above the header.
const ROWS: usize = 50;

pub struct Header {
    pub delimiter: u8,
    /// The index of the wanted column.
    pub column: usize,
    /// How many columns there are.
    pub width: usize,
    /// The offset at which the header ends.
    pub end: usize,
}

/// The cells of a row, without the spaces around them.
struct Row {
    cells: Vec<String>,
    delimiter: u8,
    end: usize,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

fn rows(head: &[u8], delimiter: u8) -> Vec<Row> {
    let mut reader = ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(head);
    let (mut rows, mut record) = (Vec::new(), ByteRecord::new());
    while rows.len() < ROWS && reader.read_byte_record(&mut record).unwrap_or(false) {
        let cells = record.iter().map(|cell| String::from_utf8_lossy(cell.trim_ascii()).into()).collect();
        rows.push(Row { cells, delimiter, end: reader.position().byte() as usize });
    }
    rows
}

/// Whether there are several rows, and all have several cells.
pub fn looks_like_table(head: &[u8]) -> bool {
    DELIMITERS.iter().map(|&delimiter| rows(head, delimiter)).any(|rows| {
        // The first may be a title, and the last may be cut.
        rows.len() > 1 && rows[1..].iter().take(ROWS / 2).all(|row| row.cells.len() > 1)
    })
}

/// The error is a message.
pub fn find(head: &[u8], name: &str) -> Result<Header, String> {
    let name = name.trim_ascii();
    let is_named = |cell: &String| cell == name || NICKNAME.compare(cell, name) == Ok(true);
    let rows: Vec<Row> = DELIMITERS.iter().flat_map(|&delimiter| rows(head, delimiter)).collect();
    // A title can be the very word that heads the column, so a row with other headings wins.
    let rank = |row: &&Row| (row.filled() < 2, row.end, Reverse(row.cells.len()));
    let Some(row) = rows.iter().filter(|row| row.cells.iter().any(is_named)).min_by_key(rank) else {
        let headings =
            rows.iter().filter(|row| row.filled() > 0).min_by_key(rank).map_or("the file is empty".into(), |row| {
                let quoted: Vec<_> = row
                    .cells
                    .iter()
                    .take(20)
                    .map(|cell| Quoted(&cell.chars().take(40).collect::<String>()).to_string())
                    .collect();
                format!("the header seems to be {}", quoted.join(", "))
            });
        return Err(format!("no column is named {}; {headings}", Quoted(name)));
    };

    let matching =
        |test: &dyn Fn(&String) -> bool| (0..row.cells.len()).filter(|&at| test(&row.cells[at])).collect::<Vec<_>>();
    let ((&[column], _) | (_, &[column])) = (&matching(&is_named)[..], &matching(&|cell| cell == name)[..]) else {
        return Err(format!("several columns are named {}", Quoted(name)));
    };
    let width = row.cells.len();
    Ok(Header { delimiter: if width > 1 { row.delimiter } else { NO_DELIMITER }, column, width, end: row.end })
}
