//! Reads a profile line.

use core::str::FromStr;

use super::Profile;
use super::builder::ProfileBuilder;
use super::error::{Problem, ProfileError};
use super::options::{Choice, Key, KeySet, MAX_LINE};
use crate::unicode::version::UnicodeVersion;

impl FromStr for Profile {
    type Err = ProfileError;

    /// Reads a name, then options after commas. A line is at most 4,096 bytes long.
    fn from_str(line: &str) -> Result<Self, ProfileError> {
        if line.len() > MAX_LINE {
            return Err(ProfileError::new(Problem::LineTooLong, ""));
        }
        let mut fields = split(line, ',');
        let name = fields.next().unwrap_or_default();
        let base = Self::get(name).ok_or_else(|| ProfileError::new(Problem::UnknownProfile, name))?;
        let mut builder = base.builder();
        let mut given = KeySet::default();
        for field in fields {
            let (word, value) = split_pair(field, '=').map_or((field, None), |(word, value)| (word, Some(value)));
            builder = match Key::from_word(word) {
                None => builder.fail(Problem::UnknownOption(base.definition.options()), word),
                Some(key) if given.contains(key) => builder.fail(Problem::RepeatedOption, key.word()),
                Some(key) => {
                    given = given.with(&[key]);
                    set_option(builder, key, value)
                }
            };
        }
        builder.build()
    }
}

impl FromStr for UnicodeVersion {
    type Err = ProfileError;

    /// Reads `6.3` or `6.3.0`, and `15` as `15.0`.
    fn from_str(text: &str) -> Result<Self, ProfileError> {
        let mut numbers = text.trim_ascii().split('.').map(decimal::<u8>);
        let mut next = || numbers.next().unwrap_or(Some(0));
        let version = match (next(), next(), next(), numbers.next()) {
            (Some(major), Some(minor), Some(0), None) => Self::new(major, minor),
            _ => None,
        };
        version.ok_or_else(|| ProfileError::new(Problem::BadValue(Key::Unicode), text))
    }
}

#[inline(never)]
fn set_option(builder: ProfileBuilder, key: Key, value: Option<&str>) -> ProfileBuilder {
    use ProfileBuilder as B;
    let text = value.unwrap_or_default();
    let option = Argument { builder, key, text };
    let bare = value.is_none().then_some(());
    match key {
        Key::Query => option.set(bare, |builder, ()| builder.query()),
        Key::Ascii => option.set(bare, |builder, ()| builder.ascii()),
        Key::Userparts => option.set(bare, |builder, ()| builder.userparts()),
        Key::Substring => option.choose(B::substring),
        Key::Width => option.choose(B::width),
        Key::Spaces => option.choose(B::spaces),
        Key::Case => option.choose(B::case),
        Key::Locale => option.choose(B::locale),
        Key::Normalize => option.choose(B::normalize),
        Key::Bidi => option.choose(B::bidi),
        Key::Restriction => option.choose(B::restriction),
        Key::Unicode => option.set(text.parse().ok(), B::unicode),
        Key::MaxBytes => option.set(decimal(text), B::max_bytes),
        Key::Scripts => option.builder.scripts(split(text, '+')),
        Key::Exclude => split(text, '+').fold(option.builder, add_exclusion),
        Key::Map => split(text, '+').fold(option.builder, add_mapping),
    }
}

/// One value on its way into a builder.
struct Argument<'a> {
    builder: ProfileBuilder,
    key: Key,
    text: &'a str,
}

impl Argument<'_> {
    #[inline(never)]
    fn set<T>(self, parsed: Option<T>, setter: fn(ProfileBuilder, T) -> ProfileBuilder) -> ProfileBuilder {
        match parsed {
            Some(value) => setter(self.builder, value),
            None => self.builder.reject(self.key, self.text),
        }
    }

    fn choose<T: Choice>(self, setter: fn(ProfileBuilder, T) -> ProfileBuilder) -> ProfileBuilder {
        let parsed = T::from_word(self.text);
        self.set(parsed, setter)
    }
}

fn add_exclusion(builder: ProfileBuilder, item: &str) -> ProfileBuilder {
    let (first, last) = split_pair(item, '-').unwrap_or((item, item));
    match code_point(first).zip(code_point(last)) {
        Some((first, last)) => builder.exclude_code_points(first, last),
        None => builder.exclude_category(item),
    }
}

fn add_mapping(builder: ProfileBuilder, item: &str) -> ProfileBuilder {
    let character = |text| char::from_u32(code_point(text)?);
    let parsed = split_pair(item, ':')
        .and_then(|(from, to)| Some((character(from)?, if to.is_empty() { None } else { Some(character(to)?) })));
    Argument { builder, key: Key::Map, text: item }.set(parsed, |builder, (from, to)| builder.map(from, to))
}

fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    text.split(separator).map(str::trim_ascii)
}

fn split_pair(text: &str, separator: char) -> Option<(&str, &str)> {
    text.split_once(separator).map(|(left, right)| (left.trim_ascii(), right.trim_ascii()))
}

/// Digits only: `parse` alone would take a sign.
fn decimal<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// `text` is an item of a list, so it holds no `+` for `from_str_radix` to take as a sign.
fn code_point(text: &str) -> Option<u32> {
    u32::from_str_radix(text, 16).ok().filter(|&value| text.len() >= 4 && value <= char::MAX.into())
}
