//! The class `Profile`, and the operations that it shares with the module.

use std::borrow::Cow;

use precis_core::internal::{self, Operation};
use precis_core::{Profile, ProfileError};
use pyo3::exceptions::{PyBaseException, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyList, PyString, PyType};

use crate::text::{Text, as_string, refusal, transform, wrong_type};

/// The rules for one kind of string: a name or a whole profile line, and further options as keywords.
///
/// It is immutable, hashable and picklable, and `str()` gives its line. A bad name or option is a `ValueError`.
#[pyclass(name = "Profile", module = "precis", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub struct PyProfile(Box<Profile>);

pub fn bad_profile(error: ProfileError) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Lends `work` the profile of a name, a line or a `Profile`.
#[inline]
pub fn with_profile<R>(object: &Bound<'_, PyAny>, work: impl FnOnce(&Profile) -> PyResult<R>) -> PyResult<R> {
    let parsed;
    let profile = if let Some(line) = as_string(object) {
        match line.to_str().ok().and_then(Profile::get) {
            Some(profile) => profile,
            None => {
                parsed = parse(line)?;
                &parsed
            }
        }
    } else {
        &object.cast::<PyProfile>().map_err(|_| wrong_type("profile must be str or Profile", object))?.get().0
    };
    work(profile)
}

#[inline(never)]
fn parse(line: &Bound<'_, PyString>) -> PyResult<Box<Profile>> {
    line.to_string_lossy().parse().map(Box::new).map_err(bad_profile)
}

pub fn compare(profile: &Profile, a: &Bound<'_, PyAny>, b: &Bound<'_, PyAny>) -> PyResult<bool> {
    let (first, second) = (Text::require(a)?, Text::of(b)?);
    let (first, second) = (first.bytes(), second.as_ref().map(Text::bytes));
    second.map_err(Clone::clone).and_then(|second| internal::compare(profile, first, second)).map_err(|error| {
        match internal::check_key(profile, first) {
            Err(own) => refusal(a.py(), own, first),
            Ok(()) => refusal(a.py(), error, second.unwrap_or_default()),
        }
    })
}

pub fn is_valid(profile: &Profile, text: &Bound<'_, PyAny>) -> PyResult<bool> {
    Ok(Text::of(text)?.and_then(|text| internal::apply(profile, Operation::Enforce, text.bytes(), |_| ())).is_ok())
}

pub fn enforce_many<'py>(profile: &Profile, rows: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
    let py = rows.py();
    if rows.is_instance_of::<PyString>() || rows.is_instance_of::<PyBytes>() {
        return Err(wrong_type("rows must be an iterable of texts", rows));
    }
    // These references keep each text alive even if another thread empties `rows`.
    let objects = rows.try_iter()?.collect::<PyResult<Vec<_>>>()?;
    let texts = objects.iter().map(Text::of).collect::<PyResult<Vec<_>>>()?;
    let inputs: Vec<_> = texts.iter().map(|text| text.as_ref().map(Text::bytes)).collect();
    let outputs: Vec<Result<Cow<str>, _>> = py.detach(|| {
        inputs.iter().map(|input| profile.enforce(internal::decode(input.map_err(Clone::clone)?)?)).collect()
    });
    let items = outputs.into_iter().zip(inputs.iter().zip(&objects)).map(|(output, (input, object))| match output {
        Ok(Cow::Borrowed(_)) if object.is_exact_instance_of::<PyString>() => Ok(object.clone()),
        Ok(output) => Ok(PyString::new(py, &output).into_any()),
        Err(error) => as_item(py, refusal(py, error, input.unwrap_or_default())),
    });
    PyList::new(py, items.collect::<PyResult<Vec<_>>>()?)
}

/// A refusal becomes an item. Any other error, such as an interrupt while one was being made, is raised.
fn as_item(py: Python<'_>, error: PyErr) -> PyResult<Bound<'_, PyAny>> {
    if !error.is_instance_of::<PyValueError>(py) {
        return Err(error);
    }
    let value: Py<PyBaseException> = error.into_value(py);
    Ok(value.into_bound(py).into_any())
}

pub fn split_jid<'py>(profile: &Profile, object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (py, text) = (object.py(), Text::require(object)?);
    let refused = |error| refusal(py, error, text.bytes());
    let parts = profile.split_jid(internal::decode(text.bytes()).map_err(refused)?);
    let parts =
        parts.ok_or_else(|| PyValueError::new_err(format!("split_jid takes Jid or JidRfc6122, not {profile}")))?;
    let parts = parts.map_err(refused)?;
    CLASS.import(py, "precis", "JidParts")?.call1((parts.localpart(), parts.domainpart(), parts.resourcepart()))
}

#[pymethods]
impl PyProfile {
    #[new]
    #[pyo3(signature = (profile, /, **options))]
    fn new(profile: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let base = with_profile(profile, |profile| Ok(Box::new(profile.clone())))?;
        let Some(options) = options else { return Ok(Self(base)) };
        let known: Vec<_> = internal::catalogue().flat_map(|(_, _, options)| options).collect();
        let line = profile.py().import("precis._line")?.call_method1("extend", (base.to_string(), options, known))?;
        parse(line.cast()?).map(Self)
    }

    /// The canonical form of `text`, to store or to hash.
    #[pyo3(signature = (text, /))]
    fn enforce<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        transform(&self.0, Operation::Enforce, text)
    }

    /// For a PRECIS profile, the width-mapped text if its code points are allowed. For any other, as `enforce`.
    #[pyo3(signature = (text, /))]
    fn prepare<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        transform(&self.0, Operation::Prepare, text)
    }

    /// The string to index by. It differs from `enforce` only for Nickname.
    #[pyo3(signature = (text, /))]
    fn compare_key<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        transform(&self.0, Operation::CompareKey, text)
    }

    /// Whether two strings have the same key. Raises `PrecisError` if either is invalid.
    #[pyo3(signature = (a, b, /))]
    fn compare(&self, a: &Bound<'_, PyAny>, b: &Bound<'_, PyAny>) -> PyResult<bool> {
        compare(&self.0, a, b)
    }

    /// Whether `enforce` accepts `text`.
    #[pyo3(signature = (text, /))]
    fn is_valid(&self, text: &Bound<'_, PyAny>) -> PyResult<bool> {
        is_valid(&self.0, text)
    }

    /// For each row its canonical form or a `PrecisError`, worked out with the GIL released.
    #[pyo3(signature = (rows, /))]
    fn enforce_many<'py>(&self, rows: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        enforce_many(&self.0, rows)
    }

    /// The enforced parts of an XMPP address. The profile must be Jid or JidRfc6122.
    #[pyo3(signature = (text, /))]
    fn split_jid<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        split_jid(&self.0, text)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("precis.Profile('{}')", self.0)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.0.to_string(),))
    }
}
