//! `skeleton` and `lookalike_keys`. tests/docs runs the sign-up check that is built on them.

use precis_core::{DISPLAY_NAME, NICKNAME, Profile, USERNAME_CASE_MAPPED, skeleton};
use precis_tests::agreement::Pair;
use precis_tests::model::confusables::{self, PROTOTYPES};
use precis_tests::random::Random;
use precis_tests::{all_characters, profile, standard_lines};

/// Whether a unique index that holds the keys of one name refuses those of the other.
fn collide(profile: &Profile, taken: &str, wanted: &str) -> bool {
    let held = profile.lookalike_keys(taken).unwrap();
    profile.lookalike_keys(wanted).unwrap().iter().any(|key| held.contains(key))
}

#[test]
fn skeletons_are_those_of_the_model() {
    let Some(_) = *PROTOTYPES else { return };
    let mut random = Random::new(51);
    let characters = all_characters().filter(|&c| c < '\u{30000}' || ('\u{E0000}'..'\u{E1000}').contains(&c));
    let texts = characters.flat_map(|c| [format!("{c}"), format!("\u{301}{c}\u{316}")]);
    for text in texts.chain(std::iter::repeat_with(|| random.display_name()).take(30_000)) {
        assert_eq!(skeleton(&text), Ok(confusables::skeleton(&text)), "{}", text.escape_default());
    }
}

#[test]
fn the_keys_are_those_of_the_model() {
    let Some(_) = *PROTOTYPES else { return };
    let mut random = Random::new(50);
    let custom = ["Nickname,case=lower", "Nickname,locale=tr", "Nickname,exclude=0061", "DisplayName,max-bytes=8"];
    for line in standard_lines().into_iter().chain(custom.map(String::from)) {
        let Some(pair) = Pair::new(profile(&line)) else { continue };
        (0..2000).for_each(|_| pair.assert_lookalike_keys(&random.input_for(&line)));
    }
}

#[test]
fn a_name_collides_with_one_that_it_imitates_in_either_case() {
    for profile in [&NICKNAME, &DISPLAY_NAME] {
        for (taken, wanted) in [
            ("PayPal", "PayPaI"),
            ("paypal", "PayPaI"),
            ("PayPal", "PAYPAL"),
            ("ROOT", "R00T"),
            ("BOB", "ВОВ"),
            ("ΣΟΦΙΑ", "ϹΟΦΙΑ"),
        ] {
            assert!(collide(profile, taken, wanted), "{profile}: {wanted} beside {taken}");
        }
        assert!(!collide(profile, "PayPal", "PayPai") && !collide(profile, "Bob", "Rob"));
    }
}

#[test]
fn only_a_profile_that_shows_case_has_a_second_key() {
    assert_eq!(NICKNAME.lookalike_keys("PayPaI").unwrap(), ["paypai", "paypal"]);
    assert_eq!(NICKNAME.lookalike_keys("PayPal").unwrap(), ["paypal"]);
    assert_eq!(USERNAME_CASE_MAPPED.lookalike_keys("PayPaI").unwrap(), ["paypai"]);
}
