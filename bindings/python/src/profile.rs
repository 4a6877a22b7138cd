//! The profile that an argument stands for, and what only the class `Profile` does.

use precis_core::{PROFILES, Profile, ProfileError, internal};

use crate::cpython::{Exception, Module, Object, Raised, Result};
use crate::text::with_str;

pub fn bad_profile(module: &Module, error: &ProfileError) -> Raised {
    module.raise(Exception::Value, &error.to_string())
}

/// Lends `work` the profile of a name, a line or a `Profile`.
#[inline(always)]
pub fn with_profile<T>(module: &Module, object: &Object, work: impl FnOnce(&Profile) -> Result<T>) -> Result<T> {
    // A name in the caller's source is interned, so its address tells which it is.
    let known = if object.is_exact_string() {
        module.profile_names.iter().zip(PROFILES.iter()).find_map(|(name, &profile)| name.is(object).then_some(profile))
    } else {
        object.as_profile()
    };
    let mut parsed = None;
    work(match known {
        Some(profile) => profile,
        None => read(module, object, &mut parsed)?,
    })
}

#[inline(never)]
fn read<'a>(module: &Module, object: &Object, parsed: &'a mut Option<Box<Profile>>) -> Result<&'a Profile> {
    let line = object.as_string().ok_or_else(|| module.wrong_type("profile must be str or Profile", object))?.word()?;
    match Profile::get(line) {
        Some(profile) => Ok(profile),
        None => Ok(parsed.insert(Box::new(line.parse().map_err(|error| bad_profile(module, &error))?))),
    }
}

pub fn new(module: &Module, arguments: &[Object], options: Option<&Object>) -> Result<Profile> {
    let [base] = arguments else {
        let message = format!("Profile() takes 1 positional argument ({} given)", arguments.len());
        return Err(module.raise(Exception::Type, &message));
    };
    let copy = |object| with_profile(module, object, |profile| Ok(profile.clone()));
    let Some(options) = options else { return copy(base) };
    let known =
        module.list(internal::catalogue().flat_map(|(_, _, options)| options).map(|word| module.string(word)))?;
    let line = module.string(&copy(base)?.to_string())?;
    copy(&module.import(c"precis._line")?.get(c"extend")?.call([line, options.clone(), known])?)
}

pub fn split_jid(module: &Module, profile: &Object, text: &Object) -> Result<Object> {
    with_profile(module, profile, |profile| split_by(module, profile, text))
}

pub fn split_by(module: &Module, profile: &Profile, text: &Object) -> Result<Object> {
    let Some(parts) = with_str(module, text, |text| profile.split_jid(text).transpose())? else {
        return Err(module.raise(Exception::Value, &format!("split_jid takes Jid or JidRfc6122, not {profile}")));
    };
    let part = |part| module.optional(part, |python, part| python.string(part));
    module.parts_class.call([part(parts.localpart())?, module.string(parts.domainpart())?, part(parts.resourcepart())?])
}

pub fn __reduce__(module: &Module, profile: &Object) -> Result<Object> {
    let line = with_profile(module, profile, |profile| module.string(&profile.to_string()));
    module.tuple([Ok(profile.class()), Ok(module.tuple([Ok(line?)].into_iter())?)].into_iter())
}
