//! References to objects, and the making of objects and exceptions.

use std::ffi::{CStr, c_char};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::{NonNull, null_mut};
use std::slice;

use pyo3_ffi as ffi;
use zeroize::Zeroize;

use super::foreign;

/// An exception has been set.
pub struct Raised;

pub type Result<T> = std::result::Result<T, Raised>;

pub enum Exception {
    System,
    Type,
    Value,
}

/// Proof that this thread may call the interpreter. Like an `Object`, it is neither `Send` nor `Sync`, which keeps both
/// out of `detach`. That is the one thing that most of the calls below need in order to be safe.
#[derive(Clone, Copy)]
pub struct Python(PhantomData<*mut ()>);

/// A strong reference.
#[repr(transparent)]
pub struct Object(NonNull<ffi::PyObject>);

impl Clone for Object {
    #[inline]
    fn clone(&self) -> Self {
        // SAFETY: the object is live.
        unsafe { ffi::Py_INCREF(self.as_ptr()) };
        Self(self.0)
    }
}

impl Drop for Object {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this gives up the reference that `self` owns.
        unsafe { ffi::Py_DECREF(self.as_ptr()) }
    }
}

impl Object {
    /// # Safety
    ///
    /// `pointer` must be a new reference, or null with an exception set.
    #[inline]
    pub(super) unsafe fn owned(pointer: *mut ffi::PyObject) -> Result<Self> {
        NonNull::new(pointer).map(Self).ok_or(Raised)
    }

    /// # Safety
    ///
    /// `pointer` must be a live object.
    #[inline]
    pub(super) unsafe fn borrowed(pointer: &*mut ffi::PyObject) -> &Self {
        // SAFETY: `Object` is a transparent pointer that is not null, and a shared one is never dropped.
        unsafe { &*std::ptr::from_ref(pointer).cast() }
    }

    #[inline]
    pub(super) fn as_ptr(&self) -> *mut ffi::PyObject {
        self.0.as_ptr()
    }

    #[inline]
    pub(super) fn into_ptr(self) -> *mut ffi::PyObject {
        ManuallyDrop::new(self).as_ptr()
    }

    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    #[inline]
    pub fn is_none(&self) -> bool {
        // SAFETY: this only takes an address.
        self.as_ptr() == unsafe { ffi::Py_None() }
    }

    #[inline]
    pub fn is_exact_string(&self) -> bool {
        // SAFETY: the object is live.
        unsafe { ffi::PyUnicode_CheckExact(self.as_ptr()) != 0 }
    }

    /// The object as a `str`, or as one of a subclass, whose own code is never run.
    #[inline]
    pub fn as_string(&self) -> Option<Str<'_>> {
        // SAFETY: the object is live. The test for the exact type is inline, and that for a subclass is a call.
        (self.is_exact_string() || unsafe { ffi::PyUnicode_Check(self.as_ptr()) != 0 }).then_some(Str(self))
    }

    pub fn as_bytes(&self) -> Option<&[u8]> {
        let object = self.as_ptr();
        // SAFETY: a `bytes` is immutable, and holds its data for as long as it lives.
        unsafe {
            (ffi::PyBytes_Check(object) != 0).then(|| {
                slice::from_raw_parts(ffi::PyBytes_AsString(object).cast(), ffi::PyBytes_Size(object) as usize)
            })
        }
    }

    /// The value of an `int`, or -1 if it does not fit.
    pub fn as_integer(&self) -> Option<i64> {
        // SAFETY: the object is live, and the conversion of an `int` raises nothing.
        unsafe {
            (ffi::PyLong_Check(self.as_ptr()) != 0).then(|| ffi::PyLong_AsLongLongAndOverflow(self.as_ptr(), &mut 0))
        }
    }

    pub fn class(&self) -> Self {
        // SAFETY: a live object keeps its type alive.
        unsafe { Self::borrowed(&ffi::Py_TYPE(self.as_ptr()).cast()).clone() }
    }

    pub fn get(&self, attribute: &CStr) -> Result<Self> {
        // SAFETY: the object is live, and the call gives a new reference.
        unsafe { Self::owned(ffi::PyObject_GetAttrString(self.as_ptr(), attribute.as_ptr())) }
    }

    pub fn set(&self, attribute: &CStr, value: &Self) -> Result<()> {
        // SAFETY: both objects are live.
        let status = unsafe { ffi::PyObject_SetAttrString(self.as_ptr(), attribute.as_ptr(), value.as_ptr()) };
        if status == 0 { Ok(()) } else { Err(Raised) }
    }

    pub fn call<const N: usize>(&self, arguments: [Self; N]) -> Result<Self> {
        let arguments = Python(PhantomData).tuple(arguments.into_iter().map(Ok))?;
        // SAFETY: both objects are live, the second is a tuple, and the call gives a new reference.
        unsafe { Self::owned(foreign::PyObject_CallObject(self.as_ptr(), arguments.as_ptr())) }
    }

    /// All that iterating over the object gives.
    pub fn items(&self) -> Result<Vec<Self>> {
        // SAFETY: the object is live, and both calls give new references. Null without an exception is the end.
        unsafe {
            let iterator = Self::owned(foreign::PyObject_GetIter(self.as_ptr()))?;
            let items =
                std::iter::from_fn(|| NonNull::new(foreign::PyIter_Next(iterator.as_ptr())).map(Self)).collect();
            if ffi::PyErr_Occurred().is_null() { Ok(items) } else { Err(Raised) }
        }
    }

    /// Raises the object, which is an exception.
    pub fn raise(self) -> Raised {
        // SAFETY: both objects are live. If this is no exception, Python raises a `SystemError`.
        unsafe { ffi::PyErr_SetObject(self.class().as_ptr(), self.as_ptr()) };
        Raised
    }
}

