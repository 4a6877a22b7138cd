//! The script mixing that the restriction levels of UTS #39 section 5.2 allow.

use crate::error::reason::{Fault, Reason};
use crate::unicode::scripts::ScriptSet;
use crate::unicode::tables::details::{
    BOPOMOFO, CYRILLIC, GREEK, HAN, HANGUL, HIRAGANA, KATAKANA, LATIN, RECOMMENDED, SCRIPTS,
};

// UTS #39 section 5.1 counts three writing systems as scripts. They take the bits after the real ones.
const JAPANESE: u8 = SCRIPTS.len() as u8;
const KOREAN: u8 = JAPANESE + 1;
const HAN_WITH_BOPOMOFO: u8 = JAPANESE + 2;
const WRITING_SYSTEMS: [(ScriptSet, ScriptSet); 3] = [
    (ScriptSet::of(&[JAPANESE]), ScriptSet::of(&[HAN, HIRAGANA, KATAKANA])),
    (ScriptSet::of(&[KOREAN]), ScriptSet::of(&[HAN, HANGUL])),
    (ScriptSet::of(&[HAN_WITH_BOPOMOFO]), ScriptSet::of(&[HAN, BOPOMOFO])),
];

/// How far a string may mix scripts: UTS #39 section 5.2. Each level allows all that the ones before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Restriction {
    /// ASCII only.
    Ascii,
    /// One script, where Japanese, Korean, and Han with Bopomofo each count as one.
    Single,
    /// Also Latin together with one of those three.
    High,
    /// Also Latin together with one other Recommended script that is not Cyrillic or Greek.
    Moderate,
}

/// The augmented script set of UTS #39 section 5.1.
fn augmented(character: char) -> ScriptSet {
    let scripts = ScriptSet::used_with(character);
    let systems = WRITING_SYSTEMS.iter().filter(|(_, members)| scripts.meets(*members));
    systems.fold(scripts, |all, (system, _)| all.union(*system))
}

impl Restriction {
    /// Blames the first character with which the text so far no longer meets this level.
    pub(crate) fn check(self, text: &str) -> Result<(), Fault> {
        let east_asian = ScriptSet::of(&[JAPANESE, KOREAN, HAN_WITH_BOPOMOFO]);
        let mut beside_latin = match self {
            Self::Ascii => {
                let found = text.char_indices().find(|(_, character)| !character.is_ascii());
                return found.map_or(Ok(()), |found| Err(Reason::NotAscii.at(found)));
            }
            Self::Single => ScriptSet::EMPTY,
            Self::High => east_asian,
            Self::Moderate => east_asian.union(RECOMMENDED.without(ScriptSet::of(&[CYRILLIC, GREEK]))),
        };
        let mut resolved = ScriptSet::ALL;
        for (offset, character) in text.char_indices() {
            let scripts = augmented(character);
            resolved = resolved.intersection(scripts);
            if !scripts.meets(ScriptSet::of(&[LATIN])) {
                beside_latin = beside_latin.intersection(scripts);
            }
            if resolved.union(beside_latin) == ScriptSet::EMPTY {
                return Err(Reason::MixedScripts.at((offset, character)));
            }
        }
        Ok(())
    }
}
