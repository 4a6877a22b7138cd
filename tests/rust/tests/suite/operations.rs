//! The operations other than `enforce`.

use precis_core::{
    DISPLAY_NAME, ErrorKind, JID_LOCALPART, JID_RFC6122, NICKNAME, OPAQUE_STRING, PROFILES, Profile, SASLPREP,
    UNICODE_VERSION, USERNAME_CASE_MAPPED, skeleton, split_jid,
};
use precis_tests::profile;

#[test]
fn prepare_maps_width_and_checks_the_class_and_no_more() {
    assert_eq!(USERNAME_CASE_MAPPED.prepare("Ｊe\u{301}").unwrap(), "Je\u{301}");
    assert_eq!(USERNAME_CASE_MAPPED.prepare("1א").unwrap(), "1א");
    assert_eq!(USERNAME_CASE_MAPPED.prepare("\u{1112}\u{1161}").unwrap_err().reason(), "old_hangul_jamo");
    assert_eq!(NICKNAME.prepare(" Ｊ\u{A0}").unwrap(), " Ｊ\u{A0}");
}

#[test]
fn prepare_is_enforce_for_other_profiles() {
    assert_eq!(SASLPREP.prepare("Ⅸ").unwrap(), "IX");
    assert_eq!(JID_LOCALPART.prepare("Juliet").unwrap(), "juliet");
}

#[test]
fn only_nickname_and_display_name_have_a_key_of_their_own() {
    for profile in PROFILES {
        let text = ["Ab", "Ab=c", "Ab@c"].into_iter().find(|text| profile.enforce(text).is_ok()).unwrap();
        let differs = profile.compare_key(text).unwrap() != profile.enforce(text).unwrap();
        assert_eq!(differs, [&NICKNAME, &DISPLAY_NAME].contains(profile), "{profile}");
    }
    assert_eq!(profile("Nickname,locale=tr").compare_key("I").unwrap(), "ı");
}

#[test]
fn compare_is_an_error_if_either_side_is_invalid() {
    assert_eq!(NICKNAME.compare("St  Peter", "st peter"), Ok(true));
    assert_eq!(USERNAME_CASE_MAPPED.compare("JULIET", "Ｊuliet"), Ok(true));
    assert_eq!(OPAQUE_STRING.compare("a", "A"), Ok(false));
    assert_eq!(OPAQUE_STRING.compare("a", "ab"), Ok(false));
    assert_eq!(OPAQUE_STRING.compare("", "").unwrap_err().kind(), ErrorKind::Empty);
    assert_eq!(OPAQUE_STRING.compare("a", "ab\t").unwrap_err().offset(), Some(2));
    assert_eq!(OPAQUE_STRING.compare("\t", "ab\t").unwrap_err().offset(), Some(0));
}

#[test]
fn an_address_splits_into_its_enforced_parts() {
    let parts = split_jid("É@B.example./c/d@e").unwrap();
    assert_eq!((parts.localpart(), parts.domainpart(), parts.resourcepart()), (Some("é"), "b.example", Some("c/d@e")));
    assert_eq!(parts.as_str(), "é@b.example/c/d@e");
    let parts = split_jid("b/c@d").unwrap();
    assert_eq!((parts.localpart(), parts.domainpart(), parts.resourcepart()), (None, "b", Some("c@d")));
    assert_eq!(JID_RFC6122.split_jid("ß@b").unwrap().unwrap().localpart(), Some("ss"));
    assert_eq!(SASLPREP.split_jid("a@b"), None);
}

#[test]
fn look_alikes_share_a_skeleton() {
    assert_eq!(skeleton("p\u{430}yp\u{430}1\u{200B}").unwrap(), "paypal");
    assert_eq!(skeleton("paypal").unwrap(), "paypal");
    assert_ne!(skeleton("paypal"), skeleton("paypai"));
}

#[test]
fn threads_share_a_profile() {
    let shared: Profile = profile("UsernameCaseMapped,exclude=0040");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(shared.enforce("Élan").unwrap(), "élan"));
        }
    });
}

#[test]
fn the_unicode_version_is_stated() {
    assert_eq!(UNICODE_VERSION, "18.0.0");
}
