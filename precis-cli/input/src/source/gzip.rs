//! Reads through gzip, unless a small file would fill the memory with names.

use std::io::{self, Read, Take};

use flate2::read::MultiGzDecoder;

use crate::limits::{self, UNPACKING_RATIO};

pub struct Unpacking {
    /// The `Take` counts down what was read.
    decoder: MultiGzDecoder<Take<Box<dyn Read>>>,
    unpacked: u64,
}

impl Unpacking {
    pub fn new(source: Box<dyn Read>) -> Self {
        Self { decoder: MultiGzDecoder::new(source.take(u64::MAX)), unpacked: 0 }
    }
}

impl Read for Unpacking {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(out).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(format!("its gzip data is damaged or cut short ({error})")),
        })?;
        self.unpacked += count as u64;
        if self.unpacked > limits::unpacked(u64::MAX - self.decoder.get_ref().limit()) {
            return Err(io::Error::other(format!(
                "its gzip data unpacks to more than the limit of {UNPACKING_RATIO} times its size; if you trust it, \
                 unpack it first"
            )));
        }
        Ok(count)
    }
}
