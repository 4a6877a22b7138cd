//! A named profile with its settings, and the engines that they come to.

use super::options::{Key, KeySet};
use crate::fast::plan::{Customized, TextRules};
use crate::profile::engine::Engine;
use crate::rules::ldap::{Insignificant, Substring};
use crate::rules::precis::{Case, Class, Spaces};
use crate::rules::xmpp::address::{self, MAX_PART};
use crate::unicode::casing::Locale;
use crate::unicode::normalize::Normalization;
use crate::{MAX_BYTES, rules::domain, rules::precis, rules::stringprep};

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Base {
    Precis(precis::Rules),
    /// A PRECIS profile that lowercases its comparison key where it otherwise keeps case.
    Nickname(precis::Rules),
    Stringprep(stringprep::Rules),
    Idna2008,
    /// A localpart or a resourcepart of RFC 7622.
    JidPart(precis::Rules),
    JidDomainpart,
    Jid,
    JidRfc6122,
}

/// The options that are not part of a `Tailoring`. One that is as the base has it is not set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Settings {
    pub query: bool,
    pub substring: Option<Substring>,
    pub ascii: bool,
    pub width: Option<bool>,
    pub spaces: Option<Spaces>,
    pub case: Option<Case>,
    pub locale: Option<Locale>,
    pub normalize: Option<Normalization>,
    pub bidi: Option<bool>,
    pub userparts: bool,
    pub max_bytes: Option<usize>,
}

impl Settings {
    pub const NONE: Self = Self {
        query: false,
        substring: None,
        ascii: false,
        width: None,
        spaces: None,
        case: None,
        locale: None,
        normalize: None,
        bidi: None,
        userparts: false,
        max_bytes: None,
    };
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub name: &'static str,
    pub base: Base,
    pub settings: Settings,
}

pub type Engines = (Engine, Option<[Engine; 2]>);

/// `Option::unwrap_or`, which is not `const`.
const fn or<T: Copy>(setting: Option<T>, default: T) -> T {
    if let Some(value) = setting { value } else { default }
}

impl Definition {
    pub fn is_address(&self) -> bool {
        matches!(self.base, Base::Jid | Base::JidRfc6122)
    }

    /// Whether the comparison key is lowercased where the output is not.
    pub const fn has_own_key(&self) -> bool {
        matches!(self.base, Base::Nickname(rules) if matches!(or(self.settings.case, rules.case), Case::Keep))
    }

    /// The options that fit this profile.
    pub fn options(&self) -> KeySet {
        use Key::*;
        KeySet::of(&[MaxBytes]).with(match self.base {
            Base::Precis(rules) | Base::Nickname(rules) => {
                let all = [Unicode, Exclude, Map, Width, Spaces, Case, Locale, Normalize, Bidi, Scripts, Restriction];
                return KeySet::of(&all).with(if rules.class == Class::Identifier {
                    &[MaxBytes, Userparts]
                } else {
                    &[MaxBytes]
                });
            }
            Base::Stringprep(rules) if rules.as_postgres => &[],
            Base::Stringprep(rules) if matches!(rules.insignificant, Some(Insignificant::Padded(_))) => {
                &[Query, Substring]
            }
            Base::Stringprep(_) | Base::JidRfc6122 => &[Query],
            Base::Idna2008 => &[Ascii, Unicode],
            Base::JidPart(_) | Base::JidDomainpart | Base::Jid => &[Unicode],
        })
    }

    /// Unsets what only repeats the base, so that one meaning has one line.
    pub fn simplify(&mut self) {
        let settings = &mut self.settings;
        match self.base {
            Base::Precis(rules) | Base::Nickname(rules) => {
                settings.width.take_if(|width| *width == rules.width);
                settings.spaces.take_if(|spaces| *spaces == rules.spaces);
                settings.case.take_if(|case| *case == rules.case);
                settings.normalize.take_if(|form| Some(*form) == rules.form);
                settings.bidi.take_if(|bidi| *bidi == rules.bidi);
            }
            Base::Stringprep(rules) => settings.query &= !rules.allows_unassigned,
            _ => {}
        }
    }

    /// The engine for `Enforce`, and those for `Prepare` and `CompareKey` if they are not the same.
    pub const fn engines(&self, customized: &Customized) -> Engines {
        let settings = &self.settings;
        let limit = or(settings.max_bytes, MAX_BYTES);
        let engine = match self.base {
            Base::Precis(rules) | Base::Nickname(rules) => return self.precis_engines(rules, customized, limit),
            Base::Stringprep(mut rules) => {
                rules.allows_unassigned |= settings.query;
                if settings.substring.is_some() {
                    rules.insignificant = Some(Insignificant::Padded(settings.substring));
                }
                Engine::for_text(TextRules::Stringprep(rules), customized, limit)
            }
            Base::Idna2008 => Engine::for_domain(domain::Rules::Idna2008 { ascii: settings.ascii }, limit),
            Base::JidPart(rules) => {
                Engine::for_text(TextRules::Precis(rules), customized, if limit < MAX_PART { limit } else { MAX_PART })
            }
            Base::JidDomainpart => Engine::for_domain(domain::Rules::Domainpart, limit),
            Base::Jid => Engine::for_address(&address::RFC_7622, limit),
            Base::JidRfc6122 if settings.query => Engine::for_address(&address::RFC_6122_QUERY, limit),
            Base::JidRfc6122 => Engine::for_address(&address::RFC_6122, limit),
        };
        (engine, None)
    }

    const fn precis_engines(&self, base: precis::Rules, customized: &Customized, limit: usize) -> Engines {
        let settings = &self.settings;
        let rules = precis::Rules {
            width: or(settings.width, base.width),
            spaces: or(settings.spaces, base.spaces),
            case: or(settings.case, base.case),
            locale: settings.locale,
            form: if settings.normalize.is_some() { settings.normalize } else { base.form },
            bidi: or(settings.bidi, base.bidi),
            userparts: settings.userparts,
            ..base
        };
        let key = if self.has_own_key() { precis::Rules { case: Case::Lower, ..rules } } else { rules };
        let preparing = Engine::for_text(TextRules::Precis(rules.for_preparation()), customized, limit);
        let keying = Engine::for_text(TextRules::Precis(key), customized, limit);
        (Engine::for_text(TextRules::Precis(rules), customized, limit), Some([preparing, keying]))
    }
}
