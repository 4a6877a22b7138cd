//! The class `Profile`: its memory, and its behaviour as a value.

use std::ffi::{CStr, c_int, c_void};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ptr::null_mut;

use precis_core::Profile;
use pyo3_ffi as ffi;

use super::call::guard;
use super::module::{Module, contents};
use super::object::{Object, Python, Result, returned};

const DOC: &CStr = c"Profile(profile, /, **options)\n--\n\n\
    The rules for one kind of string: a name or a whole profile line, and further options as keywords.\n\n\
    It is immutable, hashable and picklable, and `str()` gives its line. A bad name or option is a `ValueError`.";

#[repr(C)]
struct Instance {
    base: ffi::PyObject,
    /// `None` only if `object.__new__` was made to go round `new`.
    profile: Option<Box<Profile>>,
}

impl Object {
    /// The rules of a `Profile`. One from an earlier import will do, since all such classes have one table of methods.
    #[inline]
    pub fn as_profile(&self) -> Option<&Profile> {
        // SAFETY: only `create` gives a class that table, and it allows no subclass. An instance never changes.
        unsafe {
            let methods = ffi::PyType_GetSlot(ffi::Py_TYPE(self.as_ptr()), ffi::Py_tp_methods);
            let is_profile = methods == contents().methods.0.get().cast();
            is_profile.then(|| (*self.as_ptr().cast::<Instance>()).profile.as_deref())?
        }
    }
}

/// # Safety
///
/// `module` must have been made from our definition.
pub(super) unsafe fn create(module: &Object) -> Result<Object> {
    let mut slots = [
        (ffi::Py_tp_doc, DOC.as_ptr() as *mut c_void),
        (ffi::Py_tp_methods, contents().methods.0.get().cast()),
        (ffi::Py_tp_new, new as ffi::newfunc as *mut c_void),
        (ffi::Py_tp_dealloc, free as ffi::destructor as *mut c_void),
        (ffi::Py_tp_str, line as ffi::reprfunc as *mut c_void),
        (ffi::Py_tp_repr, representation as ffi::reprfunc as *mut c_void),
        (ffi::Py_tp_hash, hash as ffi::hashfunc as *mut c_void),
        (ffi::Py_tp_richcompare, compare as ffi::richcmpfunc as *mut c_void),
        (0, null_mut()),
    ]
    .map(|(slot, pfunc)| ffi::PyType_Slot { slot, pfunc });
    let mut spec = ffi::PyType_Spec {
        name: c"precis.Profile".as_ptr(),
        basicsize: size_of::<Instance>() as c_int,
        itemsize: 0,
        flags: ffi::Py_TPFLAGS_DEFAULT as _,
        slots: slots.as_mut_ptr(),
    };
    // SAFETY: each slot has the type that its number calls for, and what the class goes on pointing to is static.
    unsafe { Object::owned(ffi::PyType_FromModuleAndSpec(module.as_ptr(), &mut spec, null_mut())) }
}

unsafe extern "C" fn new(
    class: *mut ffi::PyTypeObject,
    arguments: *mut ffi::PyObject,
    keywords: *mut ffi::PyObject,
) -> *mut ffi::PyObject {
    // SAFETY: the interpreter passes our class, a tuple, and a dict or null. A new instance is filled with zeros.
    returned(unsafe {
        guard(|_| {
            let module = Module::of_state(ffi::PyType_GetModuleState(class))?;
            let keywords = (!keywords.is_null()).then(|| Object::borrowed(&keywords));
            let profile = Box::new((contents().new)(module, &Object::borrowed(&arguments).items()?, keywords)?);
            let instance = Object::owned(ffi::PyType_GenericAlloc(class, 0))?;
            (*instance.as_ptr().cast::<Instance>()).profile = Some(profile);
            Ok(instance)
        })
    })
}

unsafe extern "C" fn free(instance: *mut ffi::PyObject) {
    // SAFETY: nothing can reach the instance any more. It owns a reference to its class, which has no garbage
    // collector's header.
    unsafe {
        let class = ffi::Py_TYPE(instance);
        drop((*instance.cast::<Instance>()).profile.take());
        ffi::PyObject_Free(instance.cast());
        ffi::Py_DECREF(class.cast());
    }
}

/// # Safety
///
/// The thread must be attached, and `instance` live.
unsafe fn with_profile<T>(instance: *mut ffi::PyObject, work: impl FnOnce(Python, &Profile) -> Result<T>) -> Result<T> {
    // SAFETY: the caller vouches for both.
    unsafe {
        let instance = Object::borrowed(&instance);
        guard(|python| {
            work(python, instance.as_profile().ok_or_else(|| python.wrong_type("expected a Profile", instance))?)
        })
    }
}

unsafe extern "C" fn line(instance: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: the interpreter calls this with a live object.
    returned(unsafe { with_profile(instance, |python, profile| python.string(&profile.to_string())) })
}

unsafe extern "C" fn representation(instance: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: as in `line`.
    returned(unsafe {
        with_profile(instance, |python, profile| python.string(&format!("precis.Profile('{profile}')")))
    })
}

unsafe extern "C" fn hash(instance: *mut ffi::PyObject) -> ffi::Py_hash_t {
    let work = |_, profile: &Profile| {
        let mut hasher = DefaultHasher::new();
        profile.hash(&mut hasher);
        // -1 stands for an error.
        Ok(hasher.finish() as ffi::Py_hash_t & ffi::Py_hash_t::MAX)
    };
    // SAFETY: as in `line`.
    unsafe { with_profile(instance, work) }.unwrap_or(-1)
}

unsafe extern "C" fn compare(a: *mut ffi::PyObject, b: *mut ffi::PyObject, operator: c_int) -> *mut ffi::PyObject {
    // SAFETY: the interpreter calls this with live objects, and `NotImplemented` always is one.
    returned(unsafe {
        with_profile(a, |python, a| match (Object::borrowed(&b).as_profile(), operator) {
            (Some(b), ffi::Py_EQ) => python.boolean(a == b),
            (Some(b), ffi::Py_NE) => python.boolean(a != b),
            _ => Ok(Object::borrowed(&ffi::Py_NotImplemented()).clone()),
        })
    })
}
