//! The core against the tables that IANA, Unicode and the Kerberos draft publish.

use std::collections::{HashMap, HashSet};

use precis_core::{
    ErrorKind, FREEFORM_CLASS, KERBEROS, Property, SASLPREP, UnicodeVersion, derived_property, idna_property, internal,
    skeleton,
};
use precis_tests::model::unicode::normalize;
use precis_tests::reference::{self, hex, marked_rows, rows, sequence, span};
use precis_tests::{all_characters, profile};

#[test]
fn the_derived_property_equals_ianas_table_for_6_3() {
    let Some(text) = reference::read("tables/iana-precis-tables-6.3.0.csv") else { return };
    let pin = UnicodeVersion::new(6, 3).unwrap();
    let mut count = 0;
    for row in text.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
        let expected = row[1].trim_start_matches("ID_DIS or ");
        for code_point in span(row[0]) {
            assert_eq!(pin.derived_property(code_point).unwrap().as_str(), expected, "{code_point:04X}");
            assert!(
                expected == "UNASSIGNED" || derived_property(code_point).unwrap().as_str() == expected,
                "{code_point:04X}"
            );
            count += 1;
        }
    }
    assert_eq!(count, 0x110000);
}

#[test]
fn the_idna_property_equals_unicodes_table() {
    let Some(text) = reference::read("unicode/18.0.0/idna/Idna2008.txt") else { return };
    let listed: HashMap<u32, &str> = rows(&text).flat_map(|row| span(row[0]).zip(std::iter::repeat(row[1]))).collect();
    assert_eq!(listed.len(), 0x110000);
    for (code_point, expected) in listed {
        assert_eq!(idna_property(code_point).unwrap().as_str(), expected, "{code_point:04X}");
    }
}

#[test]
fn the_idna_property_for_5_2_equals_rfc_5892_but_for_what_unicode_6_changed() {
    let Some(text) = reference::read("spec/rfc5892.txt") else { return };
    let (_, appendix) = text.rsplit_once("Code Points in Unicode Character Database (UCD) Format").unwrap();
    let mut listed = HashMap::new();
    for row in rows(appendix).filter(|row| row.len() == 2 && row[0].starts_with(|c: char| c.is_ascii_hexdigit())) {
        // Some copies have an F too many in the higher planes, as in 2FFFE..2FFFFF.
        let mend =
            |end: &str| hex(&if end.len() > 5 && end != "10FFFF" { end.replacen("FF", "F", 1) } else { end.into() });
        let (first, last) = row[0].split_once("..").unwrap_or((row[0], row[0]));
        listed.extend((mend(first)..=mend(last)).zip(std::iter::repeat(row[1])));
    }
    assert_eq!(listed.len(), 0x110000);
    let pin = UnicodeVersion::new(5, 2).unwrap();
    let differing: Vec<u32> =
        (0..=0x10FFFF).filter(|cp| pin.idna_property(*cp).unwrap().as_str() != listed[cp]).collect();
    assert_eq!(differing, [0x0CF1, 0x0CF2, 0x19DA]);
}

#[test]
fn all_four_forms_pass_the_normalization_test() {
    let Some(text) = reference::read("unicode/18.0.0/ucd/NormalizationTest.txt") else { return };
    let forms = [("NFC", [1, 1, 1, 3, 3]), ("NFD", [2, 2, 2, 4, 4]), ("NFKC", [3; 5]), ("NFKD", [4; 5])];
    for (form, columns) in forms {
        let profile = profile(&format!("FreeformClass,normalize={form}"));
        let mut allowed = 0;
        for row in rows(&text) {
            for (source, expected) in
                columns.into_iter().enumerate().map(|(from, to)| (sequence(row[from]), sequence(row[to])))
            {
                let result = profile.enforce(&source);
                assert_eq!(result.as_deref().ok(), FREEFORM_CLASS.enforce(&expected).as_deref().ok(), "{form} {row:?}");
                allowed += usize::from(result.is_ok());
            }
        }
        assert!(allowed > 30_000, "{form}: {allowed}");
    }
}

