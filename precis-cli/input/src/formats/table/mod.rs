//! Rows of cells: CSV, the text format of databases, and what they share with a workbook.

pub mod cells;
pub mod escaped;
pub mod footer;
pub mod header;
pub mod quoted;
pub mod quoting;
pub mod reading;
