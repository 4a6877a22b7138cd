//! The assertions that hold for every profile and every input.

use std::borrow::Cow;

use precis_core::internal::{self, Operation};
use precis_core::{Error, ErrorKind, Profile};

use crate::model::{Model, Outcome};

/// A profile of the core, beside its model.
pub struct Pair {
    /// The core's.
    pub profile: Profile,
    model: Model,
}

fn outcome(result: Result<Cow<str>, Error>) -> Outcome {
    result.map(String::from).map_err(|error| error.kind())
}

impl Pair {
    /// `None` if the model needs reference data that is not there.
    pub fn new(profile: Profile) -> Option<Self> {
        Some(Self { model: Model::new(&profile.to_string())?, profile })
    }

    /// `enforce` gives what the model does.
    pub fn assert_enforce(&self, text: &str) {
        assert_eq!(
            outcome(self.profile.enforce(text)),
            self.model.enforce(text),
            "{}: {}",
            self.profile,
            text.escape_default()
        );
    }

    /// Every operation gives what the model does, and `assert_consistent` holds.
    pub fn assert_all(&self, text: &str) {
        let Self { profile, model } = self;
        self.assert_enforce(text);
        if model.is_precis() {
            assert_eq!(
                outcome(profile.prepare(text)),
                model.prepare(text),
                "prepare {profile}: {}",
                text.escape_default()
            );
            assert_eq!(
                outcome(profile.compare_key(text)),
                model.compare_key(text),
                "key {profile}: {}",
                text.escape_default()
            );
        }
        assert_consistent(profile, text.as_bytes());
    }
}

/// The fast paths give what the core's own rules do, to the last detail of an error, and an error points into the input.
pub fn assert_consistent(profile: &Profile, input: &[u8]) {
    let context = || format!("{profile}: {}", input.escape_ascii());
    let result = internal::apply(profile, Operation::Enforce, input, |output| output.into_string());
    let explained = internal::explain(profile, input);
    assert_eq!(result, explained.output.ok_or_else(|| explained.faults[0].clone()), "{}", context());

    let text = match std::str::from_utf8(input) {
        Ok(text) => text,
        Err(invalid) => {
            let error = result.unwrap_err();
            return assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidUtf8, Some(invalid.valid_up_to())));
        }
    };
    for fault in &explained.faults {
        assert_eq!(
            fault.code_point(),
            fault.offset().map(|offset| text[offset..].chars().next().unwrap()),
            "{}",
            context()
        );
    }
    let mut appended = String::from("é");
    assert_eq!(profile.enforce_into(text, &mut appended).err(), result.clone().err(), "{}", context());
    assert_eq!(appended, format!("é{}", result.as_deref().unwrap_or("")), "{}", context());
    if let Ok(output) = profile.enforce(text) {
        assert_eq!(matches!(output, Cow::Borrowed(_)), output == text, "{}", context());
    }
}
