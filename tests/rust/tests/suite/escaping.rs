//! JID Escaping (XEP-0106).

use std::borrow::Cow;

use precis_core::{JID_LOCALPART, escape_localpart, unescape_localpart};
use precis_tests::agreement::assert_escaping;
use precis_tests::random::Random;

#[test]
fn each_character_has_its_sequence_and_other_backslashes_stay() {
    for (plain, escaped) in [
        (r#"a "&'/:<>@"#, r"a\20\22\26\27\2f\3a\3c\3e\40"),
        (r"c:\net", r"c\3a\net"),
        (r"\3and\2is\5cool", r"\5c3and\2is\5c5cool"),
        (r"\2plus\41\4", r"\2plus\41\4"),
        (r"\2F\3A\5C", r"\5c2F\5c3A\5c5C"),
        (r"\\20", r"\\5c20"),
        (r"\@\", r"\\40\"),
        ("", ""),
    ] {
        assert_eq!(escape_localpart(plain).as_deref(), Ok(escaped));
        assert_eq!(unescape_localpart(escaped).as_deref(), Ok(plain));
    }
}

#[test]
fn a_sequence_in_capitals_is_not_unescaped() {
    assert!(matches!(unescape_localpart(r"a\2Fb"), Ok(Cow::Borrowed(r"a\2Fb"))));
}

#[test]
fn a_space_at_an_end_is_refused() {
    let place = |error: precis_core::Error| (error.reason(), error.offset());
    assert_eq!(escape_localpart(" a").map_err(place), Err(("edge_space", Some(0))));
    assert_eq!(escape_localpart("é ").map_err(place), Err(("edge_space", Some(2))));
    assert_eq!(unescape_localpart(r"\20a").map_err(place), Err(("edge_space", Some(0))));
    assert_eq!(unescape_localpart(r"é\20").map_err(place), Err(("edge_space", Some(2))));
}

#[test]
fn both_agree_with_the_model_and_unescaping_undoes_escaping() {
    let mut random = Random::new(60);
    for _ in 0..30_000 {
        assert_escaping(&random.gateway_name());
        assert_escaping(&random.text());
    }
}

#[test]
fn lowercasing_an_escaped_name_makes_no_new_sequence() {
    let mut random = Random::new(61);
    let names = std::iter::repeat_with(|| random.gateway_name());
    for name in names.filter(|name| !name.is_empty() && name.trim() == name).take(30_000) {
        let stored = JID_LOCALPART.enforce(&escape_localpart(&name).unwrap()).unwrap().into_owned();
        assert_eq!(unescape_localpart(&stored).unwrap(), name.to_lowercase());
    }
}
