//! Results on their way to JavaScript, which appends each to a list.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};

use precis_core::{Error, internal};

/// `src/machine.ts` has the same numbers.
#[repr(u32)]
pub enum Status {
    /// The results are given, or the answer is no.
    Done = 0,
    Yes = 1,
    /// The results are the message, the kind, the reason, the code point and the offset.
    Refused = 2,
    /// The result is the message.
    BadArgument = 3,
}

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// JavaScript can read no memory but this module's, so any address is safe.
    safe fn give_text(start: *const u8, length: usize);
    safe fn give_number(number: usize);
    safe fn give_null();
}

pub fn null() {
    give_null();
}

/// JavaScript decodes the text where it lies, so the binding makes no copy of a password.
pub fn text(text: &str) {
    give_text(text.as_ptr(), text.len());
}

pub fn texts(items: impl IntoIterator<Item = impl AsRef<str>>) -> Status {
    items.into_iter().for_each(|item| text(item.as_ref()));
    Status::Done
}

pub fn number(number: Option<usize>) {
    number.map_or_else(null, |number| give_number(number));
}

/// The text of a profile line or a version. What is not UTF-8 means nothing there, whatever stands in for it.
pub fn word(bytes: &[u8]) -> Cow<'_, str> {
    String::from_utf8_lossy(bytes)
}

#[cold]
pub fn bad_argument(message: &str) -> Status {
    text(message);
    Status::BadArgument
}

/// Gives the error, with its offset in UTF-16 units.
#[cold]
pub fn refusal(error: Error, input: &[u8]) -> Status {
    let units = |byte: &u8| match byte {
        0x80..=0xBF => 0,
        0xF0.. => 2,
        _ => 1,
    };
    let error = match error.offset() {
        Some(offset) => internal::with_offset(error, input.iter().take(offset).map(units).sum()),
        None => error,
    };
    texts([&error.to_string(), error.kind().as_str(), error.reason()]);
    number(error.code_point().map(|character| character as usize));
    number(error.offset());
    Status::Refused
}
