//! UTS #39 section 5.

use icu_properties::props::Script;
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{PropertyNamesShort, PropertyParser};

/// UAX #31 table 5, without Latin, Cyrillic and Greek.
const OTHER_RECOMMENDED: &str = "Arab Armn Beng Deva Ethi Geor Gujr Guru Hang Hani Hebr Hira Kana Knda Khmr Laoo Mlym Mymr Orya Sinh Taml Telu Thaa Thai Tibt";

fn code(script: Script) -> &'static str {
    PropertyNamesShort::new().get(script).unwrap()
}

/// The augmented script sets of the characters that are neither Common nor Inherited.
fn script_sets(text: &str) -> Vec<Vec<&'static str>> {
    let augment = |script| match code(script) {
        "Hani" => vec!["Hani", "Hanb", "Hntl", "Jpan", "Kore"],
        "Latn" => vec!["Latn", "Hntl"],
        kana @ ("Hira" | "Kana") => vec![kana, "Jpan"],
        "Hang" => vec!["Hang", "Kore"],
        "Bopo" => vec!["Bopo", "Hanb"],
        other => vec![other],
    };
    let of = |c| ScriptWithExtensions::new().get_script_extensions_val(c).iter().flat_map(augment).collect::<Vec<_>>();
    text.chars().map(of).filter(|set| set != &["Zyyy"] && set != &["Zinh"]).collect()
}

fn covers(scripts: &[&str], text: &str) -> bool {
    script_sets(text).iter().all(|set| scripts.iter().any(|script| set.contains(script)))
}

pub(super) fn are_listed<'a>(text: &str, names: impl Iterator<Item = &'a str>) -> bool {
    covers(&names.map(|name| code(PropertyParser::new().get_loose(name).unwrap())).collect::<Vec<_>>(), text)
}

pub(super) fn meets(level: &str, text: &str) -> bool {
    let with_latin = |others: &str| others.split(' ').any(|other| covers(&["Latn", other], text));
    match level {
        "ascii" => text.is_ascii(),
        "single" => script_sets(text).first().is_none_or(|first| first.iter().any(|script| covers(&[script], text))),
        "high" => meets("single", text) || with_latin("Jpan Hanb Kore"),
        _ => meets("high", text) || with_latin(OTHER_RECOMMENDED),
    }
}