/// An object that is known to be a `str`.
#[derive(Clone, Copy)]
pub struct Str<'a>(&'a Object);

impl<'a> Str<'a> {
    /// The number of characters.
    #[inline]
    pub fn length(self) -> usize {
        // SAFETY: the object is a live `str`.
        unsafe { ffi::PyUnicode_GetLength(self.0.as_ptr()) as usize }
    }

    /// The UTF-8, or else the index of the first surrogate.
    #[inline]
    pub fn utf8(self) -> Result<std::result::Result<&'a str, usize>> {
        let mut length = 0;
        // SAFETY: a `str` is immutable, and keeps its UTF-8 for as long as it lives.
        unsafe {
            let start = ffi::PyUnicode_AsUTF8AndSize(self.0.as_ptr(), &mut length);
            if start.is_null() {
                return self.first_surrogate().map(Err);
            }
            Ok(Ok(std::str::from_utf8_unchecked(slice::from_raw_parts(start.cast(), length as usize))))
        }
    }

    /// Explains a failure to encode. With no surrogate it was a lack of memory, and that stays raised.
    #[cold]
    fn first_surrogate(self) -> Result<usize> {
        // SAFETY: the object is a live `str`, and each index is within it.
        let at = |index| unsafe { ffi::PyUnicode_ReadChar(self.0.as_ptr(), index as ffi::Py_ssize_t) };
        let index = (0..self.length()).find(|&index| char::from_u32(at(index)).is_none()).ok_or(Raised)?;
        // SAFETY: the thread is attached.
        unsafe { ffi::PyErr_Clear() };
        Ok(index)
    }

    /// The text of a name or an option. One with a surrogate is read as a word that means nothing.
    #[inline]
    pub fn word(self) -> Result<&'a str> {
        Ok(self.utf8()?.unwrap_or("\u{FFFD}"))
    }
}

impl Python {
    /// # Safety
    ///
    /// The thread must be attached to an interpreter whenever the result is used.
    #[inline]
    pub(super) unsafe fn assume_attached() -> Self {
        Self(PhantomData)
    }

    /// Lets other threads run meanwhile.
    pub fn detach<T: Send>(self, work: impl Send + FnOnce() -> T) -> T {
        struct Detached(*mut ffi::PyThreadState);
        impl Drop for Detached {
            fn drop(&mut self) {
                // SAFETY: this is the state that the same thread saved.
                unsafe { ffi::PyEval_RestoreThread(self.0) }
            }
        }
        // SAFETY: the thread is attached, and is so again when this returns or unwinds.
        let _detached = Detached(unsafe { ffi::PyEval_SaveThread() });
        work()
    }

    pub fn import(self, module: &CStr) -> Result<Object> {
        // SAFETY: the call gives a new reference.
        unsafe { Object::owned(foreign::PyImport_ImportModule(module.as_ptr())) }
    }

    #[inline]
    pub fn none(self) -> Object {
        // SAFETY: `None` is always live.
        unsafe { Object::borrowed(&ffi::Py_None()).clone() }
    }

    #[inline]
    pub fn boolean(self, value: bool) -> Result<Object> {
        // SAFETY: the call gives a new reference.
        unsafe { Object::owned(ffi::PyBool_FromLong(value.into())) }
    }

