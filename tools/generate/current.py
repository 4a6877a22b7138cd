"""The tables of the current Unicode version: PRECIS and IDNA2008."""

import rust
from characters import Characters
from derive import PROPERTY, Derivation
from packed import Flags, common_flags, pack
from sources import CODE_POINTS, UnicodeFolder, sequence, version_number

CAPITAL_SIGMA = 0x03A3
# The oldest version that a profile can be pinned to.
OLDEST_PIN = (5, 2)
# The mappings with a condition, which precis-core/src/unicode/casing.rs implements.
CONDITIONAL_LOWERCASE = {
    "03A3 > 03C2 Final_Sigma",
    "0049 > 0069 0307 lt More_Above",
    "004A > 006A 0307 lt More_Above",
    "012E > 012F 0307 lt More_Above",
    "00CC > 0069 0307 0300 lt",
    "00CD > 0069 0307 0301 lt",
    "0128 > 0069 0307 0303 lt",
    *(f"0130 > 0069 {language}" for language in ("tr", "az")),
    *(f"0307 >  {language} After_I" for language in ("tr", "az")),
    *(f"0049 > 0131 {language} Not_Before_Dot" for language in ("tr", "az")),
}


class Current:
    """Derives and writes every table of the current version."""

    def __init__(self, folder: UnicodeFolder) -> None:
        self.folder = folder
        self.characters = Characters(folder)
        self.derivation = Derivation(folder, self.characters)
        self.precis = self.derivation.precis()
        self.idna = self.derivation.idna()
        self.ages = {cp: version_number(age) for cp, age in folder.values("ucd/DerivedAge.txt").items()}
        self.recent = {cp for cp, age in self.ages.items() if age > OLDEST_PIN}
        self.ignorable = self.derivation.properties["Default_Ignorable_Code_Point"]
        self.lowercase = self._lowercase()
        self.flags = self._flags()
        self._check_normalization()
        self._check_mappings()

    def _lowercase(self) -> dict[int, list[int]]:
        table = dict(self.characters.simple_lowercase)
        conditional = set()
        for source, lower, _, _, condition, *_ in self.folder.rows("ucd/SpecialCasing.txt"):
            if not condition:
                table[int(source, 16)] = sequence(lower)
            elif source != lower:
                conditional.add(f"{source} > {lower} {condition}")
        assert conditional == CONDITIONAL_LOWERCASE, conditional ^ CONDITIONAL_LOWERCASE
        return {cp: lower for cp, lower in table.items() if lower != [cp]}

    def _with_property(self, *values: str) -> set[int]:
        return {cp for cp in CODE_POINTS if PROPERTY.get(self.precis[cp], "Disallowed") in values}

    def _is_idna(self, cp: int) -> bool:
        return PROPERTY.get(self.idna[cp]) == "Pvalid"

    def _flags(self) -> Flags:
        unassigned = self.derivation.unassigned
        bidi = self.folder.sets("ucd/extracted/DerivedBidiClass.txt")
        in_rule = ("L", "R", "AL", "AN", "EN", "ES", "CS", "ET", "ON", "BN", "NSM")
        assert self.characters.in_category("L", "M", "N", "P", "S", "Z") <= set().union(*bidi.values())
        return common_flags(self.characters, unassigned=unassigned, left=bidi["L"], right=bidi["R"] | bidi["AL"]) | {
            "ARABIC_NUMBER": ("Bidi class AN.", bidi["AN"]),
            "EUROPEAN_NUMBER": ("Bidi class EN.", bidi["EN"]),
            "NONSPACING_MARK": ("Bidi class NSM.", bidi["NSM"]),
            "OTHER_DIRECTION": (
                "A bidi class that the Bidi Rule allows nowhere.",
                {cp for name, members in bidi.items() if name not in in_rule for cp in members},
            ),
            "NOT_IDENTIFIER": ("DISALLOWED or ID_DIS.", self._with_property("Disallowed", "FreePval")),
            "NOT_FREEFORM": ("DISALLOWED.", self._with_property("Disallowed")),
            "CONTEXTUAL": ("CONTEXTJ or CONTEXTO.", self._with_property("ContextJ", "ContextO")),
            "WIDE_OR_NARROW": ("Width mapping changes it.", set(self.characters.width)),
            "ASCII_SPACE": ("U+0020.", {0x20}),
            "OTHER_SPACE": ("General category Zs, but for U+0020.", self.characters.in_category("Zs") - {0x20}),
            "LOWERCASES": ("toLowerCase changes it.", set(self.lowercase)),
            "FOLDS": ("toCaseFold changes it.", set(self.derivation.folding)),
            "NOT_IDNA": ("IDNA2008 does not call it PVALID.", {cp for cp in CODE_POINTS if not self._is_idna(cp)}),
            "RECENT": ("It is newer than the oldest version that a profile can be pinned to.", self.recent),
            "DEFAULT_IGNORABLE": ("Default_Ignorable_Code_Point.", self.ignorable),
        }

    def _check_normalization(self) -> None:
        published = self.folder.sets("ucd/DerivedNormalizationProps.txt")
        assert self.characters.changed_by(compatibility=False) == published["NFC_QC=N"]
        assert self.characters.changed_by(compatibility=True) == published["NFKC_QC=N"]
        assert self.characters.combining_backward() == published["NFC_QC=M"] == published["NFKC_QC=M"]
        assert self.characters.canonical.keys() == published["NFD_QC=N"]
        assert published["NFKD_QC=N"] == published["NFD_QC=N"] | published["NFKC_QC=N"]

    def _check_mappings(self) -> None:
        """What lets the scan map width and case in one step, and take a valid label as mapped already."""
        traits = [self.derivation.properties[name] for name in ("Cased", "Case_Ignorable")]
        for cp, (narrow,) in self.characters.width.items():
            assert all((cp in members) == (narrow in members) for members in traits)
            assert not self._is_idna(cp)
        assert all(self.characters.width[cp + 0xFEE0] == [cp] for cp in range(0x21, 0x7F))
        assert not any(self._is_idna(cp) and self._is_idna(lower[0]) for cp, lower in self.lowercase.items())

    def source(self) -> str:
        """current.rs"""
        # The scan must see these for itself: one depends on its context, and a pin may refuse the others.
        indirect = {CAPITAL_SIGMA, *self.recent}
        return (
            rust.header(f"Unicode {self.folder.version}: the packed lookup and the mappings.")
            + "use super::flags;\nuse crate::unicode::lookup::{CaseMapping, Mapping, Packed, Trie};\n\n"
            + f'pub const VERSION: &core::ffi::CStr = c"{self.folder.version}";\n'
            + f"pub const OLDEST_PIN: (u8, u8) = {OLDEST_PIN};\n\n"
            + rust.packed(pack(self.characters, self.flags))
            + rust.case_mapping("LOWERCASE", "LOWERCASES", self.lowercase, indirect)
            + rust.case_mapping("CASE_FOLDING", "FOLDS", self.derivation.folding, indirect)
            + f"pub static WIDTH: Mapping = {rust.mapping(self.characters.width)[0]};\n"
        )
