//! Multi-phase initialization (PEP 489): each import makes a module with a state and a class of its own.

use std::cell::UnsafeCell;
use std::ffi::{CStr, c_int, c_void};
use std::ops::Deref;
use std::ptr::null_mut;
use std::sync::OnceLock;

use precis_core::{PROFILES, Profile};
use pyo3_ffi as ffi;

use super::call::{Definition, Table, guard};
use super::class;
use super::object::{Exception, Object, Python, Raised, Result};

/// What the module is made of. None of it is a Python object.
pub struct Contents {
    pub functions: &'static Table,
    pub methods: &'static Table,
    /// Takes the positional arguments of `Profile()`, and its keywords.
    pub new: fn(&Module, &[Object], Option<&Object>) -> Result<Profile>,
    #[allow(clippy::type_complexity, reason = "it is said once")]
    pub constants: fn(&Module) -> Result<Vec<(&'static CStr, Object)>>,
}

/// The objects that one import of the module owns. They do not change until it is freed.
pub struct Module {
    python: Python,
    pub error_class: Object,
    pub parts_class: Object,
    pub profile_class: Object,
    /// The interned name of each of `PROFILES`.
    pub profile_names: Vec<Object>,
}

impl Deref for Module {
    type Target = Python;

    fn deref(&self) -> &Python {
        &self.python
    }
}

/// The interpreter fills this with zeros, which is `None`.
type State = Option<Box<Module>>;

static DEFINED: OnceLock<(Definition<ffi::PyModuleDef>, Contents)> = OnceLock::new();

pub(super) fn contents() -> &'static Contents {
    &DEFINED.get().expect("a module is defined before it is made").1
}

impl Module {
    /// # Safety
    ///
    /// `module` must have been made from our definition.
    #[inline]
    pub unsafe fn of_module(module: &Object) -> Result<&Self> {
        // SAFETY: the state lives as long as the module.
        unsafe { Self::of_state(ffi::PyModule_GetState(module.as_ptr())) }
    }

    /// # Safety
    ///
    /// `instance` must be a `Profile`.
    #[inline]
    pub unsafe fn of_instance(instance: &Object) -> Result<&Self> {
        // SAFETY: the instance keeps its class alive, and that keeps the module.
        unsafe { Self::of_state(ffi::PyType_GetModuleState(ffi::Py_TYPE(instance.as_ptr()))) }
    }

    /// # Safety
    ///
    /// `state` must be null, or a `State` that lives for `'a`.
    #[inline]
    pub(super) unsafe fn of_state<'a>(state: *mut c_void) -> Result<&'a Self> {
        // SAFETY: the caller vouches for it, and was called by the interpreter.
        unsafe {
            let module = state.cast::<State>().as_ref().and_then(Option::as_deref);
            module.ok_or_else(|| Python::assume_attached().raise(Exception::System, "precis is not imported"))
        }
    }
}

/// # Safety
///
/// The thread must be attached, and the tables must be those that `module!` writes.
pub unsafe fn define(contents: Contents) -> *mut ffi::PyObject {
    let (definition, _) = DEFINED.get_or_init(|| {
        let definition = ffi::PyModuleDef {
            m_base: ffi::PyModuleDef_HEAD_INIT,
            m_name: c"_precis".as_ptr(),
            m_doc: c"The extension module behind precis.".as_ptr(),
            m_size: size_of::<State>() as _,
            m_methods: contents.functions.0.get().cast(),
            m_slots: slots().leak().as_mut_ptr(),
            m_traverse: Some(traverse),
            // The class's own clearing breaks the cycle between it and the module, so the state need never change.
            m_clear: None,
            m_free: Some(free),
        };
        (Definition(UnsafeCell::new(definition)), contents)
    });
    // SAFETY: the definition is complete, and lives for ever.
    unsafe { ffi::PyModuleDef_Init(definition.0.get()) }
}

/// One wheel serves many versions, and each refuses the slots of later ones.
fn slots() -> Vec<ffi::PyModuleDef_Slot> {
    const OWN_GIL_SUPPORTED: (c_int, usize) = (3, 2);
    const GIL_NOT_USED: (c_int, usize) = (4, 1);
    // SAFETY: the call gives a static string.
    let version = unsafe { CStr::from_ptr(ffi::Py_GetVersion()) }.to_string_lossy();
    let minor: u32 = version.split('.').nth(1).and_then(|minor| minor.parse().ok()).unwrap_or(0);
    let mut slots = vec![ffi::PyModuleDef_Slot { slot: ffi::Py_mod_exec, value: execute as *mut c_void }];
    for (since, (slot, value)) in [(12, OWN_GIL_SUPPORTED), (13, GIL_NOT_USED)] {
        if minor >= since {
            slots.push(ffi::PyModuleDef_Slot { slot, value: std::ptr::without_provenance_mut(value) });
        }
    }
    slots.push(ffi::PyModuleDef_Slot { slot: 0, value: null_mut() });
    slots
}

unsafe extern "C" fn execute(module: *mut ffi::PyObject) -> c_int {
    // SAFETY: the interpreter calls this once for a module, with its state allocated and not yet in use.
    let result = unsafe {
        guard(|python| {
            let (object, types) = (Object::borrowed(&module), python.import(c"precis._types")?);
            let state = Module {
                python,
                error_class: types.get(c"PrecisError")?,
                parts_class: types.get(c"JidParts")?,
                profile_class: class::create(object)?,
                profile_names: PROFILES.iter().map(|name| python.interned(&name.to_string())).collect::<Result<_>>()?,
            };
            object.set(c"Profile", &state.profile_class)?;
            (contents().constants)(&state)?.iter().try_for_each(|(name, value)| object.set(name, value))?;
            ffi::PyModule_GetState(module).cast::<State>().write(Some(Box::new(state)));
            Ok(())
        })
    };
    result.map_or_else(|Raised| -1, |()| 0)
}

unsafe extern "C" fn traverse(module: *mut ffi::PyObject, visit: ffi::visitproc, argument: *mut c_void) -> c_int {
    // SAFETY: the interpreter calls this only for a module whose state is allocated.
    unsafe {
        let Some(state) = &*ffi::PyModule_GetState(module).cast::<State>() else { return 0 };
        let classes = [&state.error_class, &state.parts_class, &state.profile_class];
        classes.into_iter().map(|class| visit(class.as_ptr(), argument)).find(|&status| status != 0).unwrap_or(0)
    }
}

unsafe extern "C" fn free(module: *mut c_void) {
    // SAFETY: as in `traverse`. Nothing can reach the module any more.
    drop(unsafe { (*ffi::PyModule_GetState(module.cast()).cast::<State>()).take() });
}
