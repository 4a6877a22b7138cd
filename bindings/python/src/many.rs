//! `enforce_many`, which works through a column without the GIL.

use precis_core::Profile;
use precis_core::internal::{self, Operation};
use zeroize::Zeroizing;

use crate::cpython::{Exception, Module, Object, Result};
use crate::profile::with_profile;
use crate::text::{Refusal, Text, as_text};

/// What becomes of a refused row.
#[derive(Clone, Copy, PartialEq)]
enum Errors {
    Return,
    None,
    Raise,
}

impl Errors {
    fn of(module: &Module, keyword: Option<&Object>) -> Result<Self> {
        let Some(keyword) = keyword else { return Ok(Self::Return) };
        match keyword.as_string().ok_or_else(|| module.wrong_type("errors must be str", keyword))?.word()? {
            "return" => Ok(Self::Return),
            "none" => Ok(Self::None),
            "raise" => Ok(Self::Raise),
            _ => Err(module.raise(Exception::Value, "errors must be 'return', 'none' or 'raise'")),
        }
    }
}

enum Outcome<'a> {
    Missing,
    Unchanged(&'a [u8]),
    /// It may be a password.
    Changed(Zeroizing<String>),
    Refused(Refusal),
}

fn enforce<'a>(profile: &Profile, text: Option<Text<'a>>) -> Outcome<'a> {
    let input = match text {
        Some(Ok(input)) => input,
        Some(Err(refusal)) => return Outcome::Refused(refusal),
        None => return Outcome::Missing,
    };
    let outcome = internal::apply(profile, Operation::Enforce, input, |output| {
        if output.equals_input(input) {
            Outcome::Unchanged(input)
        } else {
            Outcome::Changed(output.into_string().into())
        }
    });
    outcome.unwrap_or_else(|error| Outcome::Refused(Refusal::new(error, input)))
}

/// With `Errors::Raise`, this stops after the first refusal.
fn enforce_all<'a>(profile: &Profile, texts: Vec<Option<Text<'a>>>, errors: Errors) -> Vec<Outcome<'a>> {
    let mut outcomes = Vec::with_capacity(texts.len());
    for text in texts {
        outcomes.push(enforce(profile, text));
        if errors == Errors::Raise && matches!(outcomes.last(), Some(Outcome::Refused(_))) {
            break;
        }
    }
    outcomes
}

fn read<'a>(module: &Module, row: usize, object: &'a Object) -> Result<Option<Text<'a>>> {
    match as_text(object)? {
        None if !object.is_none() => Err(module.wrong_type(&format!("row {row} must be str, bytes or None"), object)),
        text => Ok(text),
    }
}

pub fn enforce_many(module: &Module, profile: &Object, rows: &Object, errors: Option<&Object>) -> Result<Object> {
    with_profile(module, profile, |profile| {
        let errors = Errors::of(module, errors)?;
        if rows.as_string().is_some() || rows.as_bytes().is_some() {
            return Err(module.wrong_type("rows must be an iterable of texts", rows));
        }
        // These references keep each text alive even if another thread empties `rows`.
        let objects = rows.items()?;
        let texts = objects.iter().enumerate().map(|(row, object)| read(module, row, object)).collect::<Result<_>>()?;
        let outcomes = module.detach(|| enforce_all(profile, texts, errors));
        module.list(outcomes.into_iter().zip(&objects).enumerate().map(|(row, (outcome, object))| match outcome {
            Outcome::Missing => Ok(module.none()),
            Outcome::Unchanged(_) if object.is_exact_string() => Ok(object.clone()),
            Outcome::Unchanged(input) => module.string(&String::from_utf8_lossy(input)),
            Outcome::Changed(output) => module.string(&output),
            Outcome::Refused(refusal) => match errors {
                Errors::Return => refusal.to_exception(module, None),
                Errors::None => Ok(module.none()),
                Errors::Raise => Err(refusal.raise(module, Some(row))),
            },
        }))
    })
}
