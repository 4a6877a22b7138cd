//! The way in from the interpreter: arguments, the panic guard, and the tables of functions and methods.

use std::cell::UnsafeCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use pyo3_ffi as ffi;

use super::module::Module;
use super::object::{Exception, Object, Python, Result, returned};

/// A definition that C takes by a mutable pointer.
#[repr(transparent)]
pub struct Definition<T: ?Sized>(pub UnsafeCell<T>);

// SAFETY: Rust only hands out the address. Interpreters share such definitions by design.
unsafe impl<T: ?Sized> Sync for Definition<T> {}
// SAFETY: as above.
unsafe impl<T: ?Sized> Send for Definition<T> {}

pub type Table = Definition<[ffi::PyMethodDef]>;

/// Runs `work` for the interpreter, and turns a panic into a `SystemError`.
///
/// # Safety
///
/// The thread must be attached.
#[inline(always)]
pub(super) unsafe fn guard<T>(work: impl FnOnce(Python) -> Result<T>) -> Result<T> {
    // SAFETY: the caller vouches for it.
    let python = unsafe { Python::assume_attached() };
    catch_unwind(AssertUnwindSafe(|| work(python)))
        .unwrap_or_else(|_| Err(python.raise(Exception::System, "precis met an internal error")))
}

/// The arguments of a call with `METH_FASTCALL | METH_KEYWORDS`, and the name of its one keyword, if it has one.
pub struct Call {
    pub name: &'static str,
    pub keyword: Option<&'static str>,
    pub receiver: *mut ffi::PyObject,
    pub values: *const *mut ffi::PyObject,
    pub positional: ffi::Py_ssize_t,
    pub keywords: *mut ffi::PyObject,
}

impl Call {
    /// Gives `work` the receiver, the positional arguments and the value of the keyword.
    ///
    /// # Safety
    ///
    /// The fields must be what the interpreter passed, and `module_of` must be safe to call with the receiver.
    #[inline(always)]
    pub unsafe fn run<const N: usize>(
        self,
        module_of: unsafe fn(&Object) -> Result<&Module>,
        work: impl FnOnce(&Module, &Object, &[Object; N], Option<&Object>) -> Result<Object>,
    ) -> *mut ffi::PyObject {
        // SAFETY: the interpreter keeps the receiver and the values alive during the call. An `Object` is a pointer.
        returned(unsafe {
            guard(|python| {
                if self.positional as usize != N {
                    return Err(wrong_count(python, self.name, N, self.positional));
                }
                let values = if N == 0 { &[] } else { slice::from_raw_parts(self.values.cast::<Object>(), N) };
                let keyword = if self.keywords.is_null() { None } else { self.keyword_value(python)? };
                let receiver = Object::borrowed(&self.receiver);
                work(module_of(receiver)?, receiver, values.try_into().expect("there are N"), keyword)
            })
        })
    }

    /// # Safety
    ///
    /// As for `run`, and `keywords` must not be null.
    #[cold]
    unsafe fn keyword_value(&self, python: Python) -> Result<Option<&Object>> {
        // SAFETY: `keywords` is a tuple of distinct names, whose values follow the positional arguments.
        unsafe {
            let names = Object::borrowed(&self.keywords).items()?;
            for name in names.iter().filter_map(Object::as_string) {
                let name = name.word()?;
                if Some(name) != self.keyword {
                    let message = format!("{}() got an unexpected keyword argument '{name}'", self.name);
                    return Err(python.raise(Exception::Type, &message));
                }
            }
            Ok((!names.is_empty()).then(|| Object::borrowed(&*self.values.offset(self.positional))))
        }
    }
}

#[cold]
fn wrong_count(python: Python, name: &str, wanted: usize, given: ffi::Py_ssize_t) -> super::Raised {
    let plural = if wanted == 1 { "" } else { "s" };
    python.raise(Exception::Type, &format!("{name}() takes {wanted} positional argument{plural} ({given} given)"))
}