    pub fn integer(self, value: usize) -> Result<Object> {
        // SAFETY: the call gives a new reference.
        unsafe { Object::owned(ffi::PyLong_FromSize_t(value)) }
    }

    /// The object that `make` gives for the value, or `None`.
    pub fn optional<T>(self, value: Option<T>, make: fn(Self, T) -> Result<Object>) -> Result<Object> {
        value.map_or_else(|| Ok(self.none()), |value| make(self, value))
    }

    #[inline]
    pub fn string(self, text: &str) -> Result<Object> {
        if cfg!(unix) && text.len() <= WIDE_CAPACITY && !text.is_ascii() {
            return short_string(text);
        }
        // SAFETY: the pointer and the length are those of `text`, and the call gives a new reference.
        unsafe { Object::owned(ffi::PyUnicode_FromStringAndSize(text.as_ptr().cast::<c_char>(), text.len() as _)) }
    }

    /// The very object that a literal with this text is.
    pub(super) fn interned(self, text: &str) -> Result<Object> {
        let mut string = self.string(text)?.into_ptr();
        // SAFETY: the call trades a reference to a `str` for one to its twin.
        unsafe {
            ffi::PyUnicode_InternInPlace(&mut string);
            Object::owned(string)
        }
    }

    pub fn tuple(self, items: impl Iterator<Item = Result<Object>>) -> Result<Object> {
        sequence(ffi::PyTuple_New, ffi::PyTuple_SetItem, items.collect::<Result<_>>()?)
    }

    pub fn list(self, items: impl Iterator<Item = Result<Object>>) -> Result<Object> {
        sequence(ffi::PyList_New, ffi::PyList_SetItem, items.collect::<Result<_>>()?)
    }

    #[cold]
    pub fn raise(self, exception: Exception, message: &str) -> Raised {
        let Ok(message) = self.string(message) else { return Raised };
        // SAFETY: the built-in classes are always live, and so is the message.
        unsafe {
            let class = match exception {
                Exception::System => ffi::PyExc_SystemError,
                Exception::Type => ffi::PyExc_TypeError,
                Exception::Value => ffi::PyExc_ValueError,
            };
            ffi::PyErr_SetObject(class, message.as_ptr());
        }
        Raised
    }

    /// Raises a `TypeError` that names the type of the object, and never its value.
    #[cold]
    pub fn wrong_type(self, expectation: &str, object: &Object) -> Raised {
        let Ok(name) = object.class().get(c"__name__") else { return Raised };
        let Ok(name) = name.as_string().map_or(Ok("?"), Str::word) else { return Raised };
        self.raise(Exception::Type, &format!("{expectation}, not {name}"))
    }
}

const WIDE_CAPACITY: usize = 256;

/// Python's UTF-8 decoder starts from ASCII, then widens and shrinks its string, and frees each draft unwiped. From code
/// points it allocates once.
fn short_string(text: &str) -> Result<Object> {
    let mut wide = [MaybeUninit::<u32>::uninit(); WIDE_CAPACITY];
    let length = wide.iter_mut().zip(text.chars()).map(|(slot, character)| slot.write(character.into())).count();
    // SAFETY: `length` code points were just written. On Unix, a `wchar_t` is one.
    unsafe {
        let wide = slice::from_raw_parts_mut(wide.as_mut_ptr().cast::<u32>(), length);
        let string = Object::owned(ffi::PyUnicode_FromWideChar(wide.as_ptr().cast(), length as _));
        wide.zeroize();
        string
    }
}

/// The items are made beforehand, since making one may run Python code, which must not meet an unfinished sequence.
fn sequence(
    new: unsafe extern "C" fn(ffi::Py_ssize_t) -> *mut ffi::PyObject,
    set: unsafe extern "C" fn(*mut ffi::PyObject, ffi::Py_ssize_t, *mut ffi::PyObject) -> std::ffi::c_int,
    items: Vec<Object>,
) -> Result<Object> {
    // SAFETY: each place of the new sequence is set once, which takes over the item's reference and cannot fail.
    unsafe {
        let sequence = Object::owned(new(items.len() as _))?;
        for (index, item) in items.into_iter().enumerate() {
            set(sequence.as_ptr(), index as _, item.into_ptr());
        }
        Ok(sequence)
    }
}

/// What a function gives back to the interpreter.
#[inline]
pub(super) fn returned(result: Result<Object>) -> *mut ffi::PyObject {
    result.map_or(null_mut(), Object::into_ptr)
}
