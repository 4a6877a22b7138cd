//! Words for a status and for an error.

use std::ffi::{CStr, c_char};

use precis_core::internal::Flat;

use crate::call::print;
use crate::error::{Failure, PRECIS_NO_OFFSET, precis_error};
use crate::status::*;

/// ---- Messages --------------------------------------------------------------------------------------
///
/// Writes a sentence for a person, as snprintf does: at most `out_size` bytes with the NUL, and returns the length of
/// the whole message. `out` may be NULL to ask for that. `error` is one that a call filled in; NULL gives the message
/// of PRECIS_ERR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_error_message(error: *const precis_error, out: *mut c_char, out_size: usize) -> usize {
    // SAFETY: the caller vouches for both pointers.
    unsafe {
        let null = precis_error::of(Failure::NULL);
        let error = error.as_ref().unwrap_or(&null);
        print(out, out_size, |f| {
            if let Some(refusal) = Flat::to_refusal(
                &error.detail,
                char::from_u32(error.code_point),
                Some(error.offset).filter(|&offset| offset != PRECIS_NO_OFFSET),
            ) {
                write!(f, "{refusal}")
            } else if let Some(problem) = Flat::to_profile_error(&error.detail) {
                write!(f, "{problem}")
            } else {
                f.write_str(describe(error.status).to_str().unwrap_or_default())
            }
        })
    }
}

fn describe(status: precis_status) -> &'static CStr {
    match status {
        PRECIS_OK => c"success",
        PRECIS_MISMATCH => c"the strings do not match",
        PRECIS_ERR_INVALID_UTF8 => c"the text is not valid UTF-8",
        PRECIS_ERR_EMPTY => c"the text, or a part of it, is empty",
        PRECIS_ERR_TOO_LONG => c"the text, or a part of it, is too long",
        PRECIS_ERR_DISALLOWED => c"a character is not allowed",
        PRECIS_ERR_UNASSIGNED => c"a code point is unassigned",
        PRECIS_ERR_CONTEXT => c"a character is not allowed in its context",
        PRECIS_ERR_BIDI => c"right-to-left text is arranged in a way that is not allowed",
        PRECIS_ERR_UNSTABLE => c"the text does not settle under the mappings",
        PRECIS_ERR_SYNTAX => c"the structure of the name is wrong",
        PRECIS_ERR_SCRIPT => c"a script, or a mix of scripts, is not allowed",
        PRECIS_ERR_BUFFER_TOO_SMALL => c"the output buffer is too small",
        PRECIS_ERR_PROFILE => c"the profile is not valid for this call",
        PRECIS_ERR_ARGUMENT => c"an argument is NULL or out of range",
        PRECIS_ERR_INTERNAL => c"an internal error occurred",
        _ => c"unknown status",
    }
}

/// A short description of any status. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn precis_strerror(status: precis_status) -> *const c_char {
    describe(status).as_ptr()
}
