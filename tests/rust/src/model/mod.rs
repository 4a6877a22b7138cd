//! Every profile as its specification reads: whole strings, one step after another, with no regard for speed.
//!
//! It shares no code and no data with the core. Unicode data comes from ICU4X, Punycode from the `idna` crate, and the
//! tables of RFC 3454 and the ages from the reference files.

mod address;
pub mod precis;
pub mod scripts;
mod stringprep;
pub mod unicode;

use std::collections::HashMap;

use precis_core::ErrorKind;

/// The output, or the kind of refusal.
pub type Outcome = Result<String, ErrorKind>;

const MAX_BYTES: usize = 1 << 20;

fn require(condition: bool, otherwise: ErrorKind) -> Result<(), ErrorKind> {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// A profile line, as the core prints it.
#[derive(Clone)]
pub struct Model {
    name: String,
    options: HashMap<String, String>,
}

impl Model {
    /// `None` if the line needs reference data that is not there.
    pub fn new(line: &str) -> Option<Self> {
        let mut fields = line.split(',');
        let name = fields.next().unwrap().to_owned();
        let options = fields.map(|field| field.split_once('=').unwrap_or((field, "")));
        let model = Self { name, options: options.map(|(key, value)| (key.into(), value.into())).collect() };
        let lacks_tables = (model.is_stringprep() || model.name == "JidRfc6122") && stringprep::TABLES.is_none();
        let lacks_ages = model.has("unicode") && unicode::AGES.is_none();
        (!lacks_tables && !lacks_ages).then_some(model)
    }

    /// Another profile with the same options.
    fn named(&self, name: &str) -> Self {
        Self { name: name.into(), options: self.options.clone() }
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.options.get(key).map(String::as_str)
    }

    fn has(&self, key: &str) -> bool {
        self.options.contains_key(key)
    }

    fn list(&self, key: &str) -> impl Iterator<Item = &str> {
        self.get(key).into_iter().flat_map(|list| list.split('+'))
    }

    /// Whether this is one of the seven PRECIS profiles.
    pub fn is_precis(&self) -> bool {
        ["Username", "Opaque", "Nickname", "Identifier", "Freeform"].iter().any(|start| self.name.starts_with(start))
    }

    fn is_stringprep(&self) -> bool {
        !self.is_precis() && !self.name.starts_with("Jid") && self.name != "Idna2008"
    }

    fn is_assigned(&self, character: char) -> bool {
        !unicode::is_unassigned(character.into())
            && self.get("unicode").is_none_or(|pin| unicode::is_in_version(character, pin))
    }

    fn limited(&self, text: &str, work: impl FnOnce() -> Outcome) -> Outcome {
        require(text.len() <= MAX_BYTES, ErrorKind::TooLong)?;
        let output = work()?;
        require(
            output.len() <= self.get("max-bytes").map_or(MAX_BYTES, |limit| limit.parse().unwrap()),
            ErrorKind::TooLong,
        )?;
        Ok(output)
    }

    /// `Profile::enforce`
    pub fn enforce(&self, text: &str) -> Outcome {
        self.limited(text, || {
            if self.is_precis() {
                precis::enforce(self, &precis::Steps::of(self), text)
            } else if self.is_stringprep() {
                stringprep::enforce(self, text)
            } else {
                address::enforce(self, text)
            }
        })
    }

    /// `Profile::prepare`
    pub fn prepare(&self, text: &str) -> Outcome {
        if !self.is_precis() {
            return self.enforce(text);
        }
        self.limited(text, || precis::enforce(self, &precis::Steps::of(self).for_preparation(), text))
    }

    /// `Profile::compare_key`
    pub fn compare_key(&self, text: &str) -> Outcome {
        let mut model = self.clone();
        if self.name == "Nickname" && self.get("case").is_none_or(|case| case == "keep") {
            model.options.insert("case".into(), "lower".into());
        }
        model.enforce(text)
    }
}
