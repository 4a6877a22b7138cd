//! The core, fast paths and all, against the plain model.

use precis_core::{derived_property, idna_property};
use precis_tests::agreement::{Pair, assert_consistent};
use precis_tests::model::unicode as model;
use precis_tests::random::Random;
use precis_tests::{all_characters, profile, reference, standard_lines};

fn pairs<'a>(lines: impl IntoIterator<Item = impl AsRef<str>> + 'a) -> impl Iterator<Item = Pair> + 'a {
    lines.into_iter().filter_map(|line| Pair::new(profile(line.as_ref())))
}

/// Leaves out most of the code points that have nothing of their own: unassigned, private, ideographs and syllables.
fn notable_characters() -> Vec<char> {
    let is_bulk = |c: char| {
        ["Cn", "Co"].contains(&model::category(c))
            || matches!(c as u32, 0x3400..=0x9FFF | 0xAC00..=0xD7A3 | 0x17000..=0x18AFF | 0x20000..=0x2F7FF | 0x30000..=0x3FFFF)
    };
    all_characters().filter(|&c| !is_bulk(c) || (c as u32).is_multiple_of(251)).collect()
}

#[test]
fn both_derived_properties_agree_on_every_code_point() {
    for code_point in 0..=0x10FFFF {
        assert_eq!(derived_property(code_point), Some(model::derived_property(code_point)), "{code_point:04X}");
        assert_eq!(idna_property(code_point), Some(model::idna_property(code_point)), "{code_point:04X}");
    }
    assert_eq!((derived_property(0x110000), idna_property(u32::MAX)), (None, None));
}

#[test]
fn every_profile_agrees_on_single_characters() {
    let characters = notable_characters();
    let custom = [
        "UsernameCaseMapped,case=fold",
        "FreeformClass,normalize=NFKD",
        "OpaqueString,width=on,normalize=NFD",
        "Nickname,unicode=6.3",
    ];
    for pair in pairs(standard_lines()).chain(pairs(custom)) {
        characters.iter().for_each(|character| pair.assert_enforce(character.encode_utf8(&mut [0; 4])));
    }
}

/// Each pattern brings out one property that a character alone does not show.
#[test]
fn every_character_agrees_in_each_context_that_a_rule_looks_at() {
    let characters = notable_characters();
    let contexts = [
        ("OpaqueString,bidi=on", &["א#", "א#א", "א#1", "א#\u{661}"][..]),
        (
            "OpaqueString",
            &["#\u{200C}ب", "ب#\u{200C}ب", "ب\u{200C}#", "\u{375}#", "#\u{5F3}", "#\u{30FB}", "a\u{323}#", "#\u{301}"],
        ),
        ("NicknameCaseMapped", &["#Σ", "A#Σ", "AΣ#"]),
        ("OpaqueString,restriction=moderate", &["a#"]),
        ("OpaqueString,restriction=single", &["あ#", "ب#", "a#"]),
        ("DisplayName", &["#\u{FE0F}", "#\u{200D}", "é#", "1#", "\u{1F3F4}#\u{E007F}"]),
        ("LdapDn,query", &["cn=#", "cn=a #", "cn=\"#\"", "cn=\\#", "c#=a"]),
        ("EmailLogin,lenient", &["#@a", "a@#", "a#b"]),
        ("JidRfc6122,lenient", &["_#"]),
        ("SASLprep,query", &["א#א", "a#\u{316}"]),
        ("LdapTelephoneNumber,query", &["-#"]),
        ("Idna2008,ascii", &["a#"]),
    ];
    for (line, patterns) in contexts {
        let Some(pair) = Pair::new(profile(line)) else { continue };
        for (pattern, character) in patterns.iter().flat_map(|pattern| characters.iter().map(move |c| (pattern, c))) {
            pair.assert_enforce(&pattern.replace('#', character.encode_utf8(&mut [0; 4])));
        }
    }
}

#[test]
fn the_key_of_a_display_name_agrees_for_every_character() {
    let pair = Pair::new(profile("DisplayName")).unwrap();
    for character in notable_characters() {
        pair.assert_all(&format!("{character}"));
        pair.assert_all(&format!("A {character}\u{301}"));
    }
}

