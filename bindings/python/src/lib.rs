//! The extension module behind the Python package. It converts arguments and decides nothing.

mod profile;
mod text;

#[pyo3::pymodule(gil_used = false)]
mod _precis {
    use precis_core::internal::{self, Operation};
    use precis_core::{JID, Property, UNICODE_VERSION, UnicodeVersion};
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;
    use pyo3::types::{PyInt, PyList, PyTuple};

    #[pymodule_export]
    use crate::profile::PyProfile;
    use crate::profile::{self as methods, bad_profile, with_profile};
    use crate::text::{Text, refusal, transform};

    type Object<'py> = Bound<'py, PyAny>;

    #[pymodule_init]
    fn add_constants(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))?;
        module.add("UNICODE_VERSION", UNICODE_VERSION)?;
        module.add("PROFILES", PyTuple::new(module.py(), precis_core::PROFILES.iter().map(ToString::to_string))?)
    }

    /// The canonical form of `text`, to store or to hash. Raises `PrecisError` if the profile refuses it.
    #[pyfunction(signature = (profile, text, /))]
    fn enforce<'py>(profile: &Object<'py>, text: &Object<'py>) -> PyResult<Object<'py>> {
        with_profile(profile, |profile| transform(profile, Operation::Enforce, text))
    }

    /// For a PRECIS profile, the width-mapped text if its code points are allowed. For any other, as `enforce`.
    #[pyfunction(signature = (profile, text, /))]
    fn prepare<'py>(profile: &Object<'py>, text: &Object<'py>) -> PyResult<Object<'py>> {
        with_profile(profile, |profile| transform(profile, Operation::Prepare, text))
    }

    /// The string to index by. It differs from `enforce` only for Nickname.
    #[pyfunction(signature = (profile, text, /))]
    fn compare_key<'py>(profile: &Object<'py>, text: &Object<'py>) -> PyResult<Object<'py>> {
        with_profile(profile, |profile| transform(profile, Operation::CompareKey, text))
    }

    /// Whether two strings have the same key. Raises `PrecisError` if either is invalid.
    #[pyfunction(signature = (profile, a, b, /))]
    fn compare(profile: &Object<'_>, a: &Object<'_>, b: &Object<'_>) -> PyResult<bool> {
        with_profile(profile, |profile| methods::compare(profile, a, b))
    }

    /// Whether `enforce` accepts `text`.
    #[pyfunction(signature = (profile, text, /))]
    fn is_valid(profile: &Object<'_>, text: &Object<'_>) -> PyResult<bool> {
        with_profile(profile, |profile| methods::is_valid(profile, text))
    }

    /// For each row its canonical form or a `PrecisError`, worked out with the GIL released.
    #[pyfunction(signature = (profile, rows, /))]
    fn enforce_many<'py>(profile: &Object<'py>, rows: &Object<'py>) -> PyResult<Bound<'py, PyList>> {
        with_profile(profile, |profile| methods::enforce_many(profile, rows))
    }

    /// The parts of an XMPP address, enforced as the profile Jid does.
    #[pyfunction(signature = (text, /))]
    fn split_jid<'py>(text: &Object<'py>) -> PyResult<Object<'py>> {
        methods::split_jid(&JID, text)
    }

    /// A key that is the same for strings that look alike (UTS #39). It may change with the Unicode version.
    #[pyfunction(signature = (text, /))]
    fn skeleton(text: &Object<'_>) -> PyResult<String> {
        let input = Text::require(text)?;
        internal::decode(input.bytes())
            .and_then(precis_core::skeleton)
            .map_err(|error| refusal(text.py(), error, input.bytes()))
    }

    fn look_up(
        table: fn(UnicodeVersion, u32) -> Option<Property>,
        code_point: &Bound<'_, PyInt>,
        unicode: Option<&str>,
    ) -> PyResult<&'static str> {
        let version = unicode.unwrap_or(UNICODE_VERSION).parse().map_err(bad_profile)?;
        let property = code_point.extract().ok().and_then(|code_point| table(version, code_point));
        property.map(Property::as_str).ok_or_else(|| PyValueError::new_err("a code point is from 0 to 0x10FFFF"))
    }

    /// The PRECIS derived property of a code point. Those newer than the version `unicode` are UNASSIGNED.
    #[pyfunction(signature = (code_point, /, *, unicode = None))]
    fn derived_property(code_point: &Bound<'_, PyInt>, unicode: Option<&str>) -> PyResult<&'static str> {
        look_up(UnicodeVersion::derived_property, code_point, unicode)
    }

    /// The IDNA2008 derived property of a code point. Those newer than the version `unicode` are UNASSIGNED.
    #[pyfunction(signature = (code_point, /, *, unicode = None))]
    fn idna_property(code_point: &Bound<'_, PyInt>, unicode: Option<&str>) -> PyResult<&'static str> {
        look_up(UnicodeVersion::idna_property, code_point, unicode)
    }
}
