//! The parts of an enforced XMPP address.

use alloc::borrow::Cow;
use core::fmt;

use super::builtin::statics::JID;
use super::operations::Profile;
use crate::error::refusal::Error;
use crate::rules::xmpp::address::Layout;

/// An enforced XMPP address, which gives its parts. It borrows from the input if that was already canonical.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct JidParts<'a> {
    address: Cow<'a, str>,
    layout: Layout,
}

/// Enforces an address as [`JID`] does, and splits it.
///
/// ```
/// let parts = precis_core::split_jid("Juliet@Example.com/Balcony")?;
/// assert_eq!(parts.localpart(), Some("juliet"));
/// assert_eq!(parts.domainpart(), "example.com");
/// assert_eq!(parts.resourcepart(), Some("Balcony"));
/// # Ok::<(), precis_core::Error>(())
/// ```
pub fn split_jid(text: &str) -> Result<JidParts<'_>, Error> {
    JID.enforce(text).map(JidParts::new)
}

impl Profile {
    /// [`split_jid`] by this profile's rules, or `None` unless it is `Jid` or `JidRfc6122`, with any options.
    pub fn split_jid<'a>(&self, text: &'a str) -> Option<Result<JidParts<'a>, Error>> {
        self.definition.is_address().then(|| self.enforce(text).map(JidParts::new))
    }
}

impl<'a> JidParts<'a> {
    fn new(address: Cow<'a, str>) -> Self {
        Self { layout: Layout::of(address.as_bytes()), address }
    }

    /// The part before the `@`, if there is one.
    pub fn localpart(&self) -> Option<&str> {
        self.layout.local.clone().map(|span| &self.address[span])
    }

    /// The domain name or IP address.
    pub fn domainpart(&self) -> &str {
        &self.address[self.layout.domain.clone()]
    }

    /// The part after the `/`, if there is one.
    pub fn resourcepart(&self) -> Option<&str> {
        self.layout.resource.clone().map(|span| &self.address[span])
    }

    /// The whole address.
    pub fn as_str(&self) -> &str {
        &self.address
    }
}

impl fmt::Display for JidParts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.address)
    }
}
