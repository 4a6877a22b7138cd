//! The keys that strings which look alike have in common.

use alloc::string::String;

use super::engine::Engine;
use crate::error::refusal::Error;
use crate::fast::output::Output;
use crate::fast::plan::Allowance;
use crate::rules::procedure::{Procedure, Rules};
use crate::rules::tailoring::Tailoring;
use crate::text::limits::MAX_BYTES;

static SKELETON: Engine = Engine::new(Procedure { rules: Rules::Skeleton, limit: MAX_BYTES }, &Allowance::NONE);
static NO_TAILORING: Tailoring = Tailoring::NONE;

/// A key that is the same for strings that look alike: the internal skeleton of UTS #39.
///
/// Take it of an enforced name, and keep it in an index of its own. It is not for display, and unlike a profile's
/// output it may change with the Unicode version. The only error is a text or a skeleton of more than 1 MiB.
///
/// ```
/// use precis_core::skeleton;
///
/// assert_eq!(skeleton("p\u{430}ypal")?, skeleton("paypal")?);
/// # Ok::<(), precis_core::Error>(())
/// ```
pub fn skeleton(text: &str) -> Result<String, Error> {
    with_skeleton(text.as_bytes(), |skeleton| skeleton.into_string())
}

/// Gives the skeleton of `input` to `deliver`.
#[inline(always)]
pub fn with_skeleton<R>(input: &[u8], deliver: impl FnOnce(Output) -> R) -> Result<R, Error> {
    SKELETON.apply(&NO_TAILORING, input, deliver)
}
