//! Punycode, and Unicode's IDNA test file.

use std::collections::HashSet;

use precis_core::IDNA2008;
use precis_core::internal::{punycode_decode, punycode_encode};
use precis_tests::profile;
use precis_tests::random::Random;
use precis_tests::reference::{self, hex, rows, span};

/// RFC 3492 section 7.1, without the case annotation of example I.
const SAMPLES: [(&str, &str); 19] = [
    (
        "\u{644}\u{64A}\u{647}\u{645}\u{627}\u{628}\u{62A}\u{643}\u{644}\u{645}\u{648}\u{634}\u{639}\u{631}\u{628}\u{64A}\u{61F}",
        "egbpdaj6bu4bxfgehfvwxn",
    ),
    ("他们为什么不说中文", "ihqwcrb4cv8a8dqg056pqjye"),
    ("他們爲什麽不說中文", "ihqwctvzc91f659drss3x8bo0yb"),
    ("Pročprostěnemluvíčesky", "Proprostnemluvesky-uyb24dma41a"),
    (
        "\u{5DC}\u{5DE}\u{5D4}\u{5D4}\u{5DD}\u{5E4}\u{5E9}\u{5D5}\u{5D8}\u{5DC}\u{5D0}\u{5DE}\u{5D3}\u{5D1}\u{5E8}\u{5D9}\u{5DD}\u{5E2}\u{5D1}\u{5E8}\u{5D9}\u{5EA}",
        "4dbcagdahymbxekheh6e0a7fei0b",
    ),
    ("यहलोगहिन्दीक्योंनहींबोलसकतेहैं", "i1baa7eci9glrd9b2ae1bj0hfcgg6iyaf8o0a1dig0cd"),
    ("なぜみんな日本語を話してくれないのか", "n8jok5ay5dzabd5bym9f0cm5685rrjetr6pdxa"),
    (
        "세계의모든사람들이한국어를이해한다면얼마나좋을까",
        "989aomsvi5e83db1d2a355cv1e0vak1dwrv93d5xbh15a0dt30a5jpsd879ccm6fea98c",
    ),
    ("почемужеонинеговорятпорусски", "b1abfaaepdrnnbgefbadotcwatmq2g4l"),
    ("PorquénopuedensimplementehablarenEspañol", "PorqunopuedensimplementehablarenEspaol-fmd56a"),
    ("TạisaohọkhôngthểchỉnóitiếngViệt", "TisaohkhngthchnitingVit-kjcr8268qyxafd2f1b9g"),
    ("3年B組金八先生", "3B-ww4c5e180e575a65lsy2b"),
    ("安室奈美恵-with-SUPER-MONKEYS", "-with-SUPER-MONKEYS-pc58ag80a8qai00g7n9n"),
    ("Hello-Another-Way-それぞれの場所", "Hello-Another-Way--fc4qua05auwb3674vfr0b"),
    ("ひとつ屋根の下2", "2-u9tlzr9756bt3uc0v"),
    ("MajiでKoiする5秒前", "MajiKoi5-783gue6qz075azm5e"),
    ("パフィーdeルンバ", "de-jg4avhby1noc0d"),
    ("そのスピードで", "d9juau41awczczp"),
    ("-> $1.00 <-", "-> $1.00 <--"),
];

#[test]
fn the_samples_of_rfc_3492_convert_both_ways() {
    for (text, encoded) in SAMPLES {
        assert_eq!(punycode_encode(text).as_deref(), Some(encoded));
        assert_eq!(punycode_decode(encoded).as_deref(), Some(text));
    }
}

#[test]
fn punycode_round_trips_and_agrees_with_another_implementation() {
    let mut random = Random::new(20);
    for text in std::iter::repeat_with(|| random.text()).take(20_000) {
        let encoded = punycode_encode(&text);
        assert_eq!(encoded, idna::punycode::encode_str(&text));
        assert_eq!(punycode_decode(&encoded.unwrap()), Some(text));
    }
}

#[test]
fn punycode_refuses_overflow_surrogates_and_cut_numbers() {
    for encoded in ["99999999999a", "a-9999999999999999999", "en32g", "ib9b", "bcher-kv", "é-a", "-a", "a-!"] {
        assert_eq!(punycode_decode(encoded), None, "{encoded}");
    }
    assert_eq!(punycode_decode("dn32g").as_deref(), Some("\u{10FFFF}"));
    assert_eq!(punycode_encode(&("a".repeat(4000) + "\u{10FFFF}")), None);
}

/// `None` for text with a lone surrogate.
fn unescape(field: &str) -> Option<String> {
    let mut pieces = field.trim_matches('"').split("\\u");
    let first = pieces.next()?.to_owned();
    pieces.try_fold(first, |text, piece| Some(format!("{text}{}{}", char::from_u32(hex(&piece[..4]))?, &piece[4..])))
}

/// The file tests UTS #46, and there is one kind of exception: we drop a final dot, as RFC 7622 requires, where the file
/// keeps it and reports the empty label as A4_2.
#[test]
fn idna_test_v2_agrees_but_for_a_final_dot() {
    let Some(text) = reference::read("unicode/18.0.0/idna/IdnaTestV2.txt") else { return };
    let Some(table) = reference::read("unicode/18.0.0/idna/IdnaMappingTable.txt") else { return };
    let only_uts46: HashSet<u32> =
        rows(&table).filter(|row| matches!(row.get(3), Some(&"NV8" | &"XV8"))).flat_map(|row| span(row[0])).collect();
    let to_ascii = profile("Idna2008,ascii");
    let (mut accepted, mut valid, mut with_final_dot) = (0, 0, 0);

    for row in rows(&text) {
        let or = |field: &str, default: &String| if field.is_empty() { Some(default.clone()) } else { unescape(field) };
        let Some(source) = unescape(row[0]) else { continue };
        let Some(unicode) = or(row[1], &source) else { continue };
        let Some(ascii) = or(row[3], &unicode) else { continue };
        let statuses = if row[4].is_empty() { row[2] } else { row[4] };
        let has_final_dot = unicode.ends_with('.');
        let forms = [&unicode, &ascii].map(|form| form.strip_suffix('.').unwrap_or(form));
        let ours = |input: &str| {
            Ok::<_, precis_core::Error>([IDNA2008.enforce(input)?.into_owned(), to_ascii.enforce(input)?.into_owned()])
        };

        if let Ok(result) = ours(&source) {
            accepted += 1;
            assert_eq!(result, forms, "{row:?}");
            assert!(matches!(statuses, "" | "[]") || (has_final_dot && statuses == "[A4_2]"), "{row:?}");
            with_final_dot += usize::from(has_final_dot);
        }
        if matches!(statuses, "" | "[]" | "[A4_2]" if has_final_dot == (statuses == "[A4_2]"))
            && !unicode.contains(|c: char| only_uts46.contains(&c.into()))
            && forms[1].split('.').all(|label| (1..=63).contains(&label.len()))
        {
            valid += 1;
            forms.iter().for_each(|form| assert_eq!(ours(form), Ok(forms.map(String::from)), "{row:?}"));
        }
    }
    assert_eq!((accepted, valid, with_final_dot), (414, 445, 47));
}
