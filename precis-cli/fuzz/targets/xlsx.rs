//! Workbooks. The bytes go inside an archive, since few mutations would get past its checksums.

#![no_main]

use std::io::{Cursor, Write};

use precis_input::Format;
use precis_input_fuzz::{SECRET, check_any_file, check_round_trip, escaped, file_of};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn workbook(sheet: &[u8], strings: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("xl/worksheets/sheet1.xml", sheet), ("xl/sharedStrings.xml", strings)] {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).ok()?;
        archive.write_all(content).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut file = workbook(bytes, bytes).expect("writing to memory");
    check_any_file(Some(Format::Xlsx), &file);
    // The archive's directory is at its end.
    file.iter_mut().rev().zip(bytes).filter(|(_, noise)| !noise.is_ascii()).for_each(|(byte, noise)| *byte ^= noise);
    check_any_file(Some(Format::Xlsx), &file);

    check_round_trip(Format::Xlsx, Some("2"), bytes, |names| {
        let escape = |character: char| match character {
            '<' => Some("&lt;".into()),
            '&' | '\n' => Some(format!("&#{};", u32::from(character))),
            '_' | '\0'..='\x1F' => Some(format!("_x{:04X}_", u32::from(character))),
            _ => None,
        };
        let row = |name: &str| {
            format!(r#"<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>{}</t></is></c></row>"#, escaped(name, escape))
        };
        workbook(&file_of("", names, row), format!("<sst><si><t>{SECRET}</t></si></sst>").as_bytes())
    });
});
