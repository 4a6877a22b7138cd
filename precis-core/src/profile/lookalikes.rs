//! The keys that strings which look alike have in common.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::engine::Engine;
use super::operations::Profile;
use crate::error::refusal::Error;
use crate::fast::output::Output;
use crate::fast::plan::Allowance;
use crate::rules::procedure::{Procedure, Rules};
use crate::rules::tailoring::Tailoring;
use crate::text::limits::MAX_BYTES;
use crate::unicode::casing::fold;

static SKELETON: Engine = Engine::new(Procedure { rules: Rules::Skeleton, limit: MAX_BYTES }, &Allowance::NONE);
static NO_TAILORING: Tailoring = Tailoring::NONE;

impl Profile {
    /// What a sign-up check puts in one unique index: one key, or two that differ. A name that shares any of them with
    /// another looks like it.
    ///
    /// The first is the [`skeleton`] of the enforced form's comparison key. A profile that shows case but compares
    /// without it has a second, of the name as it is shown: `I` looks like `l`, though `i` does not. Like skeletons, the
    /// keys may change with the Unicode version.
    ///
    /// ```
    /// use precis_core::NICKNAME;
    ///
    /// let taken = NICKNAME.lookalike_keys("PayPal")?;
    /// assert!(NICKNAME.lookalike_keys("PayPaI")?.iter().any(|key| taken.contains(key)));
    /// # Ok::<(), precis_core::Error>(())
    /// ```
    pub fn lookalike_keys(&self, text: &str) -> Result<Vec<String>, Error> {
        let shown = self.enforce(text)?;
        // An offset in the enforced form would mean nothing to the caller.
        let in_input = |error: Error| self.check_key(text.as_bytes()).err().unwrap_or(error.without_place());
        let mut keys = vec![skeleton(&self.compare_key(&shown).map_err(in_input)?)?];
        if self.definition.has_own_key(&self.options) {
            let second = skeleton(&fold(&skeleton(&shown)?)).map_err(|_| Error::too_long(MAX_BYTES))?;
            keys.extend((second != keys[0]).then_some(second));
        }
        Ok(keys)
    }
}

/// A key that is the same for strings that look alike: the internal skeleton of UTS #39.
///
/// For a sign-up check, use [`Profile::lookalike_keys`], which takes it of the right strings. It is not for display, and unlike a profile's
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
