//! Python's text and errors, to and from the core's.

use precis_core::Error;
use precis_core::internal;

use crate::cpython::{Module, Object, Raised, Result};

/// An error of the core, with its offset in characters.
#[derive(Clone)]
pub struct Refusal(Error);

impl Refusal {
    #[cold]
    pub fn new(error: Error, input: &[u8]) -> Self {
        let Some(offset) = error.offset() else { return Self(error) };
        Self(internal::with_offset(error, input.iter().take(offset).filter(|&&byte| byte & 0xC0 != 0x80).count()))
    }

    #[cold]
    fn of_surrogate(index: usize) -> Self {
        Self(internal::with_offset(internal::decode(b"\xED\xA0\x80").expect_err("UTF-8 has no surrogates"), index))
    }

    /// The `PrecisError`. With a row, its message starts by naming that.
    #[cold]
    pub fn to_exception(&self, module: &Module, row: Option<usize>) -> Result<Object> {
        let Self(error) = self;
        let message = row.map_or_else(|| error.to_string(), |row| format!("row {row}: {error}"));
        let integer = |value| module.optional(value, |python, value| python.integer(value));
        let exception = module.error_class.call([
            module.string(&message)?,
            module.string(error.kind().as_str())?,
            module.string(error.reason())?,
            integer(error.code_point().map(|character| character as usize))?,
            integer(error.offset())?,
        ])?;
        if row.is_some() {
            exception.set(c"row", &integer(row)?)?;
        }
        Ok(exception)
    }

    #[cold]
    pub fn raise(&self, module: &Module, row: Option<usize>) -> Raised {
        self.to_exception(module, row).map_or(Raised, Object::raise)
    }
}

/// The UTF-8 of an argument, or the refusal of a `str` that has none or is too long to be worth encoding.
pub type Text<'a> = std::result::Result<&'a [u8], Refusal>;

/// `None` for an object that is neither `str` nor `bytes`. Both are immutable, so the text stays valid without the GIL.
#[inline(always)]
pub fn as_text(object: &Object) -> Result<Option<Text<'_>>> {
    let Some(string) = object.as_string() else { return Ok(object.as_bytes().map(Ok)) };
    Ok(Some(match internal::measure(string.length()) {
        Ok(()) => string.utf8()?.map(str::as_bytes).map_err(Refusal::of_surrogate),
        Err(error) => Err(Refusal(error)),
    }))
}

/// Raises for a wrong type.
#[inline(always)]
pub fn text<'a>(module: &Module, object: &'a Object) -> Result<Text<'a>> {
    as_text(object)?.ok_or_else(|| module.wrong_type("text must be str or bytes", object))
}

/// What `work` makes of the UTF-8 of an argument. Raises for a wrong type and for a refusal.
#[inline(always)]
pub fn with_bytes<'a, T>(
    module: &Module,
    object: &'a Object,
    work: impl FnOnce(&'a [u8]) -> std::result::Result<T, Error>,
) -> Result<T> {
    let input = text(module, object)?.map_err(|refusal| refusal.raise(module, None))?;
    work(input).map_err(|error| Refusal::new(error, input).raise(module, None))
}

/// As `with_bytes`, for the functions of the core that take a `str`.
pub fn with_str<'a, T>(
    module: &Module,
    object: &'a Object,
    work: impl FnOnce(&'a str) -> std::result::Result<T, Error>,
) -> Result<T> {
    with_bytes(module, object, |input| work(internal::decode(input)?))
}