#[test]
fn stringprep_passes_the_normalization_test_of_unicode_3_2() {
    let Some(text) = reference::read("unicode/3.2.0/ucd/NormalizationTest.txt") else { return };
    let mut count = 0;
    for row in rows(&text) {
        for source in row[..5].iter().map(|column| sequence(column)) {
            // The steps show the normalized text even where a later check refuses it.
            let steps = internal::explain(&SASLPREP, source.as_bytes()).steps;
            assert_eq!((steps[1].name, &steps[1].after), ("normalization (NFKC)", &sequence(row[3])), "{row:?}");
            assert!(
                SASLPREP.enforce(&source).is_ok_and(|output| output == steps[1].after)
                    || SASLPREP.enforce(&steps[1].after).is_err()
            );
            count += 1;
        }
    }
    assert!(count > 80_000);
}

#[test]
fn kerberos_agrees_with_the_tables_of_its_draft_on_every_code_point() {
    let Some(draft) = reference::read("spec/draft-ietf-krb-wg-utf8-profile-01.txt") else { return };
    let Some(normalization) = reference::read("unicode/3.2.0/ucd/NormalizationTest.txt") else { return };
    let mapping: HashMap<String, String> =
        marked_rows(&draft, "Mapping Table").map(|row| (sequence(row[0]), sequence(row[1]))).collect();
    let set = |name| marked_rows(&draft, name).flat_map(|row| span(row[0])).collect::<HashSet<u32>>();
    let (prohibited, unassigned) = (set("Prohibited Table"), set("Unassigned Table"));
    // The file lists every character that normalization changes.
    let nfkc: HashMap<String, String> = rows(&normalization).map(|row| (sequence(row[0]), sequence(row[3]))).collect();

    for character in all_characters() {
        let text = character.to_string();
        let mapped = mapping.get(&text).unwrap_or(&text);
        let normalized = nfkc.get(mapped).unwrap_or(mapped);
        let expected = match normalized {
            _ if unassigned.contains(&character.into()) => Err(ErrorKind::Unassigned),
            output if output.contains(|c: char| prohibited.contains(&c.into())) => Err(ErrorKind::Disallowed),
            output => Ok(output.as_str()),
        };
        match KERBEROS.enforce(&text).as_deref().map_err(|error| error.kind()) {
            // The tables say nothing of direction, which only a decomposition can get wrong.
            Err(ErrorKind::Bidi) => assert!(expected.is_ok_and(|output| output.chars().count() > 1), "{character:?}"),
            result => assert_eq!(result, expected, "{character:?}"),
        }
    }
}

#[test]
fn the_skeleton_follows_the_confusables_file() {
    let Some(text) = reference::read("unicode/18.0.0/security/confusables.txt") else { return };
    let Some(core) = reference::read("unicode/18.0.0/ucd/DerivedCoreProperties.txt") else { return };
    let prototypes: HashMap<String, String> = rows(&text).map(|row| (sequence(row[0]), sequence(row[1]))).collect();
    let ignorable: HashSet<u32> =
        rows(&core).filter(|row| row[1] == "Default_Ignorable_Code_Point").flat_map(|row| span(row[0])).collect();
    for character in
        all_characters().filter(|&c| derived_property(c.into()) != Some(Property::Unassigned) || c < '\u{3000}')
    {
        let decomposed = normalize("NFD", &character.to_string());
        let visible = decomposed.chars().filter(|&c| !ignorable.contains(&c.into())).map(String::from);
        let mapped: String = visible.map(|c| prototypes.get(&c).cloned().unwrap_or(c)).collect();
        assert_eq!(skeleton(&character.to_string()), Ok(normalize("NFD", &mapped)), "{character:?}");
    }
}