/// One row of a table. A function is called with the module and its arguments, and a method has its receiver before those.
macro_rules! entry {
    (function $($rest:tt)*) => { $crate::cpython::call::entry!(@ of_module "$module" receiver [] $($rest)*) };
    (method $($rest:tt)*) => { $crate::cpython::call::entry!(@ of_instance "$self" receiver [receiver] $($rest)*) };
    (@ $module_of:ident $self_name:literal $receiver:ident [$($first:ident)?]
        $file:ident::$name:ident($($argument:ident),* $(; $keyword:ident = $default:literal)?) $doc:literal) => {{
        unsafe extern "C" fn enter(
            receiver: *mut pyo3_ffi::PyObject,
            values: *const *mut pyo3_ffi::PyObject,
            positional: pyo3_ffi::Py_ssize_t,
            keywords: *mut pyo3_ffi::PyObject,
        ) -> *mut pyo3_ffi::PyObject {
            let (name, keyword) = (stringify!($name), None$(.or(Some(stringify!($keyword))))?);
            let call = $crate::cpython::call::Call { name, keyword, receiver, values, positional, keywords };
            #[allow(unused_variables)]
            let work = |module: &$crate::cpython::Module,
                        $receiver: &$crate::cpython::Object,
                        [$($argument),*]: &[$crate::cpython::Object; <[&str]>::len(&[$(stringify!($argument)),*])],
                        value: Option<&$crate::cpython::Object>| {
                $(let $keyword = value;)?
                $file::$name(module, $($first,)? $($argument,)* $($keyword)?)
            };
            // SAFETY: only the interpreter calls this, with the receiver that the row's table is for.
            unsafe { call.run($crate::cpython::Module::$module_of, work) }
        }
        pyo3_ffi::PyMethodDef {
            ml_name: concat!(stringify!($name), "\0").as_ptr().cast(),
            ml_meth: pyo3_ffi::PyMethodDefPointer { PyCFunctionFastWithKeywords: enter },
            ml_flags: pyo3_ffi::METH_FASTCALL | pyo3_ffi::METH_KEYWORDS,
            // `inspect.signature` reads the first line.
            ml_doc: concat!(
                stringify!($name), "(", $self_name, $(", ", stringify!($argument),)* ", /",
                $(", *, ", stringify!($keyword), "=", $default,)? ")\n--\n\n", $doc, "\0"
            ).as_ptr().cast(),
        }
    }};
}

/// Declares the module's contents, and the function by which Python imports it.
macro_rules! module {
    (
        $(#[$about:meta])*
        shared { $($s_file:ident::$s_name:ident($($s_arguments:tt)*) $s_doc:literal;)* }
        functions { $($f_file:ident::$f_name:ident $f_arguments:tt $f_doc:literal;)* }
        methods { $($m_file:ident::$m_name:ident $m_arguments:tt $m_doc:literal;)* }
        new = $new:path;
        constants = $constants:path;
    ) => {
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        unsafe extern "C" fn PyInit__precis() -> *mut pyo3_ffi::PyObject {
            use std::cell::UnsafeCell;

            use $crate::cpython::call::{Definition, entry};
            use $crate::cpython::module::{Contents, define};

            static FUNCTIONS: Definition<[pyo3_ffi::PyMethodDef; <[&str]>::len(&[$($s_doc,)* $($f_doc),*]) + 1]> = Definition(UnsafeCell::new([
                $(entry!(function $s_file::$s_name(profile, $($s_arguments)*) $s_doc),)*
                $(entry!(function $f_file::$f_name $f_arguments $f_doc),)*
                pyo3_ffi::PyMethodDef::zeroed(),
            ]));
            static METHODS: Definition<[pyo3_ffi::PyMethodDef; <[&str]>::len(&[$($s_doc,)* $($m_doc),*]) + 1]> = Definition(UnsafeCell::new([
                $(entry!(method $s_file::$s_name($($s_arguments)*) $s_doc),)*
                $(entry!(method $m_file::$m_name $m_arguments $m_doc),)*
                pyo3_ffi::PyMethodDef::zeroed(),
            ]));
            // SAFETY: only the interpreter calls this, and each table is of its kind and ends in a row of zeros.
            unsafe { define(Contents { functions: &FUNCTIONS, methods: &METHODS, new: $new, constants: $constants }) }
        }
    };
}

pub(crate) use {entry, module};
