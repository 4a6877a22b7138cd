//! Custom profiles.

use alloc::format;
use alloc::string::ToString;
use core::ops::RangeInclusive;

use super::Profile;
use super::definition::Definition;
use super::error::{Problem, ProfileError};
use super::options::{Choice, Key, MAX_LINE};
use super::print::Replacement;
use crate::MAX_BYTES;
use crate::fast::plan::Customized;
use crate::rules::ldap::Substring;
use crate::rules::precis::{Case, Spaces};
use crate::rules::security::restriction::Restriction;
use crate::rules::tailoring::Tailoring;
use crate::unicode::CURRENT;
use crate::unicode::casing::Locale;
use crate::unicode::normalize::Normalization;
use crate::unicode::scripts::ScriptSet;
use crate::unicode::tables::details::GENERAL_CATEGORIES;
use crate::unicode::tables::flags::UNASSIGNED;
use crate::unicode::version::UnicodeVersion;

/// Makes a profile from another one. Each method sets the option of that name in a profile line; those for lists add
/// to the list. [`build`](Self::build) reports the first option that does not fit.
///
/// ```
/// use precis_core::{Restriction, USERNAME_CASE_MAPPED};
///
/// let strict = USERNAME_CASE_MAPPED.builder().exclude('@').restriction(Restriction::High).max_bytes(64).build()?;
/// assert_eq!(strict.to_string(), "UsernameCaseMapped,exclude=0040,restriction=high,max-bytes=64");
/// # Ok::<(), precis_core::ProfileError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct ProfileBuilder {
    definition: Definition,
    tailoring: Tailoring,
    error: Option<ProfileError>,
}

impl Profile {
    /// Starts a custom profile from this one, with the options that it has.
    pub fn builder(&self) -> ProfileBuilder {
        ProfileBuilder { definition: self.definition, tailoring: self.tailoring.clone(), error: None }
    }
}

impl ProfileBuilder {
    /// Stringprep: allows unassigned code points, as a query may hold them.
    pub fn query(self) -> Self {
        self.set(Key::Query, |builder| builder.definition.settings.query = true)
    }

    /// `LdapCaseExact` and `LdapCaseIgnore`: handles spaces as in this part of a substring assertion.
    pub fn substring(self, part: Substring) -> Self {
        self.set(Key::Substring, |builder| builder.definition.settings.substring = Some(part))
    }

    /// `Idna2008`: gives A-labels.
    pub fn ascii(self) -> Self {
        self.set(Key::Ascii, |builder| builder.definition.settings.ascii = true)
    }

    /// Refuses output of more than `limit` bytes, which is from 1 to 1,048,576.
    pub fn max_bytes(self, limit: usize) -> Self {
        if !(1..=MAX_BYTES).contains(&limit) {
            return self.reject(Key::MaxBytes, &limit.to_string());
        }
        self.set(Key::MaxBytes, |builder| builder.definition.settings.max_bytes = Some(limit))
    }

    /// Refuses code points newer than `version`, in the input or the output. It changes no result.
    pub fn unicode(self, version: UnicodeVersion) -> Self {
        self.set(Key::Unicode, |builder| builder.tailoring.pin = Some(version))
    }

    /// Also refuses this character in the output.
    pub fn exclude(self, character: char) -> Self {
        self.exclude_range(character..=character)
    }

    /// Also refuses these characters in the output.
    pub fn exclude_range(self, range: RangeInclusive<char>) -> Self {
        self.exclude_code_points(u32::from(*range.start()), u32::from(*range.end()))
    }

    pub(super) fn exclude_code_points(self, first: u32, last: u32) -> Self {
        if first > last {
            return self.reject(Key::Exclude, &format!("{first:04X}-{last:04X}"));
        }
        self.set(Key::Exclude, |builder| builder.tailoring.excluded.push((first, last)))
    }

    /// Also refuses a general category in the output, such as `Sm`, or all that start with one letter, such as `S`.
    pub fn exclude_category(self, name: &str) -> Self {
        let is_named = |category: &str| [category, &category[..1]].iter().any(|known| known.eq_ignore_ascii_case(name));
        let rows = GENERAL_CATEGORIES.iter().enumerate().filter(|(_, category)| is_named(category));
        match rows.fold(0, |set, (row, _)| set | 1 << row) {
            0 => self.reject(Key::Exclude, name),
            set => self.set(Key::Exclude, |builder| builder.tailoring.excluded_categories |= set),
        }
    }

