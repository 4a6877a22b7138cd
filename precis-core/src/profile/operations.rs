//! A profile, and its operations.

use alloc::borrow::Cow;
use alloc::string::String;
use core::hash::{Hash, Hasher};

use super::definition::{Definition, Operation};
use super::engine::Engine;
use super::options::Options;
use crate::error::refusal::Error;
use crate::fast::output::Output;

/// The rules for one kind of string. It is immutable, and threads can share it.
///
/// The built-in profiles are statics, such as [`USERNAME_CASE_MAPPED`](crate::USERNAME_CASE_MAPPED). Others come from
/// a line of text, or from [`Profile::builder`]. A profile prints as a line that parses back to it.
///
/// ```
/// use precis_core::Profile;
///
/// let strict: Profile = "UsernameCaseMapped, unicode=6.3, exclude=0040".parse()?;
/// assert_eq!(strict.enforce("Juliet")?, "juliet");
/// assert!(strict.enforce("juliet@example.com").is_err());
/// assert_eq!(strict.to_string(), "UsernameCaseMapped,unicode=6.3,exclude=0040");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Profile {
    pub(super) enforcing: Engine,
    /// For `Prepare` and `CompareKey`, or empty where those are the same as `Enforce`.
    pub(super) others: Cow<'static, [Engine]>,
    pub(crate) definition: Definition,
    pub(crate) options: Options,
}

impl Profile {
    /// The canonical form of `text`, to store or to hash. It is borrowed if nothing changes.
    #[inline]
    pub fn enforce<'a>(&self, text: &'a str) -> Result<Cow<'a, str>, Error> {
        self.to_cow(Operation::Enforce, text)
    }

    /// Appends the canonical form of `text` to `out`, which is untouched on an error.
    ///
    /// For text of up to 256 bytes this allocates nothing, unless `out` has to grow or a custom `map` lengthens
    /// the text.
    #[inline]
    pub fn enforce_into(&self, text: &str, out: &mut String) -> Result<(), Error> {
        self.apply(
            Operation::Enforce,
            text.as_bytes(),
            #[inline(always)]
            |output| output.append_to(out),
        )
    }

    /// For a PRECIS profile, the width-mapped text if its code points are allowed: the light check that RFC 8264
    /// section 3 leaves to clients. For any other, the same as [`enforce`](Self::enforce).
    pub fn prepare<'a>(&self, text: &'a str) -> Result<Cow<'a, str>, Error> {
        self.to_cow(Operation::Prepare, text)
    }

    /// The string to index by. It differs from [`enforce`](Self::enforce) only for [`NICKNAME`](crate::NICKNAME)
    /// and [`DISPLAY_NAME`](crate::DISPLAY_NAME), which compare without case.
    pub fn compare_key<'a>(&self, text: &'a str) -> Result<Cow<'a, str>, Error> {
        self.to_cow(Operation::CompareKey, text)
    }

    /// Whether two strings have the same key. The error is that of `a` if it is invalid, and else that of `b`.
    ///
    /// Comparing two keys of one length takes constant time. Working them out does not.
    pub fn compare(&self, a: &str, b: &str) -> Result<bool, Error> {
        self.compare_bytes(a.as_bytes(), b.as_bytes())
    }

    pub(crate) fn compare_bytes(&self, a: &[u8], b: &[u8]) -> Result<bool, Error> {
        let (engine, tailoring) = (self.engine(Operation::CompareKey), &self.options.tailoring);
        // Finding an error's offset takes more stack, so that waits until the key of `a` is no longer held.
        let compared = engine.apply(tailoring, a, |a| engine.apply_without_offsets(tailoring, b, |b| a.equals(&b)))?;
        compared.or_else(|error| self.check_key(b).and(Err(error)))
    }

    /// The error of `compare_key`, if there is one.
    #[inline(never)]
    pub(crate) fn check_key(&self, input: &[u8]) -> Result<(), Error> {
        self.apply(Operation::CompareKey, input, |_| ())
    }

    #[inline(always)]
    pub(crate) fn engine(&self, operation: Operation) -> &Engine {
        (operation as usize).checked_sub(1).and_then(|other| self.others.get(other)).unwrap_or(&self.enforcing)
    }

    #[inline(always)]
    pub(crate) fn apply<R>(
        &self,
        operation: Operation,
        input: &[u8],
        deliver: impl FnOnce(Output) -> R,
    ) -> Result<R, Error> {
        self.engine(operation).apply(&self.options.tailoring, input, deliver)
    }

    #[inline(always)]
    fn to_cow<'a>(&self, operation: Operation, text: &'a str) -> Result<Cow<'a, str>, Error> {
        self.apply(
            operation,
            text.as_bytes(),
            #[inline(always)]
            |output| output.into_cow(text),
        )
    }

    fn identity(&self) -> impl Eq + Hash {
        (self.definition.name, &self.options)
    }
}

/// Profiles are equal if they print as the same line.
impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Profile {}

impl Hash for Profile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
