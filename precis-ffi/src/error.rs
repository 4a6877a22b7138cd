//! The error struct.

use std::ffi::{CStr, c_char};

use precis_core::internal::Flat;
use precis_core::{Error, ProfileError};

use crate::status::{self, PRECIS_ERR_ARGUMENT, PRECIS_ERR_PROFILE, PRECIS_OK, precis_status};

/// As a code point: there is none.
pub const PRECIS_NO_CODE_POINT: u32 = 0xFFFF_FFFF;
/// As an offset: there is none.
pub const PRECIS_NO_OFFSET: usize = usize::MAX;

/// The outcome of a call. The caller owns it, and every call that takes one fills it in, on success too.
/// It owns no memory, can be copied, and never holds the text.
#[repr(C)]
pub struct precis_error {
    /// What the call returned.
    pub status: precis_status,
    /// The input character at fault, or PRECIS_NO_CODE_POINT.
    pub code_point: u32,
    /// The byte offset of that character or of the first byte that is not UTF-8, or PRECIS_NO_OFFSET.
    pub offset: usize,
    /// A stable name for the category or rule, such as "has_compat". Static, and never NULL.
    pub reason: *const c_char,
    /// Private: for precis_error_message.
    pub detail: [u8; 40],
}

/// Why a call does not return `PRECIS_OK`. It is small, since each call carries one until it returns.
pub(crate) enum Failure {
    Refused(Error),
    Profile(Box<ProfileError>),
    Plain(precis_status, &'static &'static CStr),
}

impl Failure {
    pub const NULL: Self = Self::Plain(PRECIS_ERR_ARGUMENT, &c"null_argument");
}

impl From<Error> for Failure {
    #[inline]
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<ProfileError> for Failure {
    fn from(error: ProfileError) -> Self {
        Self::Profile(Box::new(error))
    }
}

impl precis_error {
    pub(crate) const OK: Self = Self::plain(PRECIS_OK, c"ok");

    #[inline]
    pub(crate) const fn plain(status: precis_status, reason: &'static CStr) -> Self {
        Self {
            status,
            code_point: PRECIS_NO_CODE_POINT,
            offset: PRECIS_NO_OFFSET,
            reason: reason.as_ptr(),
            detail: [0; 40],
        }
    }

    #[inline(always)]
    pub(crate) fn of(failure: Failure) -> Self {
        let with_detail = |status, Flat { reason, detail }| Self { detail, ..Self::plain(status, reason) };
        match failure {
            Failure::Plain(status, reason) => Self::plain(status, reason),
            Failure::Profile(error) => with_detail(PRECIS_ERR_PROFILE, Flat::of_profile_error(&error)),
            Failure::Refused(error) => Self {
                code_point: error.code_point().map_or(PRECIS_NO_CODE_POINT, u32::from),
                offset: error.offset().unwrap_or(PRECIS_NO_OFFSET),
                ..with_detail(status::of_kind(error.kind()), Flat::of_refusal(&error))
            },
        }
    }
}
