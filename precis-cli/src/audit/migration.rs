//! What a name is before and after a move from one profile to another.

use std::borrow::Cow;

use precis_core::{Error, Profile, internal};

/// What one profile makes of a name.
pub struct Account<'a> {
    pub stored: Cow<'a, str>,
    /// `None` if the key is the stored form.
    key: Option<Cow<'a, str>>,
}

impl<'a> Account<'a> {
    fn of(profile: &Profile, name: &'a str) -> Result<Self, Error> {
        let key = if internal::has_own_key(profile) { Some(profile.compare_key(name)?) } else { None };
        Ok(Self { stored: profile.enforce(name)?, key })
    }

    /// A name that no profile has been applied to.
    pub fn literal(name: &'a str) -> Self {
        Self { stored: name.into(), key: None }
    }

    /// What makes two names one account.
    pub fn key(&self) -> &str {
        self.key.as_ref().unwrap_or(&self.stored)
    }
}

#[derive(Clone, Copy)]
pub struct Migration<'p> {
    pub from: Option<&'p Profile>,
    pub to: &'p Profile,
}

impl Migration<'_> {
    pub fn try_old<'a>(&self, name: &'a str) -> Result<Account<'a>, Error> {
        self.from.map_or(Ok(Account::literal(name)), |from| Account::of(from, name))
    }

    /// A name that the old profile refuses was stored all the same, so it stands as it is.
    pub fn old<'a>(&self, name: &'a str) -> Account<'a> {
        self.try_old(name).unwrap_or(Account::literal(name))
    }

    pub fn try_new<'a>(&self, name: &'a str) -> Result<Account<'a>, Error> {
        Account::of(self.to, name)
    }

    /// What the stored form of a refused name becomes. The new profile may accept it, if it is another text.
    pub fn carried_over<'a>(&self, name: &str, old: &'a Account) -> Option<Account<'a>> {
        (old.stored != name).then(|| self.try_new(&old.stored).ok())?
    }

    /// The text that the new profile accepts, which is the name or else its stored form, and what it makes of that.
    pub fn moved<'a>(&self, name: &'a str) -> Option<(Cow<'a, str>, Account<'a>)> {
        if let Ok(new) = self.try_new(name) {
            return Some((name.into(), new));
        }
        let old = self.old(name);
        let Account { stored, key } = self.carried_over(name, &old)?;
        let new = Account { stored: stored.into_owned().into(), key: key.map(|key| key.into_owned().into()) };
        Some((old.stored, new))
    }
}
