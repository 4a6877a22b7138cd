//! Finds a table's header row, and with it the delimiter.

use std::cmp::Reverse;

use csv::{ByteRecord, ReaderBuilder};
use precis_core::NICKNAME;

use crate::console::tell;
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
    end: usize,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn quoted(&self) -> String {
        let quote = |cell: &String| Quoted(&cell.chars().take(40).collect::<String>()).to_string();
        self.cells.iter().take(20).map(quote).collect::<Vec<_>>().join(", ")
    }
}

/// The first rows that are not empty, as one delimiter splits them.
struct Reading {
    delimiter: u8,
    rows: Vec<Row>,
}

impl Reading {
    fn new(head: &[u8], delimiter: u8) -> Self {
        let mut reader = ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(head);
        let (mut rows, mut record) = (Vec::new(), ByteRecord::new());
        while rows.len() < ROWS && reader.read_byte_record(&mut record).unwrap_or(false) {
            let cells = record.iter().map(|cell| String::from_utf8_lossy(cell.trim_ascii()).into()).collect();
            rows.extend(Some(Row { cells, end: reader.position().byte() as usize }).filter(|row| row.filled() > 0));
        }
        Self { delimiter, rows }
    }

    /// Whether at least half of the rows after `end`, of which there are some, have a width that passes `test`.
    fn mostly(&self, end: usize, test: impl Fn(usize) -> bool) -> bool {
        let below = || self.rows.iter().filter(|row| row.end > end);
        2 * below().filter(|row| test(row.cells.len())).count() >= below().count().max(1)
    }
}

fn readings(head: &[u8]) -> [Reading; DELIMITERS.len()] {
    DELIMITERS.map(|delimiter| Reading::new(head, delimiter))
}

/// Whether there are several rows, most of which have several cells.
pub fn looks_like_table(head: &[u8]) -> bool {
    readings(head).iter().any(|reading| reading.rows.len() > 1 && reading.mostly(0, |width| width > 1))
}

/// The error is a message.
pub fn find(head: &[u8], name: &str) -> Result<Header, String> {
    let name = name.trim_ascii();
    let is_named = |cell: &String| cell == name || NICKNAME.compare(cell, name) == Ok(true);
    let readings = readings(head);
    let mut rows: Vec<(&Reading, &Row)> =
        readings.iter().flat_map(|reading| reading.rows.iter().map(move |row| (reading, row))).collect();
    rows.sort_by_key(|(_, row)| (row.end, Reverse(row.cells.len())));
    let heads_rows = |&(reading, row): &(&Reading, &Row)| match row.cells.len() {
        1 => !readings.iter().any(|reading| reading.mostly(row.end, |width| width > 1)),
        own => reading.mostly(row.end, |width| width >= own),
    };
    let Some(&(_, likeliest)) = rows.iter().find(|row| row.1.filled() > 1 && heads_rows(row)).or(rows.first()) else {
        return Err(format!("no column is named {}; the file is empty", Quoted(name)));
    };

    // The word can also stand in a title, or be someone's name. So the header is the first such row that the rows
    // below fit, unless it is padded with empty cells, as a spreadsheet pads a title, and a fuller one follows.
    rows.retain(|(_, row)| row.cells.iter().any(is_named));
    rows.dedup_by_key(|(_, row)| row.end);
    let fitting = || rows.iter().filter(|row| heads_rows(row));
    let is_title = |row: &Row| {
        row.cells.last().is_some_and(String::is_empty) && fitting().any(|(_, other)| other.filled() > row.filled())
    };
    let Some(&(reading, row)) = fitting().find(|(_, row)| !is_title(row)).or(rows.first()) else {
        return Err(format!("no column is named {}; the header seems to be {}", Quoted(name), likeliest.quoted()));
    };
    if rows.len() > 1 {
        tell(format_args!("note: several rows have {}; taking {} as the header", Quoted(name), row.quoted()));
    }

    let matching =
        |test: &dyn Fn(&String) -> bool| (0..row.cells.len()).filter(|&at| test(&row.cells[at])).collect::<Vec<_>>();
    let ((&[column], _) | (_, &[column])) = (&matching(&is_named)[..], &matching(&|cell| cell == name)[..]) else {
        return Err(format!("several columns are named {}", Quoted(name)));
    };
    let width = row.cells.len();
    Ok(Header { delimiter: if width > 1 { reading.delimiter } else { NO_DELIMITER }, column, width, end: row.end })
}
