//! The peers that are Rust crates.

use std::borrow::Cow;

use idna::uts46::{AsciiDenyList, ErrorPolicy, Hyphens, ProcessingSuccess, Uts46, verify_dns_length};
use precis_profiles::precis_core::profile::Profile as _;

/// The idna crate's lowest entry point, which allocates nothing. Gives the name itself if that is the result.
fn domain<'a, const ASCII: bool>(name: &'a str, out: &mut String) -> Result<Option<&'a str>, ()> {
    let (denied, policy) = (AsciiDenyList::STD3, ErrorPolicy::FailFast);
    let outcome = Uts46::new().process(name.as_bytes(), denied, Hyphens::Check, policy, |_, _, _| !ASCII, out, None);
    let unchanged = (outcome.map_err(drop)? == ProcessingSuccess::Passthrough).then_some(name);
    if ASCII && !verify_dns_length(unchanged.unwrap_or(out), true) { Err(()) } else { Ok(unchanged) }
}

fn skeleton(text: &str, out: &mut String) -> Result<(), ()> {
    out.extend(unicode_security::skeleton(text));
    Ok(())
}

fn main() {
    let username = precis_profiles::UsernameCaseMapped::new();
    let opaque = precis_profiles::OpaqueString::new();
    let nickname = precis_profiles::Nickname::new();
    let show_domain = |unchanged: Option<&str>, written| unchanged.map_or(written, String::from);
    for request in precis_bench::requests() {
        match (request.contestant, request.job) {
            ("precis-profiles", "UsernameCaseMapped") => request.serve(|line| username.enforce(line), Cow::into_owned),
            ("precis-profiles", "OpaqueString") => request.serve(|line| opaque.enforce(line), Cow::into_owned),
            ("precis-profiles", "Nickname") => request.serve(|line| nickname.enforce(line), Cow::into_owned),
            ("stringprep", "SASLprep") => request.serve(stringprep::saslprep, Cow::into_owned),
            ("stringprep", "Nodeprep") => request.serve(stringprep::nodeprep, Cow::into_owned),
            ("jid", "Jid") => request.serve(jid::Jid::new, jid::Jid::into_inner),
            ("idna", "Idna2008") => request.serve_with_buffer(domain::<false>, show_domain),
            ("idna", "Idna2008,ascii") => request.serve_with_buffer(domain::<true>, show_domain),
            ("unicode-security", "skeleton") => request.serve_with_buffer(skeleton, |(), written| written),
            other => panic!("no such contestant: {other:?}"),
        }
    }
}