#[test]
fn every_profile_agrees_on_seeded_strings() {
    let mut random = Random::new(1);
    for pair in pairs(standard_lines()) {
        let line = pair.profile.to_string();
        (0..10_000).for_each(|_| pair.assert_all(&random.input_for(&line)));
    }
}

#[test]
fn random_option_sets_agree_on_seeded_strings() {
    let mut random = Random::new(2);
    for _ in 0..1500 {
        let Some(pair) = Pair::new(profile(&random.precis_line(&[]))) else { continue };
        (0..60).for_each(|_| pair.assert_all(&random.text()));
    }
    for _ in 0..600 {
        let line = random.other_line();
        let Some(pair) = Pair::new(profile(&line)) else { continue };
        (0..100).for_each(|_| pair.assert_all(&random.input_for(&line)));
    }
    for pair in pairs([
        "Jid,unicode=6.3",
        "Idna2008,unicode=5.2,max-bytes=12",
        "JidLocalpart,unicode=6.3",
        "SASLprep,max-bytes=4",
    ]) {
        (0..3000).for_each(|_| pair.assert_all(&random.input_for(&pair.profile.to_string())));
    }
}

#[test]
fn the_vector_path_agrees_for_every_byte_at_every_position_and_length() {
    let plain = ["UsernameCaseMapped", "Nickname", "Nodeprep", "iSCSI", "Nameprep", "Jid", "DisplayName"];
    let structured = [
        ("LdapDn", "Cn=q RsT,o=uV+l=w,"),
        ("EmailLogin", "qR.sTuVwX@yZ1.aBcDeFgHiJkLmN.oPqRsTuVwXyZ.aBcDeFgHiJ"),
        ("Jid,lenient", "q_R.-sT"),
    ];
    for (line, filling) in plain.map(|line| (line, "qRsTuVwXyZ1")).into_iter().chain(structured) {
        let profile = profile(line);
        let pair = Pair::new(profile.clone());
        for length in 1..=50 {
            for (position, byte) in
                (0..length).flat_map(|position| (0..=0x80).chain([0xFF]).map(move |byte| (position, byte)))
            {
                // The start moves with the length, so that every alignment occurs.
                let mut storage: Vec<u8> = vec![0; length % 16];
                storage.extend(filling.bytes().cycle().take(length));
                let input = &mut storage[length % 16..];
                input[position] = byte;
                match (&pair, std::str::from_utf8(input)) {
                    (Some(pair), Ok(text)) if byte % 8 == 0 && length % 4 == 1 => pair.assert_all(text),
                    _ => assert_consistent(&profile, input),
                }
            }
        }
    }
}

#[test]
fn the_scan_finds_bad_utf8_where_the_standard_library_does() {
    let mut random = Random::new(3);
    for line in standard_lines() {
        let profile = profile(&line);
        (0..3000).for_each(|_| assert_consistent(&profile, &random.damaged(&line)));
    }
    // An escape does not complete a character that is broken in the input.
    for name in [&b"cn=\\C3\xA9"[..], b"cn=\xC3\\A9", b"cn=\"\xE2\\82\xAC\""] {
        assert_consistent(&precis_core::LDAP_DN, name);
    }
    // Trace refuses next to nothing, so only validation stands between these bytes and the output.
    let edges = [0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xFF];
    for (lead, second) in (0x80..=0xFF).flat_map(|lead| (0..=0xFF).map(move |second| (lead, second))) {
        for tail in edges.iter().flat_map(|&edge| [[edge, 0x80], [0x80, edge]]) {
            (2..=4)
                .for_each(|length| assert_consistent(&precis_core::TRACE, &[lead, second, tail[0], tail[1]][..length]));
        }
    }
}

