//! Turns the bytes of a file into UTF-8.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Stands for bytes that are not valid in the encoding. UTF-8 never has it, so the line that holds it is refused.
pub const MALFORMED: u8 = 0xFF;
const CHUNK: usize = 1 << 16;

/// The starts of files that are often mistaken for a list, and what to do with them.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"\xFF\xFE\0\0", "it is UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "it is UTF-32; save it as UTF-8"),
    (b"PK\x03\x04", "it is a workbook or a ZIP archive; save the list as CSV"),
    (b"\xD0\xCF\x11\xE0", "it is a workbook; save the list as CSV"),
    (b"\x1F\x8B\x08", "it is compressed with gzip; unpack it first"),
];

pub struct Decoding {
    source: Box<dyn Read>,
    declared: Option<&'static Encoding>,
    /// Chosen when the first bytes have come.
    decoder: Option<Decoder>,
    chunk: Vec<u8>,
}

impl Decoding {
    pub fn new(source: Box<dyn Read>, declared: Option<&'static Encoding>) -> Self {
        Self { source, declared, decoder: None, chunk: vec![0; CHUNK] }
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.decoder.as_ref().map_or(UTF_8, Decoder::encoding)
    }

    /// Appends what one read gives, so that it never waits for more than it needs. False at the end of the file.
    pub fn read_into(&mut self, out: &mut Vec<u8>) -> io::Result<bool> {
        let count = loop {
            match self.source.read(&mut self.chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        let mut bytes = &self.chunk[..count];
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            unchosen => {
                if let Some((_, advice)) = FOREIGN.iter().find(|(start, _)| bytes.starts_with(start)) {
                    return Err(io::Error::other(*advice));
                }
                // The decoder itself looks for a byte order mark, which overrules this.
                unchosen.insert(self.declared.or_else(|| unmarked_utf16(bytes)).unwrap_or(UTF_8).new_decoder())
            }
        };
        let mut decoded = [0; 4096];
        loop {
            let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut decoded, count == 0);
            out.extend_from_slice(&decoded[..written]);
            bytes = &bytes[read..];
            match result {
                DecoderResult::InputEmpty => return Ok(count > 0),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => out.push(MALFORMED),
            }
        }
    }
}

/// UTF-16 without a byte order mark shows in its line ends: as UTF-8, most would have a NUL on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let line_ends = bytes.iter().filter(|byte| is_line_end(byte)).count();
    let fits = |low: usize| {
        let narrow = bytes.chunks_exact(2).filter(|unit| unit[1 - low] == 0).map(|unit| unit[low]);
        let wide_ends = narrow.clone().filter(is_line_end).count();
        let count = narrow.count();
        count >= 2 && (2 * wide_ends > line_ends || 2 * count == bytes.len())
    };
    [UTF_16LE, UTF_16BE].into_iter().zip(0..).find(|&(_, low)| fits(low)).map(|(encoding, _)| encoding)
}
