//! The calls that run Python code.
//!
//! Such code may give up the GIL. If the interpreter is shutting down by the time that a daemon thread wants it back,
//! CPython before 3.14 ends that thread with `pthread_exit`. That unwinds the stack, and the process would abort at our
//! panic guard. So the thread sleeps here until the process ends, as it does in later versions of CPython.

#![allow(non_snake_case, reason = "the functions have CPython's names")]

#[cfg(not(unix))]
pub use pyo3_ffi::{PyImport_ImportModule, PyIter_Next, PyObject_CallObject, PyObject_GetIter};

#[cfg(unix)]
struct SleepIfUnwound;

#[cfg(unix)]
impl Drop for SleepIfUnwound {
    fn drop(&mut self) {
        loop {
            std::thread::park();
        }
    }
}

macro_rules! guarded {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        /// # Safety
        ///
        /// As for CPython's function of this name.
        #[cfg(unix)]
        pub unsafe fn $name($($argument: $type),*) -> *mut pyo3_ffi::PyObject {
            unsafe extern "C-unwind" {
                fn $name($($argument: $type),*) -> *mut pyo3_ffi::PyObject;
            }
            let guard = SleepIfUnwound;
            // SAFETY: the caller's promises are the same.
            let result = unsafe { $name($($argument),*) };
            std::mem::forget(guard);
            result
        }
    )*};
}

guarded! {
    PyImport_ImportModule(name: *const std::ffi::c_char);
    PyIter_Next(iterator: *mut pyo3_ffi::PyObject);
    PyObject_CallObject(callable: *mut pyo3_ffi::PyObject, arguments: *mut pyo3_ffi::PyObject);
    PyObject_GetIter(object: *mut pyo3_ffi::PyObject);
}
