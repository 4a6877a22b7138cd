//! The operations on text.

use std::ffi::c_char;
use std::ops::Range;
use std::ptr;

use precis_core::internal::{self, Layout, Operation};

use crate::call::{free, guard, malloc, read, require, store};
use crate::destination::Destination;
use crate::error::{Failure, PRECIS_NO_OFFSET, precis_error};
use crate::profile::{borrow, precis_profile};
use crate::status::{PRECIS_ERR_INTERNAL, PRECIS_ERR_PROFILE, PRECIS_MISMATCH, precis_status};

/// As a length: the text ends at its first NUL byte.
pub const PRECIS_NUL_TERMINATED: usize = usize::MAX;

/// A part of the output, in bytes. An absent part has the offset PRECIS_NO_OFFSET and the length 0.
#[repr(C)]
pub struct precis_span {
    /// Where it starts.
    pub offset: usize,
    /// How long it is.
    pub length: usize,
}

/// The parts of an enforced XMPP address.
#[repr(C)]
pub struct precis_jid {
    /// Before the "@", if there is one.
    pub localpart: precis_span,
    /// Always present.
    pub domainpart: precis_span,
    /// After the "/", if there is one.
    pub resourcepart: precis_span,
}

/// The operation is a constant so that each entry point has a panic guard of its own, which is then inlined.
///
/// # Safety
///
/// As for `precis_enforce`.
#[inline(always)]
unsafe fn run<const OPERATION: usize>(
    profile: *const precis_profile,
    text: *const c_char,
    text_len: usize,
    destination: Destination,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe { guard(error, move || destination.fill(borrow(profile)?, Operation::ALL[OPERATION], text, text_len)) }
}

/// Writes the canonical form of `text`, to store or to hash, and a NUL. `*out_len` is its length without the NUL.
///
/// If they do not fit, the status is PRECIS_ERR_BUFFER_TOO_SMALL and `*out_len` is that length all the same; so a NULL
/// `out` of size 0 asks for it. After any other failure `*out_len` is 0. On any failure `out` is untouched.
/// `out` may be the same buffer as `text`. For text of up to 256 bytes, nothing is allocated, unless a custom
/// `map` lengthens it.
///
/// # Safety
///
/// `text` has `text_len` bytes, and `out` has room for `out_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_enforce(
    profile: *const precis_profile,
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        run::<{ Operation::Enforce as usize }>(profile, text, text_len, Destination::new(out, out_size, out_len), error)
    }
}

/// For a PRECIS profile, writes the width-mapped text if its code points are allowed. For any other it is the same as
/// precis_enforce, whose conventions it follows.
///
/// # Safety
///
/// As for precis_enforce.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_prepare(
    profile: *const precis_profile,
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        run::<{ Operation::Prepare as usize }>(profile, text, text_len, Destination::new(out, out_size, out_len), error)
    }
}

/// Writes the string to index by. Only for Nickname does it differ from precis_enforce, whose conventions it follows.
///
/// # Safety
///
/// As for precis_enforce.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_compare_key(
    profile: *const precis_profile,
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        run::<{ Operation::CompareKey as usize }>(
            profile,
            text,
            text_len,
            Destination::new(out, out_size, out_len),
            error,
        )
    }
}

/// As precis_enforce, into new memory. Free `*out` with precis_free. On any failure it is NULL.
///
/// # Safety
///
/// `text` has `text_len` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_enforce_alloc(
    profile: *const precis_profile,
    text: *const c_char,
    text_len: usize,
    out: *mut *mut c_char,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers, and the new memory has room for the output and its NUL.
    unsafe {
        store(out, ptr::null_mut());
        store(out_len, 0);
        guard(error, || {
            require(out)?;
            internal::apply(borrow(profile)?, Operation::Enforce, read(text, text_len)?, |output| {
                let memory = malloc(output.len() + 1).cast::<c_char>();
                require(memory).map_err(|_| Failure::Plain(PRECIS_ERR_INTERNAL, &c"out_of_memory"))?;
                out.write(memory);
                Destination::new(memory, output.len() + 1, out_len).write(output).or_fail()
            })?
        })
    }
}

/// Frees a string of precis_enforce_alloc. NULL is ignored.
///
/// # Safety
///
/// The string is not used afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_free(text: *mut c_char) {
    // SAFETY: the string came from `malloc`.
    unsafe { free(text.cast()) }
}

/// PRECIS_OK if both strings are valid and have the same key, PRECIS_MISMATCH if their keys differ, and otherwise the
/// error of `a` or else of `b`. Comparing two keys of one length takes constant time; working them out does not.
///
/// # Safety
///
/// `a` has `a_len` bytes, and `b` has `b_len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_compare(
    profile: *const precis_profile,
    a: *const c_char,
    a_len: usize,
    b: *const c_char,
    b_len: usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guard(error, || {
            let (profile, a) = (borrow(profile)?, read(a, a_len)?);
            let b = match read(b, b_len) {
                // The error of `a` comes first even where `b` is too long to look at.
                Err(Failure::Refused(error)) => {
                    return Err(internal::check_key(profile, a).err().unwrap_or(error).into());
                }
                b => b?,
            };
            let matches = internal::compare(profile, a, b)?;
            if matches { Ok(()) } else { Err(Failure::Plain(PRECIS_MISMATCH, &c"mismatch")) }
        })
    }
}

/// As precis_enforce, and says where in `out` each part of the address is. On any failure `*parts` is untouched.
/// The profile must be Jid or JidRfc6122, with any options; another is PRECIS_ERR_PROFILE.
///
/// # Safety
///
/// As for precis_enforce.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_split_jid(
    profile: *const precis_profile,
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    parts: *mut precis_jid,
    error: *mut precis_error,
) -> precis_status {
    let span = |part: Option<Range<usize>>| precis_span {
        offset: part.as_ref().map_or(PRECIS_NO_OFFSET, |part| part.start),
        length: part.map_or(0, |part| part.len()),
    };
    // SAFETY: the caller vouches for the pointers, and `fill` wrote `length` bytes to `out`.
    unsafe {
        let mut length = 0;
        let destination = Destination::new(out, out_size, &raw mut length);
        let status = guard(error, || {
            require(parts)?;
            if !internal::is_address(borrow(profile)?) {
                return Err(Failure::Plain(PRECIS_ERR_PROFILE, &c"not_an_address_profile"));
            }
            destination.fill(borrow(profile)?, Operation::Enforce, text, text_len)?;
            let Layout { local, domain, resource } = Layout::of(std::slice::from_raw_parts(out.cast(), length));
            parts.write(precis_jid {
                localpart: span(local),
                domainpart: span(Some(domain)),
                resourcepart: span(resource),
            });
            Ok(())
        });
        store(out_len, length);
        status
    }
}

/// Writes a key that is the same for strings that look alike: the internal skeleton of UTS #39. It may change with the
/// Unicode version. It follows the conventions of precis_enforce, but allocates.
///
/// # Safety
///
/// As for precis_enforce.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_skeleton(
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers, and the text is no longer borrowed when `out` is written.
    unsafe {
        let destination = Destination::new(out, out_size, out_len);
        guard(error, || {
            destination.check()?;
            let skeleton = precis_core::skeleton(internal::decode(read(text, text_len)?)?)?;
            destination.write(internal::Output::of(&skeleton)).or_fail()
        })
    }
}
