//! Finding, making and freeing profiles.

use std::ffi::{CStr, c_char};
use std::ptr;

use precis_core::{Profile, internal};

use crate::call::{contain, guard, print, require, store};
use crate::error::{Failure, precis_error};
use crate::status::precis_status;

/// The rules for one kind of string. It is immutable, and threads can share it.
pub struct precis_profile {
    // Never made: a pointer to this is a pointer to the core's `Profile`.
    _opaque: [u8; 0],
}

/// # Safety
///
/// `profile` is NULL, or came from this library and is not freed.
#[inline(always)]
pub(crate) unsafe fn borrow<'a>(profile: *const precis_profile) -> Result<&'a Profile, Failure> {
    // SAFETY: the caller vouches for `profile`.
    unsafe { profile.cast::<Profile>().as_ref().ok_or(Failure::NULL) }
}

/// ---- Profiles --------------------------------------------------------------------------------------
///
/// The built-in profile with this name, in any letter case, or NULL if there is none. It needs no freeing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_profile_get(name: *const c_char) -> *const precis_profile {
    let find = || {
        require(name).ok()?;
        // SAFETY: the caller vouches for `name`.
        Profile::get(unsafe { CStr::from_ptr(name) }.to_str().ok()?)
    };
    contain(find).flatten().map_or(ptr::null(), |profile| ptr::from_ref(profile).cast())
}

/// Makes a profile from a line such as "UsernameCaseMapped,unicode=6.3". Free it with precis_profile_free.
/// A bad line is PRECIS_ERR_PROFILE, and precis_error_message says what would be accepted.
/// On any failure `*profile` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_profile_new(
    spec: *const c_char,
    profile: *mut *mut precis_profile,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        store(profile, ptr::null_mut());
        guard(error, || {
            require(spec)?;
            require(profile)?;
            // No valid line has anything but ASCII, so a replacement character can only lead to an error.
            let made: Profile = CStr::from_ptr(spec).to_string_lossy().parse()?;
            profile.write(Box::into_raw(Box::new(made)).cast());
            Ok(())
        })
    }
}

/// Frees a profile of precis_profile_new. NULL and built-in profiles are ignored. No other call may be using
/// the profile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_profile_free(profile: *mut precis_profile) {
    let profile = profile.cast::<Profile>();
    if !profile.is_null() && !internal::is_built_in(profile) {
        // SAFETY: any other profile came from the `Box` in `precis_profile_new`.
        drop(unsafe { Box::from_raw(profile) });
    }
}

/// Writes the line that precis_profile_new reads back to this profile, as snprintf does, and returns its length.
/// A NULL profile gives the empty string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_profile_line(
    profile: *const precis_profile,
    out: *mut c_char,
    out_size: usize,
) -> usize {
    // SAFETY: the caller vouches for the pointers.
    unsafe { print(out, out_size, |f| borrow(profile).map_or(Ok(()), |profile| write!(f, "{profile}"))) }
}