    /// Replaces `from` with `to`, or with nothing, after width mapping.
    pub fn map(self, from: char, to: Option<char>) -> Self {
        let is_assigned = to.is_none_or(|to| !CURRENT.has(to, UNASSIGNED));
        match self.tailoring.map.binary_search_by_key(&from, |&(source, _)| source) {
            Ok(row) if self.tailoring.map[row].1 == to => self,
            Err(row) if is_assigned => self.set(Key::Map, |builder| builder.tailoring.map.insert(row, (from, to))),
            _ => self.reject(Key::Map, &Replacement(from, to).to_string()),
        }
    }

    /// Turns the Width Mapping Rule on or off.
    pub fn width(self, on: bool) -> Self {
        self.set(Key::Width, |builder| builder.definition.settings.width = Some(on))
    }

    /// Chooses what is done with spaces.
    pub fn spaces(self, spaces: Spaces) -> Self {
        self.set(Key::Spaces, |builder| builder.definition.settings.spaces = Some(spaces))
    }

    /// Chooses the Case Mapping Rule.
    pub fn case(self, case: Case) -> Self {
        self.set(Key::Case, |builder| builder.definition.settings.case = Some(case))
    }

    /// Applies a language's own lowercasing first, wherever case is mapped.
    pub fn locale(self, locale: Locale) -> Self {
        self.set(Key::Locale, |builder| builder.definition.settings.locale = Some(locale))
    }

    /// Chooses the Normalization Rule.
    pub fn normalize(self, form: Normalization) -> Self {
        self.set(Key::Normalize, |builder| builder.definition.settings.normalize = Some(form))
    }

    /// Turns the Bidi Rule on or off.
    pub fn bidi(self, on: bool) -> Self {
        self.set(Key::Bidi, |builder| builder.definition.settings.bidi = Some(on))
    }

    /// Identifier profiles: allows several parts with U+0020 between them, each enforced alone.
    pub fn userparts(self) -> Self {
        self.set(Key::Userparts, |builder| builder.definition.settings.userparts = true)
    }

    /// Allows only these scripts, given by name or by four-letter code, beside Common and Inherited.
    pub fn scripts<'a>(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let listed = names
            .into_iter()
            .try_fold(ScriptSet::EMPTY, |set, name| Ok(set.union(ScriptSet::named(name).ok_or(name)?)));
        match listed {
            Err(name) => self.reject(Key::Scripts, name),
            Ok(ScriptSet::EMPTY) => self.reject(Key::Scripts, ""),
            Ok(set) => self.set(Key::Scripts, |builder| {
                builder.tailoring.scripts = Some(set.union(builder.tailoring.scripts.unwrap_or(ScriptSet::EMPTY)));
            }),
        }
    }

    /// Limits how scripts may be mixed.
    pub fn restriction(self, level: Restriction) -> Self {
        self.set(Key::Restriction, |builder| builder.tailoring.restriction = Some(level))
    }

    /// The profile, or what was wrong with the first bad option.
    pub fn build(self) -> Result<Profile, ProfileError> {
        let Self { mut definition, mut tailoring, error } = self;
        error.map_or(Ok(()), Err)?;
        definition.simplify();
        tailoring.excluded.sort_unstable();
        tailoring.excluded.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        let (enforcing, others) = definition.engines(&Customized::new(&tailoring, definition.settings.locale));
        let profile = Profile { enforcing, others: others.into_iter().flatten().collect(), definition, tailoring };
        // Every profile must parse back from its line.
        if profile.to_string().len() > MAX_LINE {
            Err(ProfileError::new(Problem::LineTooLong, ""))
        } else {
            Ok(profile)
        }
    }

    fn set(mut self, key: Key, change: impl FnOnce(&mut Self)) -> Self {
        if self.admits(key) {
            change(&mut self);
        }
        self
    }

    /// Whether the option fits the profile. If not, that is noted as the error.
    #[inline(never)]
    fn admits(&mut self, key: Key) -> bool {
        let accepted = self.definition.options();
        if !accepted.contains(key) {
            self.error.get_or_insert(ProfileError::new(Problem::UnfitOption(accepted), key.word()));
        }
        accepted.contains(key)
    }

    #[cold]
    pub(super) fn reject(self, key: Key, value: &str) -> Self {
        self.set(key, |_| {}).fail(Problem::BadValue(key), value)
    }

    #[cold]
    pub(super) fn fail(mut self, problem: Problem, word: &str) -> Self {
        self.error.get_or_insert(ProfileError::new(problem, word));
        self
    }
}

impl core::fmt::Debug for ProfileBuilder {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("ProfileBuilder").field(&self.clone().build()).finish()
    }
}
