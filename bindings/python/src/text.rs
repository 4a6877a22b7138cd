//! Python's text and errors, to and from the core's.

use precis_core::internal::{self, Operation};
use precis_core::{Error, Profile};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyString, PyType};

/// The UTF-8 of an argument. Both types are immutable, so it stays valid while the GIL is released.
pub enum Text<'a, 'py> {
    Borrowed(&'a [u8]),
    /// A `str` with lone surrogates, which are encoded as if they were characters so that the core refuses them.
    Encoded(Bound<'py, PyBytes>),
}

impl<'a, 'py> Text<'a, 'py> {
    /// The inner error is for a `str` that is too long to be worth encoding.
    #[inline]
    pub fn of(object: &'a Bound<'py, PyAny>) -> PyResult<Result<Self, Error>> {
        if let Some(string) = as_string(object) {
            // SAFETY: `string` is a live `str`. Unlike `len`, this cannot run a subclass's code.
            let characters = unsafe { pyo3::ffi::PyUnicode_GetLength(string.as_ptr()) };
            match internal::measure(characters as usize).map(|()| string.to_str()) {
                Err(error) => Ok(Err(error)),
                Ok(Ok(text)) => Ok(Ok(Self::Borrowed(text.as_bytes()))),
                Ok(Err(_)) => Self::with_surrogates(string).map(Ok),
            }
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            Ok(Ok(Self::Borrowed(bytes.as_bytes())))
        } else {
            Err(wrong_type("text must be str or bytes", object))
        }
    }

    /// As `of`, raising the inner error.
    #[inline]
    pub fn require(object: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        Self::of(object)?.map_err(|error| refusal(object.py(), error, &[]))
    }

    #[cold]
    fn with_surrogates(string: &Bound<'py, PyString>) -> PyResult<Self> {
        let encoded = string.py().get_type::<PyString>().call_method1("encode", (string, "utf-8", "surrogatepass"))?;
        Ok(Self::Encoded(encoded.cast_into()?))
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Encoded(bytes) => bytes.as_bytes(),
        }
    }
}

/// The test for the exact type is inline; that for a subclass is a call.
#[inline]
pub fn as_string<'a, 'py>(object: &'a Bound<'py, PyAny>) -> Option<&'a Bound<'py, PyString>> {
    if object.is_exact_instance_of::<PyString>() {
        // SAFETY: the type was just checked.
        Some(unsafe { object.cast_unchecked() })
    } else {
        object.cast().ok()
    }
}

#[cold]
pub fn wrong_type(expectation: &str, object: &Bound<'_, PyAny>) -> PyErr {
    object
        .get_type()
        .name()
        .map_or_else(|error| error, |name| PyTypeError::new_err(format!("{expectation}, not {name}")))
}

/// A `PrecisError`, with the offset counted in the characters of `input`.
#[cold]
pub fn refusal(py: Python<'_>, error: Error, input: &[u8]) -> PyErr {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let offset = error.offset().map(|offset| input.iter().take(offset).filter(|&&byte| byte & 0xC0 != 0x80).count());
    let error = offset.map_or(error.clone(), |offset| internal::with_offset(error, offset));
    let arguments =
        (error.to_string(), error.kind().as_str(), error.reason(), error.code_point().map(u32::from), offset);
    CLASS
        .import(py, "precis", "PrecisError")
        .and_then(|class| class.call1(arguments))
        .map_or_else(|error| error, PyErr::from_value)
}

/// The result of an operation. An unchanged `str` is returned as it is.
#[inline]
pub fn transform<'py>(
    profile: &Profile,
    operation: Operation,
    object: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let text = Text::require(object)?;
    let input = text.bytes();
    let result = internal::apply(profile, operation, input, |output| {
        if object.is_exact_instance_of::<PyString>() && output.equals_input(input) {
            object.clone()
        } else {
            output.with_str(|output| PyString::new(object.py(), output).into_any())
        }
    });
    result.map_err(|error| refusal(object.py(), error, input))
}
