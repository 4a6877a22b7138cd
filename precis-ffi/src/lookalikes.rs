//! Keys for strings that look alike.

use std::ffi::c_char;

use precis_core::internal;

use crate::call::guard;
use crate::destination::Destination;
use crate::error::precis_error;
use crate::status::precis_status;

/// ---- Look-alikes -----------------------------------------------------------------------------------
///
/// Writes a key that is the same for strings that look alike: the internal skeleton of UTS #39. It may change with the
/// Unicode version. It follows the conventions of precis_enforce.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_skeleton(
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        let destination = Destination::new(out, out_size, out_len);
        guard(error, || {
            destination.with_input(text, text_len, |input| {
                internal::with_skeleton(input, |skeleton| destination.write(skeleton))?.or_fail()
            })
        })
    }
}
