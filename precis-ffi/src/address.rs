//! XMPP addresses.

use std::ffi::c_char;

use precis_core::internal::{self, Function, Layout, Operation};

use crate::call::{guard, require, store};
use crate::destination::{Destination, precis_span};
use crate::error::{Failure, precis_error};
use crate::operations::run_function;
use crate::profile::{borrow, precis_profile};
use crate::status::{PRECIS_ERR_PROFILE, precis_status};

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

/// ---- XMPP addresses --------------------------------------------------------------------------------
///
/// As precis_enforce, and says where in `out` each part of the address is. On any failure `*parts` is untouched.
/// The profile must be Jid or JidRfc6122, with any options; another is PRECIS_ERR_PROFILE.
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
                localpart: precis_span::of(local),
                domainpart: precis_span::of(Some(domain)),
                resourcepart: precis_span::of(resource),
            });
            Ok(())
        });
        store(out_len, length);
        status
    }
}

/// Writes a localpart with the escapes of XEP-0106, as a gateway needs it. The result is yet to be enforced. A space at
/// an end is PRECIS_ERR_SYNTAX. It follows the conventions of precis_enforce.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_escape_localpart(
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe { run_function(Function::EscapeLocalpart, text, text_len, Destination::new(out, out_size, out_len), error) }
}

/// Undoes precis_escape_localpart, whose conventions it follows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn precis_unescape_localpart(
    text: *const c_char,
    text_len: usize,
    out: *mut c_char,
    out_size: usize,
    out_len: *mut usize,
    error: *mut precis_error,
) -> precis_status {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        run_function(Function::UnescapeLocalpart, text, text_len, Destination::new(out, out_size, out_len), error)
    }
}