#[test]
fn the_corpus_agrees() {
    let files = std::fs::read_dir(reference::in_repository("tests/corpus")).unwrap().map(|entry| entry.unwrap().path());
    let corpus: String = files
        .filter(|path| path.extension().unwrap() == "txt")
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    assert_eq!(corpus.lines().count(), 20_000);
    for pair in pairs(["UsernameCaseMapped", "OpaqueString", "Nickname", "SASLprep", "Nodeprep", "Jid"]) {
        corpus.lines().for_each(|line| pair.assert_enforce(line));
    }
    for (line, frame) in
        [("DisplayName", "#"), ("LdapDn", "CN=#, OU=Staff,dc=example"), ("EmailLogin", "#@Example.com")]
    {
        let Some(pair) = Pair::new(profile(line)) else { continue };
        corpus.lines().for_each(|name| pair.assert_all(&frame.replace('#', name)));
    }
}

#[test]
fn the_wide_corpus_agrees() {
    let text = ["UsernameCaseMapped", "Nickname", "DisplayName", "SASLprep", "SASLprepPostgres", "LdapCaseIgnore"];
    let domains = ["Idna2008", "Idna2008,ascii", "Jid", "JidRfc6122", "EmailLogin"];
    for (files, lines) in [
        ("capitals display-names full-names fullwidth passphrases", &text[..]),
        ("domain-a-labels domain-ascii domain-unicode jid-unicode", &domains),
    ] {
        for file in files.split(' ').map(|name| reference::in_repository(&format!("tests/corpus-wide/{name}.txt"))) {
            let corpus = std::fs::read_to_string(file).unwrap();
            assert_eq!(corpus.lines().count(), 2000);
            pairs(lines).for_each(|pair| corpus.lines().for_each(|line| pair.assert_all(line)));
        }
    }
}

/// The fast path estimates the length of an A-label, where that spares it the encoding.
#[test]
fn domain_names_near_the_limits_on_length_agree() {
    let mut random = Random::new(4);
    for pair in pairs(["Idna2008", "Idna2008,ascii", "JidRfc6122"]) {
        for _ in 0..1500 {
            let label = random.long_label();
            pair.assert_enforce(&label);
            // With the rest in ASCII, the name has 253 bytes, and then 254.
            let room = 253 - 3 * 63 - "xn--".len();
            let Some(spare) = room.checked_sub(idna::punycode::encode_str(&label).unwrap().len()) else { continue };
            for extra in [spare, spare + 1].map(|extra| "b.".repeat(extra / 2) + &"b".repeat(extra % 2)) {
                pair.assert_enforce(&format!("{extra}{}{label}", format!("{}.", "a".repeat(62)).repeat(3)));
            }
        }
    }
}

#[test]
fn text_that_outgrows_the_stack_buffers_agrees() {
    let units = ["É", "İ", "Ⱥ", "ß", "e\u{301}", "\u{1112}\u{1161}\u{11AB}", "\u{FDFA}", "\u{301}\u{316}", "a b", "ΐ"];
    for pair in pairs([
        "UsernameCaseMapped",
        "NicknameCaseMapped,case=fold",
        "OpaqueString",
        "Nameprep",
        "LdapCaseIgnore",
        "DisplayName",
        "LdapDn",
    ]) {
        for (unit, count) in
            units.iter().flat_map(|unit| [31, 63, 64, 65, 66, 86, 1500, 1537, 4000].map(|count| (unit, count)))
        {
            let text = unit.repeat(count);
            pair.assert_all(&if pair.profile == precis_core::LDAP_DN {
                format!("o={text}+cn={text},c=")
            } else {
                text
            });
        }
    }
}

#[test]
fn every_pattern_of_zeros_in_an_ipv6_address_agrees() {
    for pair in pairs(["JidDomainpart", "JidRfc6122"]) {
        for (zeros, value, end) in
            (0..256).flat_map(|zeros| [(zeros, "0A0", ""), (zeros, "ffff", "."), (zeros, "1", "\u{3002}")])
        {
            let groups: Vec<_> = (0..8).map(|at| if zeros >> at & 1 == 1 { "0" } else { value }).collect();
            pair.assert_all(&format!("[{}]{end}", groups.join(":")));
        }
    }
}
